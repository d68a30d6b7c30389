#include "stages/retime/time_shortcutter.hpp"

#include <algorithm>
#include <cmath>

#include "lib/base/random.hpp"

namespace vernier::retime {
namespace {

/// In seconds. No phase that is made here is shorter.
constexpr double shortest_phase = 1e-4;

}  // namespace

TimeShortcutter::TimeShortcutter(Trajectory trajectory, const paths::Motions& motions,
                                 std::optional<paths::Screening> screening, const Limits& limits,
                                 double window, double spare_cost, Context context)
    : trajectory_(std::move(trajectory)),
      motions_(motions),
      screening_(std::move(screening)),
      limits_(limits),
      window_(window),
      spare_cost_(spare_cost),
      context_(context),
      random_(context.seed()) {}

/// The start or the end of a phase, for a time that would cut a sliver off it.
double TimeShortcutter::snapped(double time) const {
  const std::size_t phase = trajectory_.phase_at(time);
  const double start = trajectory_.start_of(phase);
  const double end = trajectory_.start_of(phase + 1);
  const double near = std::max(shortest_phase, 0.1 * (end - start));
  return time < start + near ? start : time > end - near ? end : time;
}

void TimeShortcutter::try_shortcut() {
  constexpr double share_with_via = 0.8;
  // Stretches of every scale are tried, from the whole down to a few phases.
  const double whole = trajectory_.duration();
  const double least = whole / std::max(4.0, static_cast<double>(trajectory_.phases().size()) / 5);
  const double span = least * std::pow(1.5 * whole / least, base::random_unit(random_));
  const double middle = whole * base::random_unit(random_);
  const double begin = snapped(middle - span / 2);
  const double end = snapped(middle + span / 2);
  if (end <= begin) return;

  const Instant from = trajectory_.at(begin);
  const Instant to = trajectory_.at(end);
  // A smaller gain is not worth more phases.
  const double enough = (end - begin) - 1e-3 * std::min(whole, 4 * (end - begin));
  if (limits_.velocity.time_for(to.position - from.position) > enough) return;
  detour_.clear();
  if (base::random_unit(random_) < share_with_via) {
    const Instant via = random_via(from, to, begin, end);
    if (!connect(from, via) || !connect(via, to)) return;
  } else if (!connect(from, to)) {
    return;
  }
  double duration = 0;
  for (const Phase& phase : detour_) duration += phase.duration;
  if (duration < enough &&
      std::ranges::all_of(detour_, [&](const Phase& phase) { return is_within_limits(phase); }))
    try_replacing(begin, end, duration);
}

/// A state of the stretch, moved a little, with some joints moved towards the straight way. Its
/// velocity is between those of straight motions to it and from it.
Instant TimeShortcutter::random_via(const Instant& from, const Instant& to, double begin,
                                    double end) {
  constexpr double share_straightened = 0.3;
  const double share = 0.15 + 0.7 * base::random_unit(random_);
  JointVector position = trajectory_.position_at(std::lerp(begin, end, share), 0);
  const double noise =
      0.1 * motions_.length(from.position, to.position) * base::random_unit(random_);
  for (std::size_t j = 0; j < position.size(); ++j) {
    if (base::random_unit(random_) < share_straightened) {
      const double straight = std::lerp(from.position[j], to.position[j], share);
      position[j] = std::lerp(position[j], straight, base::random_unit(random_));
    } else {
      position[j] +=
          noise * (2 * base::random_unit(random_) - 1) / motions_.space().joints[j].weight;
    }
  }
  // As fast as the limit allows, and as can be reached in about that distance.
  const auto velocity_for = [&](const JointVector& step) {
    const double time =
        std::max({limits_.velocity.time_for(step),
                  0.8 * std::sqrt(limits_.acceleration.time_for(step)), shortest_phase});
    return 1 / time * step;
  };
  const double mix = base::random_unit(random_);
  JointVector velocity = (1 - mix) * velocity_for(position - from.position);
  velocity.add(mix, velocity_for(to.position - position));
  return {std::move(position), std::move(velocity), {}};
}

/// Adds a change of velocity, a cruise, and another change of velocity. The two changes' durations
/// decide the cruise, and that decides how long they need, so they are found by iteration.
bool TimeShortcutter::connect(const Instant& from, const Instant& to) {
  constexpr int most_steps = 10;
  // Aiming above what is needed makes the iteration cross into what is allowed.
  constexpr double overshoot = 1.02;
  double first = shortest_phase;
  double last = shortest_phase;
  for (int step = 0; step < most_steps; ++step) {
    JointVector cruise = to.position - from.position;
    cruise.add(-first / 2, from.velocity).add(-last / 2, to.velocity);
    const double ramps = (first + last) / 2;
    double time = limits_.velocity.time_for(cruise);
    time = time <= ramps ? ramps : std::max(time, ramps + shortest_phase);
    cruise = 1 / time * cruise;
    const JointVector first_change = cruise - from.velocity;
    const JointVector last_change = to.velocity - cruise;
    const double first_need = limits_.acceleration.time_for(first_change);
    const double last_need = limits_.acceleration.time_for(last_change);
    if (step > 1 && first_need <= first && last_need <= last) {
      const std::size_t tag = changes_.size() + 1;
      detour_.push_back({{from.position, from.velocity, 1 / first * first_change}, first, tag});
      const auto go_on = [&](const JointVector& acceleration, double duration) {
        const Phase& before = detour_.back();
        detour_.push_back(
            {{before.position_after(before.duration), cruise, acceleration}, duration, tag});
      };
      if (time > ramps) go_on(JointVector(cruise.size()), time - ramps);
      go_on(1 / last * last_change, last);
      return true;
    }
    const double damping = step == 0 ? 1 : 0.7;
    first = std::max(std::lerp(first, overshoot * first_need, damping), shortest_phase);
    last = std::max(std::lerp(last, overshoot * last_need, damping), shortest_phase);
  }
  return false;
}

bool TimeShortcutter::is_within_limits(const Phase& phase) const {
  const auto& [position, velocity, acceleration] = phase.start;
  for (std::size_t j = 0; j < position.size(); ++j) {
    const Joint& joint = motions_.space().joints[j];
    const auto is_outside_after = [&](double time) {
      const double value = position[j] + (velocity[j] + acceleration[j] * time / 2) * time;
      return value < joint.lower - 1e-12 || value > joint.upper + 1e-12;
    };
    const double turning = acceleration[j] != 0 ? -velocity[j] / acceleration[j] : 0;
    if (!joint.wraps && (is_outside_after(phase.duration) ||
                         is_outside_after(std::clamp(turning, 0.0, phase.duration))))
      return false;
  }
  return true;
}

/// Chords that follow the averaged trajectory closely enough for screening and for its cost.
Path TimeShortcutter::polyline(double from, double to) const {
  // In radians or metres.
  constexpr double tolerance = 5e-4;
  const JointVector zero(trajectory_.goal().size());
  Path path;
  path.add(trajectory_.position_at(from, window_));
  double time = from;
  for (std::size_t i = trajectory_.phase_at(from); time < to; ++i) {
    const bool is_last = i + 1 == trajectory_.phases().size();
    const double end = is_last ? to : std::min(to, trajectory_.start_of(i + 1));
    const double bend = motions_.length(zero, trajectory_.phases()[i].start.acceleration);
    const double for_shape = (end - time) * std::sqrt(bend / (8 * tolerance));
    const int count = 1 + static_cast<int>(std::min(for_shape, 1e3));
    for (int k = 1; k <= count; ++k)
      path.add(trajectory_.position_at(std::lerp(time, end, 1.0 * k / count), window_));
    time = end;
  }
  return path;
}

/// Without the average.
Path TimeShortcutter::samples_of_detour(double duration) const {
  Path samples;
  samples.values.reserve(paths::Screening::batch * trajectory_.goal().size());
  auto phase = detour_.begin();
  double start = 0;
  for (std::size_t i = 0; i < paths::Screening::batch; ++i) {
    const double time = duration * (static_cast<double>(i) + 0.5) / paths::Screening::batch;
    for (; start + phase->duration < time; ++phase) start += phase->duration;
    samples.add(phase->position_after(time - start));
  }
  return samples;
}

void TimeShortcutter::try_replacing(double begin, double end, double duration) {
  // Between samples, in radians.
  constexpr double spacing = 0.02;
  const double margin = window_ / 2;
  // Most detours are plainly blocked, and one batch of samples tells so for far less than the rest.
  if (screening_ && !screening_->states_pass(samples_of_detour(duration).states(), context_))
    return;
  const double cost_before = motions_.cost(polyline(begin - margin, end + margin).states());

  const std::size_t first = trajectory_.phase_at(begin);
  std::size_t last = trajectory_.phase_at(end);
  if (trajectory_.start_of(last) == end) --last;
  if (const double head = begin - trajectory_.start_of(first); head > 0)
    detour_.insert(detour_.begin(), trajectory_.phases()[first].part(0, head));
  if (end < trajectory_.start_of(last + 1)) {
    const Phase& cut = trajectory_.phases()[last];
    detour_.push_back(cut.part(end - trajectory_.start_of(last), cut.duration));
  }
  changes_.push_back(
      {first, detour_.size(), trajectory_.replace(first, last + 1 - first, detour_), 0});

  const Path way = polyline(begin - margin, begin + duration + margin);
  const double saved = cost_before - motions_.cost(way.states());
  if (spare_cost_ + saved >= 0 &&
      (screening_ ? screening_->motions_pass(motions_.space(), way.states(), spacing, context_)
                  : motions_.is_free(way, context_))) {
    spare_cost_ += changes_.back().cost_saved = saved;
  } else {
    undo();
  }
}

void TimeShortcutter::undo() {
  const Change& change = changes_.back();
  trajectory_.replace(change.first, change.added, change.removed);
  spare_cost_ -= change.cost_saved;
  changes_.pop_back();
}

void TimeShortcutter::undo_between(double from, double to) {
  std::size_t latest = 1;
  for (std::size_t i = trajectory_.phase_at(from); i <= trajectory_.phase_at(to); ++i)
    latest = std::max(latest, trajectory_.phases()[i].tag);
  while (changes_.size() >= latest) undo();
}

}  // namespace vernier::retime
