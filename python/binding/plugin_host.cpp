#include "plugin_host.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <thread>

namespace vernier::python {

Context PluginCall::context() const {
  if (!context_)
    throw std::runtime_error("a plugin can use the host only while the host is calling it");
  return *context_;
}

void PluginCall::ask(const std::function<void(Context)>& question) {
  const Context during = context();
  struct Counted {
    int& count;
    ~Counted() { --count; }
  };
  const Counted counted{++questions_};
  const py::gil_scoped_release without_gil;
  question(during);
}

void PluginCall::end() {
  context_.reset();
  while (questions_ > 0) {
    const py::gil_scoped_release without_gil;
    std::this_thread::yield();
  }
}

void PluginCall::report(py::handle path) {
  const Path states = to_states(path, dimension_, "a reported path");
  ask([&](Context context) { context.report(states); });
}

void PluginCall::trace(const std::string& layer, const std::string& shape,
                       py::handle numbers) const {
  // These are in the order of TraceShape.
  constexpr std::array shapes{"points",   "lines",  "polygon", "cells",
                              "outlines", "states", "motions"};
  const auto* const found = std::ranges::find(shapes, shape);
  if (found == shapes.end())
    throw InputError(
        fmt::format("there is no shape '{}'; the choices are {}", shape, fmt::join(shapes, ", ")));
  if (!context().tracing()) return;
  const std::vector<double> values = Packed<double>(numbers).values;
  context().trace(layer.c_str(), static_cast<TraceShape>(found - shapes.begin()), values);
}

py::object CallGoals::draw(std::size_t first) const {
  Path drawn;
  call->ask([&](Context context) { drawn = goals->draw(first, context); });
  return to_rows(drawn.values, dimension);
}

bool CallGoals::ends_at(std::size_t count) const {
  bool ends = false;
  call->ask([&](Context /*context*/) { ends = goals->ends_at(count); });
  return ends;
}

PluginHost::PluginHost(const Setup& setup) : grid_(setup.find_grid()) {
  if (!setup.robot().find<Robot>()) return;
  space_ = setup.space();
  checker_ = setup.checker();
  screen_ = setup.screen();
  distances_ = setup.distances();
  if (const auto links = setup.robot().find<Geometry>())
    arm_ = std::make_shared<OwnedArm>(links->assembly(), *space_);
  steering_ = find_steering(setup.robot());
}

void PluginHost::use_grid(std::shared_ptr<const Grid> grid) {
  grid_ = std::move(grid);
  shown_grid_ = py::object();
}

std::shared_ptr<PluginCall> PluginHost::begin_call(Context context) {
  if (shown_grid_) copy_changes();
  return call_ = std::make_shared<PluginCall>(context, space_ ? space_->dimension() : 0);
}

Checks PluginHost::checker() {
  if (!checker_) throw InputError("this plugin needs a checker");
  const auto self = shared_from_this();
  const auto ask = [self](const Checks::Question& question) {
    const std::shared_ptr<PluginCall> call = self->call_;
    call->ask([&](Context context) { question(*self->checker_, context); });
  };
  const auto measure = [self, ask](States states, const DistanceRequest& request) {
    if (!self->distances_) throw InputError("this checker offers no distances");
    std::vector<NearPair> pairs;
    ask([&](const Checker& /*checker*/, Context context) {
      pairs = self->distances_->nearest_pairs(states, request, context);
    });
    return pairs;
  };
  return {space_->dimension(), ask, measure, screen_.get()};
}

py::object PluginHost::grid() {
  if (shown_grid_) return shown_grid_;
  if (!grid_)
    throw InputError("this plugin needs a map of cells; its class should say needs_grid = True");
  call_->context();
  const Frame frame = grid_->frame();
  // A bytearray cannot be resized while `costs_` holds it, and Python gets only a read-only view.
  const py::bytearray bytes(nullptr, frame.cell_count() * sizeof(float));
  costs_ = py::buffer(bytes).request(/*writable=*/true);
  revision_ = grid_->state().revision;
  grid_->read(frame.bounds(), static_cast<float*>(costs_.ptr));
  const py::object table = py::memoryview(bytes).attr("toreadonly")().attr("cast")(
      "f", py::make_tuple(frame.height, frame.width));
  return shown_grid_ = to_object(frame, as_array(table));
}

Path PluginHost::ends_to_steer(py::handle ends) const {
  Path states = to_states(ends, space_->dimension(), "the states");
  // This throws once the call has ended, since the robot may then be gone.
  call_->context();
  return states;
}

py::object PluginHost::connect(py::handle ends) const {
  const Path pair = ends_to_steer(ends);
  const Path chords = steering_->connect(pair[0], pair[1]);
  return chords.empty() ? py::none() : to_rows(chords.values, chords.dimension);
}

py::object PluginHost::distances(py::handle ends) const {
  const Path pairs = ends_to_steer(ends);
  std::vector<double> lengths(pairs.size() / 2);
  for (std::size_t i = 0; i < lengths.size(); ++i)
    lengths[i] = steering_->distance(pairs[2 * i], pairs[2 * i + 1]);
  return to_array(lengths);
}

py::object PluginHost::violation(py::handle ends) const {
  const Path pair = ends_to_steer(ends);
  const char* const reason = steering_->violation(pair[0], pair[1]);
  return reason != nullptr ? py::object(to_text(reason)) : py::none();
}

void PluginHost::copy_changes() {
  const Frame& frame = grid_->frame();
  grid_->catch_up(revision_, [&](Box changed) {
    const Box box = frame.clip(changed);
    for (int y = box.y0; y < box.y1 && !is_empty(box); ++y)
      grid_->read({box.x0, y, box.x1, y + 1},
                  static_cast<float*>(costs_.ptr) + frame.index({box.x0, y}));
  });
}

}  // namespace vernier::python
