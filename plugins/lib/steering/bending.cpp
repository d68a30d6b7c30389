#include "lib/steering/bending.hpp"

#include <numbers>
#include <vernier/rotation.hpp>

namespace vernier::steering {
namespace {

/// Solves three equations, given by their columns, with Levenberg's damping.
Vector3 solve(const std::array<Vector3, 3>& columns, const Vector3& wanted, double damping) {
  std::array<Vector3, 3> normal{};
  Vector3 right{};
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t k = 0; k < 3; ++k) normal[i][k] = vernier::dot(columns[i], columns[k]);
    normal[i][i] += damping;
    right[i] = vernier::dot(columns[i], wanted);
  }
  const auto volume = [](const std::array<Vector3, 3>& all) {
    return vernier::dot(all[0], vernier::cross(all[1], all[2]));
  };
  Vector3 answer{};
  for (std::size_t i = 0; i < 3; ++i) {
    std::array<Vector3, 3> replaced = normal;
    replaced[i] = right;
    answer[i] = volume(replaced) / volume(normal);
  }
  return answer;
}

class Bender {
 public:
  /// The arcs start at the origin, and positions count in units of their whole length.
  Bender(double yaw, std::span<const Segment> arcs, const Pose& goal, const Bending& bending)
      : yaw_(yaw), given_(arcs), goal_(goal), bending_(bending) {
    std::vector<Pose> middles;
    Pose end{{}, yaw};
    for (const Segment& arc : arcs) {
      length_ += std::abs(arc.length);
      middles.push_back(arc.part(0.5).end(end));
      end = arc.end(end);
    }
    length_ = std::max(length_, 1e-6);
    goal_.yaw = end.yaw + std::remainder(goal.yaw - end.yaw, 2 * std::numbers::pi);
    double covered = 0;
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      const double share = std::abs(arcs[i].length) / length_;
      const double taper =
          bending.tapers ? std::pow(std::sin(std::numbers::pi * (covered + share / 2)), 2) : 1;
      covered += share;
      const Point lever = 1 / length_ * (end.position - middles[i].position);
      const Point push = arcs[i].length / length_ * heading(middles[i].yaw);
      const double turn = arcs[i].turn;
      const double bend = taper * (share > 0 ? share : 0.2);
      const double stretch = share > 0 ? taper / (share + std::abs(turn)) : 0;
      effects_.push_back({{-bend * lever.y, bend * lever.x, bend},
                          {stretch * (push.x - turn * lever.y), stretch * (push.y + turn * lever.x),
                           stretch * turn}});
    }
  }

  std::optional<std::vector<Segment>> run() && {
    constexpr int most_steps = 30;
    const double close_enough = 2e-9 / std::max(length_, 1.0);
    Vector3 weights{};
    Vector3 miss = miss_with(weights);
    for (int step = 0; vernier::norm(miss) > close_enough; ++step) {
      if (step == most_steps || !improve(weights, miss)) return std::nullopt;
    }
    return std::move(arcs_);
  }

 private:
  /// The weights' products with these give an arc's added turn, and its share of added length.
  struct Effect {
    Vector3 turn;
    Vector3 stretch;
  };

  /// Sets `arcs_`, and returns the way from their end to the goal.
  Vector3 miss_with(const Vector3& weights) {
    arcs_.assign(given_.begin(), given_.end());
    for (std::size_t i = 0; i < arcs_.size(); ++i) {
      Segment& arc = arcs_[i];
      const double most = arc.length == 0 ? HUGE_VAL
                                          : std::max(bending_.most_curvature * std::abs(arc.length),
                                                     std::abs(arc.turn));
      arc.turn = std::clamp(arc.turn + vernier::dot(weights, effects_[i].turn), -most, most);
      arc = arc.part(std::clamp(1 + vernier::dot(weights, effects_[i].stretch), 0.1, 2.5));
    }
    if (bending_.shape) bending_.shape(arcs_);
    Pose end{{}, yaw_};
    for (const Segment& arc : arcs_) end = arc.end(end);
    const Point way = 1 / length_ * (goal_.position - end.position);
    return {way.x, way.y, goal_.yaw - end.yaw};
  }

  /// Takes one step, and returns false if none comes nearer to the goal.
  bool improve(Vector3& weights, Vector3& miss) {
    const double probe = std::clamp(vernier::norm(miss), 1e-8, 1e-3);
    std::array<Vector3, 3> slopes{};
    for (std::size_t i = 0; i < 3; ++i) {
      Vector3 moved = weights;
      moved[i] -= probe;
      const Vector3 before = miss_with(moved);
      moved[i] += 2 * probe;
      const Vector3 after = miss_with(moved);
      for (std::size_t k = 0; k < 3; ++k) slopes[i][k] = (before[k] - after[k]) / (2 * probe);
    }
    for (const double damping : {1e-13, 1e-6, 1e-4, 1e-2}) {
      Vector3 next = solve(slopes, miss, damping);
      for (std::size_t i = 0; i < 3; ++i) next[i] += weights[i];
      const Vector3 left = miss_with(next);
      if (!(vernier::norm(left) < 0.995 * vernier::norm(miss))) continue;
      weights = next;
      miss = left;
      return true;
    }
    return false;
  }

  double yaw_;
  std::span<const Segment> given_;
  Pose goal_;
  const Bending& bending_;
  double length_ = 0;
  std::vector<Effect> effects_;
  std::vector<Segment> arcs_;
};

}  // namespace

std::optional<std::vector<Segment>> bent_to(const Pose& start, std::span<const Segment> arcs,
                                            const Pose& goal, const Bending& bending) {
  return Bender(start.yaw, arcs, {goal.position - start.position, goal.yaw}, bending).run();
}

}  // namespace vernier::steering
