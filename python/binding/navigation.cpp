// This is the host behind vernier.Navigation. Ctrl-C takes effect when a step has ended.
#include <vernier/host/pipeline.hpp>

#include "conversion.hpp"
#include "module.hpp"
#include "native_call.hpp"

namespace vernier::python {
namespace {

class NativeNavigation {
 public:
  explicit NativeNavigation(const host::Config& config)
      : host_(caller_.run([&] { return host::Navigation(config, caller_.log()); })) {}

  void begin(double x, double y) {
    caller_.run([&] { host_.begin({x, y}); });
  }
  /// The arguments are the members of a Scan, in order.
  py::object step(double x, double y, double heading, double angle_min, double angle_increment,
                  double range_min, double range_max, py::handle ranges, double noise) {
    const Scan scan{{x, y, heading},
                    angle_min,
                    angle_increment,
                    range_min,
                    range_max,
                    Packed<float>(ranges).values,
                    noise};
    const std::optional<Pose> next = caller_.run([&] { return host_.step(scan); });
    return next ? to_array(State{next->x, next->y, next->heading}) : py::none();
  }
  void end() {
    caller_.run([&] { host_.end(); });
  }
  void correct_goal(double x, double y) {
    caller_.run([&] { host_.correct_goal({x, y}); });
  }
  py::tuple why_stopped() {
    const auto [reason, message] = caller_.run([&] { return host_.why_stopped(); });
    return py::make_tuple(to_text(reason), to_text(message));
  }

 private:
  Caller caller_;
  host::Navigation host_;
};

}  // namespace

void bind_navigation(py::module_& module) {
  py::class_<NativeNavigation>(module, "Navigation")
      .def(py::init<const host::Config&>(), guarded)
      .def("begin", &NativeNavigation::begin, guarded)
      .def("step", &NativeNavigation::step, guarded)
      .def("correct_goal", &NativeNavigation::correct_goal, guarded)
      .def("why_stopped", &NativeNavigation::why_stopped, guarded)
      .def("end", &NativeNavigation::end, guarded);
}

}  // namespace vernier::python
