#include "stages/retime/spline.hpp"

#include <cmath>

namespace vernier::retime {

Spline::Spline(const Trajectory& trajectory, double window, double tick)
    : trajectory_(trajectory),
      window_(window),
      tick_(tick),
      degree_(spline_degree(window)),
      last_sample_(std::max(1.0, std::ceil((trajectory.duration() + window) / tick - 1e-9))) {}

JointVector Spline::sample(double number) const {
  if (number <= 0) return trajectory_.phases().front().start.position;
  if (number >= last_sample_) return trajectory_.goal();
  return trajectory_.position_at(number * tick_ - window_ / 2, window_);
}

Instant Spline::at_tick(double number) const {
  const double middle_number = number + 2 - degree_;
  const JointVector middle = sample(middle_number);
  const JointVector step_in = middle - sample(middle_number - 1);
  const JointVector bend = sample(middle_number + 1) - middle - step_in;
  const JointVector acceleration = 1 / (tick_ * tick_) * bend;
  if (degree_ == 2)
    return {JointVector(middle).add(-0.5, step_in), 1 / tick_ * step_in, acceleration};
  return {JointVector(middle).add(1.0 / 6, bend), 1 / tick_ * JointVector(step_in).add(0.5, bend),
          acceleration};
}

Instant Spline::at(double time) const {
  // A time that was computed from a tick may round to just before it.
  const double number = std::floor(time / tick_ * (1 + 1e-15));
  const double since = time - number * tick_;
  const Instant start = at_tick(number);
  const JointVector jerk =
      degree_ == 2 || since == 0
          ? JointVector(start.position.size())
          : 1 / tick_ * (at_tick(number + 1).acceleration - start.acceleration);
  const Phase phase{start};
  return {phase.position_after(since).add(since * since * since / 6, jerk),
          phase.velocity_after(since).add(since * since / 2, jerk),
          JointVector(start.acceleration).add(since, jerk)};
}

// Where the samples that shape two neighbouring ticks all lie on one polynomial, so does the
// spline.
std::vector<double> Spline::knots() const {
  std::vector<double> times;
  double next = 0;
  for (const double knot : trajectory_.knots(window_)) {
    const double before = std::floor((knot + window_ / 2) / tick_);
    for (next = std::max(next, before); next <= std::min(before + degree_, last_tick()); ++next)
      times.push_back(next * tick_);
  }
  return times;
}

}  // namespace vernier::retime
