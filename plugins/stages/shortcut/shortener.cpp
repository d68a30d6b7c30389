#include "stages/shortcut/shortener.hpp"

#include <algorithm>
#include <bit>

namespace vernier::shortcut {

Shortener::Shortener(const Motions& motions, const Path& path, Context context)
    : motions_(motions),
      context_(context),
      points_(waypoints_of(path)),
      least_gain_(2e-4 * motions.cost(points_)),
      random_(context.seed()) {}

void Shortener::drop_waypoints() {
  std::vector<double> cost_to{0};
  for (std::size_t i = 1; i < points_.size(); ++i) {
    cost_to.push_back(cost_to.back() + motions_.cost(points_[i - 1], points_[i]));
  }
  const auto joins = [&](std::size_t from, std::size_t to) {
    return !context_.stopped() &&
           motions_.allows({points_[from], points_[to]}, cost_to[to] - cost_to[from], context_);
  };
  const std::size_t last = points_.size() - 1;
  Waypoints kept{points_.front()};
  for (std::size_t from = 0; from < last;) {
    // Halving the stride finds a far waypoint in a few tries, without a try for each.
    std::size_t reached = from + 1;
    for (std::size_t stride = std::bit_ceil(last - from); stride > 0 && reached < last;
         stride /= 2) {
      const std::size_t next = std::min(reached + stride, last);
      if (joins(from, next)) reached = next;
    }
    kept.push_back(points_[reached]);
    from = reached;
  }
  points_ = std::move(kept);
}

bool Shortener::try_chord(Place from, Place to) {
  if (from.segment == to.segment || context_.stopped()) return false;
  const auto state_at = [&](Place place) {
    return interpolate(points_[place.segment], points_[place.segment + 1], place.fraction);
  };
  const auto first = points_.begin() + static_cast<std::ptrdiff_t>(from.segment);
  const auto past = points_.begin() + static_cast<std::ptrdiff_t>(to.segment) + 2;
  const Waypoints chord = motions_.join(state_at(from), state_at(to), context_);
  if (chord.empty()) return false;
  Waypoints stretch{*first};
  stretch.insert(stretch.end(), chord.begin(), chord.end());
  stretch.push_back(*(past - 1));
  // The chord is by far the likeliest part to fail, but the cut motions need their own proofs too.
  if (motions_.cost(stretch) > motions_.cost({first, past}) - least_gain_ ||
      !motions_.is_free(path_through(chord), context_) ||
      !motions_.is_free(path_through(stretch), context_)) {
    return false;
  }
  points_.insert(points_.erase(first + 1, past - 1), chord.begin(), chord.end());
  return true;
}

void Shortener::cut_corners() {
  for (std::size_t corner = 1; corner + 1 < points_.size(); ++corner) {
    for (const auto& [back, ahead] : {std::pair{0.5, 0.5}, {0.9, 0.1}, {0.1, 0.9}, {0.15, 0.15}}) {
      const std::size_t before = points_.size();
      if (!try_chord({corner - 1, 1 - back}, {corner, ahead})) continue;
      corner += points_.size() - before;
      break;
    }
  }
}

Shortener::Place Shortener::random_place() {
  // The standard distributions differ between libraries, and a seed should give one path.
  const auto unit = [&] { return static_cast<double>(random_() >> 11) * 0x1p-53; };
  const auto segment = static_cast<std::size_t>(unit() * static_cast<double>(points_.size() - 1));
  return {segment, unit()};
}

void Shortener::try_random_chord() {
  if (points_.size() < 3) return;
  Place from = random_place();
  Place to = random_place();
  if (from.segment > to.segment) std::swap(from, to);
  // Among many corners, only chords past a few of them stand a chance.
  to.segment = std::min(to.segment, from.segment + 1 + random_() % 6);
  try_chord(from, to);
}

}  // namespace vernier::shortcut
