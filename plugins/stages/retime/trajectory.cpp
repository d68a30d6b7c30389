#include "stages/retime/trajectory.hpp"

#include <algorithm>

namespace vernier::retime {
namespace {

/// Adds a share of a phase's mean position between two times since its start.
void add_mean_position(JointVector& sum, double share, const Instant& start, double from,
                       double to) {
  sum.add(share, start.position)
      .add(share * (from + to) / 2, start.velocity)
      .add(share * (from * from + from * to + to * to) / 6, start.acceleration);
}

}  // namespace

Trajectory::Trajectory(std::vector<Phase> phases, StateView goal)
    : phases_(std::move(phases)), goal_(goal) {
  find_starts(0);
}

void Trajectory::find_starts(std::size_t first) {
  starts_.resize(phases_.size() + 1);
  for (std::size_t i = first; i < phases_.size(); ++i)
    starts_[i + 1] = starts_[i] + phases_[i].duration;
}

std::size_t Trajectory::phase_at(double time) const {
  return static_cast<std::size_t>(std::upper_bound(starts_.begin() + 1, starts_.end() - 1, time) -
                                  (starts_.begin() + 1));
}

template <class Visit>
void Trajectory::for_each_overlap(double from, double to, const Visit& visit) const {
  if (from < 0) visit(rest_at(phases_.front().start.position), from, std::min(to, 0.0));
  for (std::size_t i = phase_at(from); i < phases_.size() && starts_[i] < to; ++i) {
    const double begin = std::max(from, starts_[i]);
    const double end = std::min(to, starts_[i + 1]);
    if (begin < end) visit(phases_[i].start, begin - starts_[i], end - starts_[i]);
  }
  if (to > duration()) visit(rest_at(goal_), std::max(from - duration(), 0.0), to - duration());
}

JointVector Trajectory::position_at(double time, double window) const {
  if (window == 0) {
    if (time >= duration()) return goal_;
    const std::size_t index = phase_at(time);
    return phases_[index].position_after(std::max(time - starts_[index], 0.0));
  }
  JointVector sum(goal_.size());
  double covered = 0;
  for_each_overlap(time - window / 2, time + window / 2,
                   [&](const Instant& start, double from, double to) {
                     add_mean_position(sum, to - from, start, from, to);
                     covered += to - from;
                   });
  // Dividing by the window would magnify the rounding of the times, far from the origin.
  return 1 / covered * sum;
}

Instant Trajectory::at(double time, double window) const {
  if (time >= duration() + window / 2) return rest_at(goal_);
  if (window == 0) {
    const std::size_t index = phase_at(time);
    return phases_[index].part(time - starts_[index], 0).start;
  }
  if (time <= -window / 2) return rest_at(phases_.front().start.position);
  Instant mean = rest_at(position_at(time, window));
  for_each_overlap(
      time - window / 2, time + window / 2, [&](const Instant& start, double from, double to) {
        const double share = (to - from) / window;
        mean.velocity.add(share, start.velocity).add(share * (from + to) / 2, start.acceleration);
        mean.acceleration.add(share, start.acceleration);
      });
  return mean;
}

JointVector Trajectory::jerk_at(double time, double window) const {
  const auto acceleration_at = [&](double own_time) {
    return own_time < 0 || own_time >= duration() ? JointVector(goal_.size())
                                                  : phases_[phase_at(own_time)].start.acceleration;
  };
  return 1 / window * (acceleration_at(time + window / 2) - acceleration_at(time - window / 2));
}

std::vector<double> Trajectory::knots(double window) const {
  if (window == 0) return starts_;
  std::vector<double> times;
  for (const double side : {-window / 2, window / 2}) {
    for (const double start : starts_) times.push_back(start + side);
  }
  std::ranges::inplace_merge(times, times.begin() + std::ssize(starts_));
  const double last = times.back();
  const auto differ_by_rounding = [&](double a, double b) { return b - a < 1e-13 * last; };
  times.erase(std::unique(times.begin(), times.end(), differ_by_rounding), times.end());
  times.back() = last;
  return times;
}

Trajectory Trajectory::slowed(double share) const {
  std::vector<Phase> phases = phases_;
  for (Phase& phase : phases) {
    phase.start.velocity = share * phase.start.velocity;
    phase.start.acceleration = share * share * phase.start.acceleration;
    phase.duration /= share;
  }
  return {std::move(phases), goal_};
}

std::vector<Phase> Trajectory::replace(std::size_t first, std::size_t count,
                                       std::span<const Phase> others) {
  const auto begin = phases_.begin() + static_cast<std::ptrdiff_t>(first);
  const auto end = begin + static_cast<std::ptrdiff_t>(count);
  std::vector<Phase> removed(begin, end);
  phases_.insert(phases_.erase(begin, end), others.begin(), others.end());
  find_starts(first);
  return removed;
}

}  // namespace vernier::retime
