#include "lib/paths/shortener.hpp"

#include <algorithm>
#include <bit>

#include "lib/base/random.hpp"

namespace vernier::paths {

Shortener::Shortener(const Motions& motions, const Path& path, Context context)
    : motions_(motions),
      screening_(motions.screening_for(path, context)),
      is_lazy_(can_straighten_joints()),
      context_(context),
      points_(waypoints_of(path)),
      proved_(points_),
      least_gain_((can_straighten_joints() ? 2e-3 : 2e-4) * motions.cost(points_)),
      random_(context.seed()) {}

bool Shortener::prove() {
  if (is_lazy_ && !motions_.is_free(path(), context_)) {
    points_ = proved_;
    is_lazy_ = false;
    return false;
  }
  proved_ = points_;
  return true;
}

bool Shortener::passes(const Waypoints& points) {
  // Between samples, in radians. Fine enough that about one lazy path in twenty fails its proof.
  constexpr double lazy_spacing = 0.03;
  constexpr double eager_spacing = 0.1;
  if (context_.stopped()) return false;
  const Path path = path_through(points);
  if (screening_ && !screening_->motions_pass(motions_.space(), path.states(),
                                              is_lazy_ ? lazy_spacing : eager_spacing, context_))
    return false;
  return is_lazy_ || motions_.is_free(path, context_);
}

void Shortener::pull_taut() {
  drop_waypoints();
  for (int round = 0; round < 3; ++round) {
    if (round != 1 && can_straighten_joints()) {
      straighten_joints();
    } else {
      cut_corners();
    }
    drop_waypoints();
  }
}

void Shortener::drop_waypoints() {
  std::vector<double> cost_to{0};
  for (std::size_t i = 1; i < points_.size(); ++i) {
    cost_to.push_back(cost_to.back() + motions_.cost(points_[i - 1], points_[i]));
  }
  const auto joins = [&](std::size_t from, std::size_t to) {
    const double budget = (cost_to[to] - cost_to[from]) * (1 + 1e-12);
    return motions_.cost(points_[from], points_[to]) <= budget &&
           passes({points_[from], points_[to]});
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
  if (motions_.cost(stretch) > motions_.cost({first, past}) - least_gain_ || !passes(chord) ||
      (!is_lazy_ && !motions_.is_free(path_through(stretch), context_))) {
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

void Shortener::straighten_joints() {
  for (std::size_t i = 1; i + 1 < points_.size(); ++i) {
    Waypoints bend{points_[i - 1], points_[i], points_[i + 1]};
    for (std::size_t j = bend[1].size(); j-- > 0;) {
      const double before = motions_.cost(bend);
      // The best value leaves the joint's change in proportion to that of the others.
      const auto others = [&](std::size_t end) {
        State same = bend[end];
        same[j] = bend[1][j];
        return motions_.length(same, bend[1]);
      };
      const double in = others(0);
      const double out = others(2);
      const double best = std::lerp(bend[0][j], bend[2][j], in > 0 ? in / (in + out) : 0);
      for (const double share : {1.0, 0.5}) {
        bend[1][j] = std::lerp(points_[i][j], best, share);
        if (motions_.cost(bend) > before - least_gain_) break;
        if (!passes(bend)) continue;
        points_[i] = bend[1];
        break;
      }
      bend[1] = points_[i];
    }
  }
}

Shortener::Place Shortener::random_place() {
  const auto segment = static_cast<std::size_t>(base::random_unit(random_) *
                                                static_cast<double>(points_.size() - 1));
  return {segment, base::random_unit(random_)};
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

}  // namespace vernier::paths
