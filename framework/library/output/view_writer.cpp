// Has the module of views write a file.
#include "loader/shipped.hpp"
#include "loading/module.hpp"
#include "output/view.hpp"
#include "output/writer.hpp"

namespace vernier::host {
namespace {

ShownWorld shown(const World& world) {
  const auto find_contact = [&world](const Path& path) {
    return world.checker().check_path(path.states(), CallContext(quiet_hooks()).context());
  };
  return {world.number(),
          world.dependencies().map,
          world.dependencies().robot,
          world.space(),
          world.grid(),
          world.planning_grid(),
          world.arm() != nullptr ? std::optional(world.arm()->tool()) : std::nullopt,
          std::bind_front(&World::resolve_again, &world),
          find_contact,
          std::bind_front(&World::length, &world),
          std::bind_front(&World::heights, &world)};
}

class ShownRunner final : public ShownRun {
 public:
  explicit ShownRunner(Runner& runner) : runner_(runner) {}

  ShownWorld world() override { return shown(runner_.world()); }
  const Trace& trace() override { return runner_.trace(); }
  void visit_steps(const Query& job, const Result& result, const StepVisitor& visit) override {
    runner_.visit_steps(job, result,
                        [&](const Query& step, const World& world) { visit(step, shown(world)); });
  }

 private:
  Runner& runner_;
};

class ViewWriter final : public Writer {
 public:
  ViewWriter(const std::string& path, const Log& log) : Writer(path) {
    auto* const open = find_in_module<OpenView>(
        shipped_plugin_folder(), "views-" VERNIER_VERSION ".so", "vernier_open_view");
    if (open == nullptr) throw InputError(path + ": cannot write it: " + dlerror());
    format_.reset(open(path, std::bind_front(warn, log)));
  }

  bool wants_trace() const override { return extension_of(path_) != ".geojson"; }
  void add(const Query& query, const Result& result, Runner& runner) override {
    ShownRunner run(runner);
    file_.write(format_->add(query, result, run));
  }
  void finish(Runner& runner) override {
    ShownRunner run(runner);
    file_.write(format_->finish(run));
    file_.commit();
  }

 private:
  std::unique_ptr<ViewFormat> format_;
};

}  // namespace

std::unique_ptr<Writer> open_view_writer(const std::string& path, const Log& log) {
  return std::make_unique<ViewWriter>(path, log);
}

}  // namespace vernier::host
