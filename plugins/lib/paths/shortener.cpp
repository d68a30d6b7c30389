#include "lib/paths/shortener.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "lib/paths/mending.hpp"

namespace vernier::paths {

namespace {

/// A change must gain this share of the path's cost. An arm's tests are dear, so it must gain more.
constexpr double least_share = 2e-4;
constexpr double least_share_for_arm = 4.5e-3;
/// A round that gains no more than this many times the least gain is the last.
constexpr double gains_per_round = 6;
/// An arm's first random chord is tested only if it promises this many times the least gain. That
/// falls by one after each so many chords.
constexpr double first_demand = 14;
constexpr double chords_per_demand = 30;

std::uint64_t hash_of(StateView from, StateView to) {
  const auto hash = [](StateView state) {
    return std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(state.data()), state.size_bytes()});
  };
  return 3 * hash(from) + hash(to);
}

}  // namespace

Shortener::Shortener(const Motions& motions, const Path& path, Context context)
    : motions_(motions),
      screening_(motions.screening_for(path, context)),
      is_lazy_(can_straighten_joints()),
      context_(context),
      path_(path_through(waypoints_of(path))),
      proved_(path_),
      least_gain_((can_straighten_joints() ? least_share_for_arm : least_share) *
                  motions.cost(path_.states())),
      random_(context.seed()),
      change_{path.dimension} {}

bool Shortener::prove() {
  const bool was_lazy = std::exchange(is_lazy_, false);
  const Path sampled = path_;
  if (was_lazy && (!mend(path_, proved_, motions_, *screening_, random_, context_) ||
                   motions_.cost(path_.states()) > motions_.cost(proved_.states()))) {
    path_ = proved_;
    return false;
  }
  // A waypoint that mending has added often makes its neighbour needless.
  if (path_.size() > sampled.size()) {
    // Of the motions that were only sampled, those that the path no longer has are blocked.
    for (std::size_t i = 1; i < sampled.size(); ++i)
      blocked_joins_.insert(hash_of(sampled[i - 1], sampled[i]));
    drop_waypoints();
  }
  proved_ = path_;
  is_lazy_ = was_lazy;
  return true;
}

bool Shortener::passes(States states) {
  // Between samples, in radians. Finer samples cost more than the mending that they would save.
  constexpr double spacing = 0.17;
  // A lazy test takes little longer than reading the clock.
  if (!is_stopped_ && (!is_lazy_ || tests_++ % 16 == 0)) is_stopped_ = context_.stopped();
  if (is_stopped_) return false;
  if (screening_ && !screening_->motions_pass(motions_.space(), states, spacing, context_))
    return false;
  return is_lazy_ || !motions_.find_contact(states, context_);
}

void Shortener::pull_taut() {
  constexpr int most_rounds = 4;
  drop_waypoints();
  for (int round = 0; round < most_rounds; ++round) {
    const double before = motions_.cost(path_.states());
    if (can_straighten_joints()) {
      // In a planner's own path, neighbouring waypoints often stray together.
      straighten_joints(round == 0 && path_.size() > 3 ? 2 : 1);
      drop_waypoints();
    }
    cut_corners();
    drop_waypoints();
    if (before - motions_.cost(path_.states()) <= gains_per_round * least_gain_) break;
  }
}

bool Shortener::can_join(std::size_t from, std::size_t to) {
  const std::uint64_t hash = hash_of(path_[from], path_[to]);
  if (blocked_joins_.contains(hash)) return false;
  change_.values.clear();
  change_.add(path_[from]);
  change_.add(path_[to]);
  if (passes(change_.states())) return true;
  blocked_joins_.insert(hash);
  return false;
}

void Shortener::drop_waypoints() {
  std::vector<double> cost_to(path_.size());
  for (std::size_t i = 1; i < cost_to.size(); ++i)
    cost_to[i] = cost_to[i - 1] + motions_.cost(path_[i - 1], path_[i]);
  const auto joins = [&](std::size_t from, std::size_t to) {
    const double budget = (cost_to[to] - cost_to[from]) * (1 + 1e-12);
    return motions_.cost(path_[from], path_[to]) <= budget && can_join(from, to);
  };
  const std::size_t last = path_.size() - 1;
  Path kept;
  kept.values.reserve(path_.values.size());
  kept.add(path_.front());
  for (std::size_t from = 0; from < last;) {
    // Halving the stride finds a far waypoint in a few tries, without a try for each.
    std::size_t reached = from + 1;
    for (std::size_t stride = std::bit_ceil(last - from); stride > 0 && reached < last;
         stride /= 2) {
      const std::size_t next = std::min(reached + stride, last);
      if (joins(from, next)) reached = next;
    }
    kept.add(path_[reached]);
    from = reached;
  }
  path_ = std::move(kept);
}

bool Shortener::try_chord(Place from, Place to, double least_gain) {
  if (from.segment == to.segment) return false;
  const std::size_t dimension = path_.dimension;
  const auto add_place = [&](Place place) {
    const StateView begin = path_[place.segment];
    const StateView end = path_[place.segment + 1];
    for (std::size_t j = 0; j < dimension; ++j)
      change_.values.push_back(begin[j] + place.fraction * (end[j] - begin[j]));
  };
  // The change is the chord, with the waypoint before it and the one after.
  change_.values.clear();
  change_.add(path_[from.segment]);
  add_place(from);
  add_place(to);
  if (motions_.is_constrained()) {
    const std::optional<Path> bent = motions_.join(change_[1], change_[2], context_);
    if (!bent) return false;
    change_.values.resize(2 * dimension);
    append(change_, *bent);
  }
  change_.add(path_[to.segment + 1]);
  const States chord = stretch_of(change_, 1, change_.size() - 1);
  const double before = motions_.cost(stretch_of(path_, from.segment, to.segment + 2));
  // The chord is by far the likeliest part to fail, but the cut motions need their own proofs too.
  if (motions_.cost(change_.states()) > before - least_gain || !passes(chord) ||
      (!is_lazy_ && !motions_.is_free(change_, context_))) {
    return false;
  }
  replace_stretch(path_, from.segment + 1, to.segment + 1, chord);
  return true;
}

void Shortener::cut_corners() {
  for (std::size_t corner = 1; corner + 1 < path_.size(); ++corner) {
    for (const auto& [back, ahead] :
         {std::pair{0.38, 0.38}, {0.8, 0.25}, {0.25, 0.8}, {0.13, 0.13}}) {
      const std::size_t before = path_.size();
      if (!try_chord({corner - 1, 1 - back}, {corner, ahead}, least_gain_)) continue;
      corner += path_.size() - before;
      break;
    }
  }
}

void Shortener::straighten_joints(std::size_t together) {
  for (std::size_t first = 0; first + together + 1 < path_.size(); ++first) {
    for (std::size_t joint = path_.dimension; joint-- > 0;)
      straighten_joint(first, first + together + 1, joint);
  }
}

void Shortener::straighten_joint(std::size_t first, std::size_t last, std::size_t joint) {
  const States stretch = stretch_of(path_, first, last + 1);
  const double weight = motions_.space().joints[joint].weight;
  // `way[i]` is how far the other joints have gone by the stretch's state i. The best values leave
  // this joint's change in proportion to that.
  std::array<double, 4> values{stretch[0][joint]};
  std::array<double, 4> way{};
  double before = 0;
  for (std::size_t i = 1; i < stretch.count; ++i) {
    values[i] = stretch[i][joint];
    const double length = motions_.length(stretch[i - 1], stretch[i]);
    const double own = weight * (values[i] - values[i - 1]);
    way[i] = way[i - 1] + std::sqrt(std::max(0.0, length * length - own * own));
    before += length;
  }
  const double whole = way[last - first];
  const double change = values[last - first] - values[0];
  const double shortest = std::sqrt(whole * whole + weight * weight * change * change);
  if (!(whole > 0) || shortest > before - least_gain_) return;

  const double cost = motions_.cost(stretch);
  const auto straighten = [&](double share) {
    for (std::size_t i = 1; i + 1 < stretch.count; ++i) {
      const double best = values[0] + change * way[i] / whole;
      path_.values[(first + i) * path_.dimension + joint] = std::lerp(values[i], best, share);
    }
  };
  // A second try is likelier to fail, so it must promise more.
  for (const auto& [share, gain] : {std::pair{1.0, least_gain_}, {0.4, 2 * least_gain_}}) {
    straighten(share);
    if (motions_.cost(stretch) > cost - gain) break;
    if (passes(stretch)) return;
  }
  straighten(0);
}

Shortener::Place Shortener::random_place() {
  const auto segment =
      static_cast<std::size_t>(base::random_unit(random_) * static_cast<double>(path_.size() - 1));
  return {segment, base::random_unit(random_)};
}

void Shortener::try_random_chord() {
  if (path_.size() < 3) return;
  Place from = random_place();
  Place to = random_place();
  if (from.segment > to.segment) std::swap(from, to);
  // Among many corners, only chords past a few of them stand a chance.
  to.segment = std::min(to.segment, from.segment + 1 + random_() % 6);
  const double demand =
      can_straighten_joints()
          ? std::max(1.0, first_demand - static_cast<double>(random_chords_++) / chords_per_demand)
          : 1;
  try_chord(from, to, demand * least_gain_);
}

}  // namespace vernier::paths
