#include "stages/retime/pace.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "stages/retime/driving.hpp"
#include "stages/retime/ramps.hpp"
#include "stages/retime/sampling.hpp"

namespace vernier::retime {

Pace::Pace(double length, double acceleration, double jerk, const Progress& start)
    : length_(length),
      acceleration_(acceleration),
      jerk_(jerk),
      start_(start),
      window_(2 * acceleration / jerk) {
  // A short run never reaches its top acceleration, and a narrower window then gains more.
  const double span = std::cbrt(2 * length / jerk);
  if (start.speed == 0 && span < window_) {
    window_ = span;
    acceleration_ = jerk * span / 2;
  }
}

std::size_t Pace::cell_at(double distance) const {
  const auto count = static_cast<double>(cells_.size());
  return static_cast<std::size_t>(std::clamp(distance / length_ * count, 0.0, count - 1));
}

void Pace::limit(const std::function<Cell(double)>& limits_at) {
  const double usual = std::min(limits_at(length_ / 2).speed, std::sqrt(acceleration_ * length_));
  cells_.resize(static_cast<std::size_t>(std::clamp(length_ / (0.02 * usual), 16.0, 2e4)));
  const double width = length_ / static_cast<double>(cells_.size());
  std::ranges::fill(cells_, Cell{HUGE_VAL, acceleration_});
  // The average at a place takes in the speeds on both sides of it.
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const double middle = (static_cast<double>(i) + 0.5) * width;
    const auto [speed, acceleration] = limits_at(middle);
    const double reach =
        std::min(speed, std::sqrt(acceleration_ * length_) + start_.speed) * window_ / 4;
    for (std::size_t k = cell_at(middle - reach); k <= cell_at(middle + reach); ++k)
      cells_[k] = {std::min(cells_[k].speed, speed),
                   std::min(cells_[k].acceleration, acceleration)};
  }
  slowed_ = cells_;
}

void Pace::slow_down(const Progress& from, const Progress& to) {
  constexpr double share = 0.85;
  const double speed = std::max(from.speed, to.speed);
  const double reach = speed * window_ / 2 + (to.distance - from.distance);
  for (std::size_t k = cell_at(from.distance - reach); k <= cell_at(to.distance + reach); ++k) {
    // Near a stop, the acceleration must fall, and a crawl would only waste time.
    slowed_[k].speed = std::min(slowed_[k].speed, std::max(share * speed, cells_[k].speed / 2));
    slowed_[k].acceleration = share * cells_[k].acceleration;
  }
}

std::vector<double> Pace::fastest_from(double distance, double speed, double tick) const {
  if (distance >= length_ || speed < 0) return {};
  const std::size_t first = cell_at(distance);
  const double width = length_ / static_cast<double>(cells_.size());
  const auto end_of = [&](std::size_t i) {
    return i == 0 ? distance : static_cast<double>(first + i) * width;
  };
  std::vector<Stretch> stretches;
  for (std::size_t i = 0; first + i < cells_.size(); ++i)
    stretches.push_back({std::max(end_of(i + 1) - end_of(i), 1e-12 * width),
                         cells_[first + i].speed, cells_[first + i].acceleration});
  const std::vector<double> speeds =
      speeds_from(speed, stretches, start_.speed > 0 ? spare_share : 1);
  if (speeds.empty()) return {};

  std::vector<double> distances;
  double now = 0;
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    const auto [length, top, acceleration] = stretches[i];
    for (const Ramp& ramp : ramps_along(length, speeds[i], speeds[i + 1], top, acceleration)) {
      require_room((now + ramp.duration) / tick, now + ramp.duration, "rate");
      for (double time = tick * static_cast<double>(distances.size() + 1);
           time < now + ramp.duration; time = tick * static_cast<double>(distances.size() + 1))
        distances.push_back(end_of(i) + ramp.distance_after(time - now));
      now += ramp.duration;
    }
  }
  distances.push_back(length_);
  return distances;
}

std::vector<Progress> Pace::sample(double tick) {
  cells_ = slowed_;
  const auto count = static_cast<std::size_t>(std::max(std::ceil(window_ / tick), 1.0));
  const double square = tick * tick;

  // Each average of `count` inputs is a control point of a B-spline. The inputs begin with a past
  // whose first three averages give the start's motion. The start's acceleration is put into
  // the oldest inputs, so that it leaves the average soonest.
  std::vector<double> inputs{0, 0};
  double owed = std::isinf(jerk_) ? 0
                                  : std::clamp(start_.acceleration, -acceleration_, acceleration_) *
                                        static_cast<double>(count);
  const double first_acceleration = owed / static_cast<double>(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double own = std::clamp(owed, -acceleration_, acceleration_);
    owed -= own;
    inputs.push_back(2 * inputs[i + 1] - inputs[i] + own * square);
  }
  const auto average_from = [&](std::size_t first) {
    return std::reduce(&inputs[first], &inputs[first] + count) / static_cast<double>(count);
  };
  const double shift = -first_acceleration * square / 6 - average_from(1);
  const double slope = start_.speed * tick - (average_from(2) - average_from(0)) / 2;
  for (std::size_t i = 0; i < inputs.size(); ++i)
    inputs[i] += shift + slope * (static_cast<double>(i) - static_cast<double>(count + 1) / 2);

  const double entry = (inputs.back() - inputs[inputs.size() - 2]) / tick;
  const std::vector<double> ahead = fastest_from(inputs.back(), std::max(entry, 0.0), tick);
  if (ahead.empty()) return {};
  inputs.insert(inputs.end(), ahead.begin(), ahead.end());
  inputs.resize(std::max(inputs.size() + count + 1, count + 6), length_);

  std::vector<Progress> samples{{0, start_.speed, first_acceleration}};
  double last = average_from(1);
  for (std::size_t i = 2; i + count < inputs.size(); ++i) {
    // Differences of the inputs lose less to rounding than those of the averages would.
    const double before = (inputs[i + count - 1] - inputs[i - 1]) / static_cast<double>(count);
    const double after = (inputs[i + count] - inputs[i]) / static_cast<double>(count);
    last += before;
    samples.push_back(
        {last + (after - before) / 6, (before + after) / (2 * tick), (after - before) / square});
  }
  samples.back().distance = length_;
  return samples;
}

}  // namespace vernier::retime
