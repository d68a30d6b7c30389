// This is the host behind vernier.Pipeline and vernier.Simulation.
#include <fmt/format.h>

#include <algorithm>
#include <variant>
#include <vernier/host/pipeline.hpp>

#include "arm.hpp"
#include "checks.hpp"
#include "module.hpp"
#include "native_call.hpp"

namespace vernier::python {
namespace {

/// Every member needs the GIL. The package calls only `run`, `cancel`, `save` and `space` for a
/// simulation.
class NativePipeline : public std::enable_shared_from_this<NativePipeline> {
 public:
  /// `plugins` is the config's PluginLibrary, which must outlive the host, or else None.
  NativePipeline(const host::Config& config, py::object plugins, bool drives)
      : plugins_(std::move(plugins)), config_(config), host_(caller_.run([&]() -> Host {
          if (drives) return host::Simulation(config, caller_.log(), caller_.interrupt());
          return host::Pipeline(config, caller_.log(), caller_.interrupt());
        })) {}

  Answer run(py::handle keys, const std::vector<py::object>& clouds) {
    host::Query query = to_query(keys, clouds);
    return caller_.run([&] {
      Answer given = answer(std::move(query));
      // A name that no motion has is a fault in the arguments.
      if (given.result.status == Status::invalid_query && !is_motion(given.query.motion))
        throw InputError(given.result.message);
      return given;
    });
  }

  /// Answers the queries of a file, or else the config's own.
  std::vector<Answer> run_all(const std::optional<std::string>& file) {
    return caller_.run([&] {
      std::vector<Answer> answers;
      for (host::Query& query : file ? pipeline().queries(*file) : pipeline().queries()) {
        answers.push_back(answer(std::move(query)));
        if (answers.back().result.status == Status::cancelled) break;
      }
      return answers;
    });
  }

  void change(py::handle keys, const std::vector<py::object>& clouds) {
    const host::Query query = to_query(keys, clouds);
    caller_.run([&] {
      if (!query.changes.empty() || !query.scene_changes.empty()) pipeline().make_changes(query);
    });
  }

  void replace_costs(py::handle table) {
    const Packed<float> costs(table);
    caller_.run([&] {
      if (const Grid* grid = pipeline().grid()) {
        const ArrayShape shape{grid->frame().height, grid->frame().width};
        if (costs.shape != shape)
          throw InputError(
              fmt::format("the costs have the shape ({}, {}), and the map has ({}, {})",
                          costs.shape.at(0), costs.shape.at(1), shape[0], shape[1]));
      }
      pipeline().update(costs.values);
    });
  }

  void paste(py::handle window) {
    const CostGrid grid = to_grid(window);
    caller_.run([&] { pipeline().update(grid); });
  }

  py::object copy_map() {
    const auto [frame, costs] = caller_.run([&] {
      if (!pipeline().grid()) throw InputError("the map is a 3-D scene, and has no cells");
      const GridView map = pipeline().grid()->view();
      return std::pair(map.frame, std::vector(map.costs, map.costs + map.frame.cell_count()));
    });
    return to_object(frame, array_of<float>(costs, {frame.height, frame.width}));
  }

  void cancel() {
    std::visit([](auto& any) { any.cancel(); }, host_);
  }

  void stop() { pipeline().stop(); }

  void record(const std::string& path) {
    caller_.run([&] { pipeline().record(path); });
  }

  void save(const std::string& path, const Answer& answer) {
    const auto save_by = [&](auto& any) { any.save(path, answer.query, answer.result); };
    caller_.run([&] { std::visit(save_by, host_); });
  }

  py::object space() const {
    return std::visit([](const auto& any) { return to_object(any.space()); }, host_);
  }

  Checks checker() {
    const auto self = shared_from_this();
    return {
        pipeline().space().dimension(),
        [self](const auto& question) {
          self->caller_.run([&] { self->pipeline().ask_checker(question); });
        },
        [self](States states, const DistanceRequest& request) {
          return self->caller_.run([&] { return self->pipeline().nearest_pairs(states, request); });
        }};
  }

  std::shared_ptr<OwnedArm> arm() {
    return std::make_shared<OwnedArm>(caller_.run([&] { return pipeline().links(); }),
                                      pipeline().space());
  }

  std::optional<double> first_blocked_time(const Answer& answer, double from) {
    return caller_.run([&] { return pipeline().first_blocked_time(answer.result.path, from); });
  }

  py::object forward_kinematics(py::handle keys, const std::string& link) {
    const host::Query query = to_query(keys, {});
    return to_object(caller_.run([&] { return pipeline().forward_kinematics(query.start, link); }));
  }

  py::object inverse_kinematics(py::handle keys, std::size_t most) {
    const host::Query query = to_query(keys, {});
    const auto* const poses =
        query.goals.empty() ? nullptr : std::get_if<host::PoseGoals>(&query.goals.front());
    if (poses == nullptr)
      throw InputError(
          "a pose is a dict such as {'position': [x, y, z], 'quaternion': [x, y, z, w]}");
    Path states{pipeline().space().dimension()};
    for (const State& state :
         caller_.run([&] { return pipeline().inverse_kinematics(*poses, query.start, most); }))
      states.add(state);
    return to_rows(states.values, states.dimension);
  }

 private:
  using Host = std::variant<host::Pipeline, host::Simulation>;

  host::Pipeline& pipeline() { return std::get<host::Pipeline>(host_); }

  bool is_motion(const std::string& name) const {
    return name.empty() ||
           std::ranges::any_of(
               host::list_plugins(config_, [](const auto&) {}),
               [&](const auto& plugin) { return plugin.kind == "motion" && plugin.name == name; });
  }

  Answer answer(host::Query query) {
    if (query.start == host::Endpoint())
      query.start = std::visit([](const auto& any) { return any.last_end(); }, host_);
    auto* const simulation = std::get_if<host::Simulation>(&host_);
    host::Result result = simulation ? simulation->drive(query) : pipeline().plan(query);
    query.changes.clear();
    query.scene_changes.clear();
    for (host::Query& step : query.steps) {
      // A cloud is large, and no picture needs it from here.
      for (host::SceneChange& change : step.scene_changes) change.points.reset();
    }
    return {std::move(query), std::move(result)};
  }

  py::object plugins_;
  host::Config config_;
  Caller caller_;
  Host host_;
};

}  // namespace

void bind_pipeline(py::module_& module) {
  py::class_<NativePipeline, std::shared_ptr<NativePipeline>>(module, "NativePipeline")
      .def(py::init<const host::Config&, py::object, bool>(), guarded)
      .def("run", &NativePipeline::run, guarded)
      .def("run_all", &NativePipeline::run_all, guarded)
      .def("change", &NativePipeline::change, guarded)
      .def("replace_costs", &NativePipeline::replace_costs, guarded)
      .def("paste", &NativePipeline::paste, guarded)
      .def("cancel", &NativePipeline::cancel)
      .def("stop", &NativePipeline::stop)
      .def("record", &NativePipeline::record, guarded)
      .def("save", &NativePipeline::save, guarded)
      .def("space", &NativePipeline::space, guarded)
      .def("checker", &NativePipeline::checker, guarded)
      .def("arm", &NativePipeline::arm, guarded)
      .def("first_blocked_time", &NativePipeline::first_blocked_time, guarded)
      .def("copy_map", &NativePipeline::copy_map, guarded)
      .def("forward_kinematics", &NativePipeline::forward_kinematics, guarded)
      .def("inverse_kinematics", &NativePipeline::inverse_kinematics, guarded);
}

}  // namespace vernier::python
