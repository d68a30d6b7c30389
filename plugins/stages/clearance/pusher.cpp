#include "stages/clearance/pusher.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace vernier::clearance {
namespace {

/// Pushing aims for this share of the requirement, and is content with the second.
constexpr double aim = 1.04;
constexpr double enough = 0.995;

/// A Demand is one pair at one sample of a motion.
struct Demand {
  double fraction;
  double distance;
  double required;
  State gradient;

  double shortfall() const { return enough * required - distance; }
};

/// A waypoint holds the demands of the motion that leaves it, once that has been measured.
struct Waypoint {
  State state;
  std::optional<std::vector<Demand>> demands{};
};

class Pusher {
 public:
  Pusher(Path& path, const Gauge& gauge, const Requirement& requirement,
         const paths::Motions& motions, const PathConstraint* constraint, Context context)
      : gauge_(gauge),
        requirement_(requirement),
        motions_(motions),
        constraint_(constraint),
        context_(context),
        best_(path) {
    for (State& state : paths::waypoints_of(path)) points_.push_back({std::move(state)});
  }

  void run() {
    constexpr int most_rounds = 60;
    constexpr int patience = 5;
    double least = HUGE_VAL;
    for (int round = 0, idle = 0; round < most_rounds && idle < patience; ++round) {
      context_.throw_if_stopped();
      const double lack = measure();
      idle = lack < 0.95 * least ? 0 : idle + 1;
      if (lack < least && round > 0) best_ = path();
      least = std::min(least, lack);
      if (lack == 0) return;
      add_waypoints();
      if (!move_by(least_moves())) return;
    }
  }

 private:
  Path path() const {
    Path path;
    for (const Waypoint& point : points_) path.add(point.state);
    return path;
  }

  /// Returns the sum of the squared shortfalls.
  double measure() {
    double sum = 0;
    for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
      if (!points_[i].demands) {
        std::vector<Demand> demands;
        const auto note = [&](const Sample& sample, const NearPair& pair) {
          const double required = requirement_.of(sample.state, pair);
          if (required > 0)
            demands.push_back({sample.fraction, pair.distance, required, pair.gradient});
          return false;
        };
        gauge_.along(paths::path_through({points_[i].state, points_[i + 1].state}).states(),
                     {1.15 * gauge_.distance()}, note, context_);
        points_[i].demands = std::move(demands);
      }
      for (const Demand& demand : *points_[i].demands)
        sum += std::pow(std::max(0.0, demand.shortfall()), 2);
    }
    return sum;
  }

  bool is_fixed(std::size_t i) const { return i == 0 || i + 1 == points_.size(); }

  void add_waypoints() {
    for (std::size_t i = points_.size() - 1; i-- > 0;) {
      std::vector<Demand>& demands = *points_[i].demands;
      const auto worst = std::ranges::max_element(demands, {}, &Demand::shortfall);
      if (worst == demands.end() || worst->shortfall() <= 0) continue;
      const double length = gauge_.travel(points_[i].state, points_[i + 1].state);
      const double at = worst->fraction;
      const auto is_near = [&](std::size_t end, double share) {
        return is_fixed(end) ? share < 1e-9
                             : share < 0.3 || share * length < 1.5 * gauge_.distance();
      };
      if (is_near(i, at) || is_near(i + 1, 1 - at)) continue;
      Waypoint added{interpolate(points_[i].state, points_[i + 1].state, at),
                     std::vector<Demand>()};
      for (Demand& demand : demands) {
        const double fraction = demand.fraction;
        if (fraction > at)
          added.demands->emplace_back(demand).fraction = (fraction - at) / (1 - at);
        demand.fraction /= at;
      }
      std::erase_if(demands, [](const Demand& demand) { return demand.fraction > 1; });
      points_.insert(points_.begin() + static_cast<std::ptrdiff_t>(i + 1), std::move(added));
    }
  }

  /// Returns a move for each waypoint.
  std::vector<State> least_moves() const {
    constexpr int sweeps = 30;
    const Space& space = motions_.space();
    const double softness = std::pow(0.03 * gauge_.longest_lever() / space.joints[0].weight, 2);
    std::vector<State> moves(points_.size(), State(space.dimension()));
    std::vector<double> forces;
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      std::size_t next = 0;
      for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
        for (const auto& [fraction, distance, required, gradient] : *points_[i].demands) {
          double& force = sweep == 0 ? forces.emplace_back() : forces[next++];
          const double near = is_fixed(i) ? 0 : 1 - fraction;
          const double far = is_fixed(i + 1) ? 0 : fraction;
          double gain = 0;
          double square = 0;
          for (std::size_t j = 0; j < gradient.size(); ++j) {
            gain += gradient[j] * (near * moves[i][j] + far * moves[i + 1][j]);
            square += std::pow(gradient[j] / space.joints[j].weight, 2);
          }
          const double change =
              std::max(-force, (aim * required - distance - gain - softness * force) /
                                   ((near * near + far * far) * square + softness));
          force += change;
          for (std::size_t j = 0; j < gradient.size() && change != 0; ++j) {
            const double push = change * gradient[j] / std::pow(space.joints[j].weight, 2);
            moves[i][j] += near * push;
            moves[i + 1][j] += far * push;
          }
        }
      }
    }
    return moves;
  }

  /// Makes as much of each move as is proved free. Returns false if no waypoint has moved.
  bool move_by(const std::vector<State>& moves) {
    // A gradient says little about what lies further away than this.
    const double farthest = 2 * gauge_.distance();
    const State rest(motions_.space().dimension());
    std::vector<double> shares(points_.size());
    std::vector<State> moved;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const double travel = gauge_.travel(rest, moves[i]);
      shares[i] = travel > 1e-3 * gauge_.distance() ? std::min(1.0, farthest / travel) : 0;
      moved.push_back(state_after(i, moves[i], shares[i]));
    }
    for (std::size_t i = 0; i + 1 < points_.size();) {
      if (motions_.is_free(paths::path_through({moved[i], moved[i + 1]}), context_)) {
        ++i;
        continue;
      }
      if (shares[i] == 0 && shares[i + 1] == 0) return false;
      for (const std::size_t end : {i, i + 1}) {
        shares[end] = shares[end] > 0.1 ? 0.4 * shares[end] : 0;
        moved[end] = state_after(end, moves[end], shares[end]);
      }
      i -= i > 0 ? 1 : 0;
    }
    bool has_moved = false;
    for (std::size_t i = 1; i + 1 < points_.size(); ++i) {
      if (moved[i] == points_[i].state) continue;
      points_[i] = {std::move(moved[i])};
      points_[i - 1].demands.reset();
      has_moved = true;
    }
    return has_moved;
  }

  State state_after(std::size_t i, const State& move, double share) const {
    State state = points_[i].state;
    if (share == 0) return state;
    for (std::size_t j = 0; j < state.size(); ++j) {
      const Joint& joint = motions_.space().joints[j];
      state[j] += share * move[j];
      if (!joint.wraps) state[j] = std::clamp(state[j], joint.lower, joint.upper);
    }
    return constraint_ == nullptr || constraint_->project(state, context_) ? state
                                                                           : points_[i].state;
  }

  const Gauge& gauge_;
  const Requirement& requirement_;
  const paths::Motions& motions_;
  const PathConstraint* constraint_;
  Context context_;
  std::vector<Waypoint> points_;
  Path& best_;
};

}  // namespace

void push_clear(Path& path, const Gauge& gauge, const Requirement& requirement,
                const paths::Motions& motions, const PathConstraint* constraint, Context context) {
  Pusher(path, gauge, requirement, motions, constraint, context).run();
}

}  // namespace vernier::clearance
