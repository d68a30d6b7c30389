#include "plugin_host.hpp"

#include <thread>

namespace vernier::python {

Context PluginCall::context() const {
  if (!context_)
    throw std::runtime_error("a plugin can use the host only while the host is calling it");
  return *context_;
}

Checks::Verdicts PluginCall::ask(const Checker& checker, const Checks::Question& question) {
  const Context during = context();
  struct Counted {
    int& count;
    ~Counted() { --count; }
  };
  const Counted counted{++questions_};
  const py::gil_scoped_release without_gil;
  return question(checker, during);
}

void PluginCall::end() {
  context_.reset();
  while (questions_ > 0) {
    const py::gil_scoped_release without_gil;
    std::this_thread::yield();
  }
}

PluginHost::PluginHost(const Setup& setup) : grid_(setup.find_grid()) {
  if (!setup.robot().find<Robot>()) return;
  space_ = setup.space();
  checker_ = setup.checker();
}

void PluginHost::use_grid(std::shared_ptr<const Grid> grid) {
  grid_ = std::move(grid);
  shown_grid_ = py::object();
}

std::shared_ptr<PluginCall> PluginHost::begin_call(Context context) {
  if (shown_grid_) copy_changes();
  return call_ = std::make_shared<PluginCall>(context);
}

Checks PluginHost::checker() {
  if (!checker_) throw InputError("this plugin needs a checker");
  return {space_->dimension(), [self = shared_from_this()](const Checks::Question& question) {
            const std::shared_ptr<PluginCall> call = self->call_;
            return call->ask(*self->checker_, question);
          }};
}

py::object PluginHost::grid() {
  if (shown_grid_) return shown_grid_;
  if (!grid_)
    throw InputError("this plugin needs a map of cells; its class should say needs_grid = True");
  call_->context();
  const Frame frame = grid_->frame();
  costs_ = std::make_shared<std::vector<float>>(frame.cell_count());
  revision_ = grid_->state().revision;
  grid_->read(frame.bounds(), costs_->data());
  return shown_grid_ = to_object(frame, SharedTable{costs_, frame.height, frame.width}.view());
}

void PluginHost::copy_changes() {
  const Frame& frame = grid_->frame();
  grid_->catch_up(revision_, [&](Box changed) {
    const Box box = frame.clip(changed);
    for (int y = box.y0; y < box.y1 && !is_empty(box); ++y)
      grid_->read({box.x0, y, box.x1, y + 1}, &(*costs_)[frame.index({box.x0, y})]);
  });
}

}  // namespace vernier::python
