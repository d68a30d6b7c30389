#include "planners/hybrid_astar/search.hpp"

namespace vernier::hybrid_astar {

using namespace steering;

namespace {

constexpr int most_refinements = 3;
/// A tree may have this many nodes, of about 60 bytes each.
constexpr std::size_t most_nodes = 20'000'000;
/// Far from its target, one node in this many takes a shot.
constexpr std::size_t nodes_per_far_shot = 8;
/// The second tree is planted after this many shots from nearby have failed.
constexpr int most_near_misses = 10;

class RouteSearch {
 public:
  RouteSearch(const Chassis& chassis, Floor& floor, Workspace& workspace, double weight,
              const Pose& start, std::span<const Pose> goals)
      : chassis_(chassis),
        floor_(floor),
        workspace_(workspace),
        weight_(weight),
        roots_{std::span(&start, 1), goals},
        square_(std::max(workspace.grid.extent().x, workspace.grid.extent().y)),
        near_(4 * std::max(chassis.turning_radius, 3 * square_)) {}

  ~RouteSearch() {
    floor_.context().count("expansions", expansions_);
    floor_.context().count("motion_proofs", floor_.proofs());
    if (floor_.context().tracing())
      floor_.context().trace("expanded", TraceShape::points, expanded_);
  }

  std::optional<Route> run() {
    begin(0);
    if (trees_[0]->size() == 0) return give_up("no way is wide enough for the robot");
    // The first tree grows alone for a few times as many expansions as a path would have moves.
    const double patience =
        50 + 4 * (*trees_[0])[0].left / (square_ * workspace_.grid.least_cost());
    for (std::size_t side = 0; !route_; side = trees_[1] ? 1 - side : 0) {
      if (++expansions_ % 64 == 0) floor_.context().throw_if_stopped();
      if (!trees_[1] &&
          (near_misses_ > most_near_misses || static_cast<double>(expansions_) > patience))
        begin(1);
      if (trees_[side]->size() > most_nodes)
        throw Error(Status::timeout,
                    "the search grew too large to go on; there may still be a path");
      if (const Tree::NodeId node = trees_[side]->grow(); node != Tree::none) {
        shoot_from(side, node);
      } else if (++refinements_[side] <= most_refinements) {
        plant(side);
      } else {
        return give_up(side == 0 ? "no manoeuvre was found that leads from the start to the goal"
                                 : "no manoeuvre was found that leads into the goal");
      }
    }
    return std::move(route_);
  }

 private:
  /// A shot begins or ends at an End: a tree's node, or the root of a tree not yet planted.
  struct End {
    Pose pose;
    Tree::NodeId node = Tree::none;
    int direction = 0;
  };

  std::nullopt_t give_up(const char* cause) const {
    floor_.context().explain(cause);
    return std::nullopt;
  }

  Point locate(const Pose& pose) const {
    return workspace_.grid.locate(floor_.to_free_cells(pose.position));
  }

  void begin(std::size_t side) {
    std::vector<Point> targets;
    for (const Pose& target : roots_[1 - side]) targets.push_back(locate(target));
    workspace_.estimates[side].restart(targets, locate(roots_[side][0]));
    plant(side);
  }

  void plant(std::size_t side) {
    trees_[side].emplace(floor_, workspace_.grid, workspace_.estimates[side],
                         Lattice(chassis_, square_, refinements_[side]), weight_, roots_[side],
                         side == 1);
  }

  End end_at(std::size_t side, Tree::NodeId node) const {
    return {(*trees_[side])[node].pose, node, (*trees_[side])[node].direction};
  }

  /// Returns a rough cost of the curve between two poses, for choosing among many.
  double guess(const Pose& from, const Pose& to) const {
    const Point step = to.position - from.position;
    const double length = norm(step);
    const Point way = length > 1e-9 ? 1 / length * step : heading(from.yaw);
    const double askew = norm(heading(from.yaw) - way) + norm(heading(to.yaw) - way);
    return length + std::max(chassis_.turning_radius, square_) * askew;
  }

  void shoot_from(std::size_t side, Tree::NodeId node) {
    const End own = end_at(side, node);
    if (floor_.context().tracing())
      expanded_.insert(expanded_.end(), {own.pose.position.x, own.pose.position.y});
    const double left = (*trees_[side])[node].left;
    const bool is_near = left < near_ * floor_.cost_at(own.pose.position);
    const std::size_t round = rounds_[side]++;
    if (is_near || round % nodes_per_far_shot == 0) {
      if (side == 1) {
        shoot(side, own, {roots_[0][0]}, left);
      } else {
        shoot_at_goals(own, left, is_near, round);
      }
      near_misses_ += is_near ? 1 : 0;
    }
    if (!route_ && trees_[1]) shoot_at_other_tree(side, own, round);
  }

  /// Shoots at the cheapest few goals. Ranking many goals by their true curves is slow, so most
  /// nodes rank them by `guess`, and try only the best.
  void shoot_at_goals(const End& own, double left, bool is_near, std::size_t round) {
    const std::span<const Pose> goals = roots_[1];
    if (goals.size() == 1) return shoot(0, own, {goals[0]}, left);
    const bool is_thorough = round == 0 || (is_near && near_misses_ % 4 == 0);
    const ShortestCurves& steering = floor_.steering();
    std::vector<std::pair<double, std::size_t>> ranked;
    ranked.reserve(goals.size());
    for (const Pose& goal : goals) {
      const double cost =
          is_thorough
              ? steering.cost(steering.connect(own.pose, goal, own.direction), own.direction)
              : guess(own.pose, goal);
      ranked.emplace_back(cost, ranked.size());
    }
    const std::size_t count = std::min<std::size_t>(is_thorough ? 3 : 1, ranked.size());
    std::ranges::partial_sort(ranked, ranked.begin() + static_cast<std::ptrdiff_t>(count));
    for (std::size_t i = 0; i < count && !route_; ++i)
      shoot(0, own, {goals[ranked[i].second]}, left);
  }

  /// Aims at a node that lies some way ahead.
  void shoot_at_other_tree(std::size_t side, const End& own, std::size_t round) {
    constexpr int most_compared = 8;
    // Neighbouring nodes look at distances that are well apart.
    const auto steps = static_cast<int>(2 + round * 7 % static_cast<std::size_t>(near_ / square_));
    const Tree& other = *trees_[1 - side];
    Tree::NodeId node =
        other.last_in(workspace_.estimates[side].ahead_of(other.square_of(own.pose), steps));
    std::pair best{infinity, Tree::none};
    for (int i = 0; i < most_compared && node != Tree::none; ++i, node = other[node].neighbour) {
      const Pose& pose = other[node].pose;
      best = std::min(best, {side == 0 ? guess(own.pose, pose) : guess(pose, own.pose), node});
    }
    if (best.second == Tree::none) return;
    shoot(side, own, end_at(1 - side, best.second), best.first * floor_.cost_at(own.pose.position));
  }

  /// Makes the route, if the curve between two ends is free and costs not much more than expected.
  void shoot(std::size_t side, const End& own, const End& other, double expected) {
    const End& from = side == 0 ? own : other;
    const End& to = side == 0 ? other : own;
    const ShortestCurves& steering = floor_.steering();
    const Curve curve = steering.connect(from.pose, to.pose, from.direction, to.direction);
    // The estimate knows nothing of headings, so whatever they add to the curve is allowed for.
    const double manoeuvre = steering.cost(curve, from.direction, to.direction) -
                             norm(to.pose.position - from.pose.position);
    const double near_cost =
        std::max(floor_.cost_at(from.pose.position), floor_.cost_at(to.pose.position));
    // The longer the search has run, the more expensive a shot it accepts.
    const double leniency = 1.05 + 1e-3 * static_cast<double>(expansions_);
    const double most = leniency * expected + (manoeuvre + 2 * square_) * near_cost;
    if (floor_.cost(from.pose, curve, from.direction, to.direction, most) == infinity ||
        !floor_.is_free(from.pose, curve))
      return;

    Route& route = route_.emplace(Route{{}, to.pose});
    if (from.node != Tree::none) trees_[0]->add_route(from.node, route.segments);
    route.segments.insert(route.segments.end(), curve.begin(), curve.end());
    if (to.node != Tree::none)
      route.goal = (*trees_[1])[trees_[1]->add_route(to.node, route.segments)].pose;
  }

  const Chassis& chassis_;
  Floor& floor_;
  Workspace& workspace_;
  double weight_;
  /// In these four arrays, index 0 is the tree from the start, and 1 the tree from the goals.
  std::array<std::span<const Pose>, 2> roots_;
  std::array<std::optional<Tree>, 2> trees_;
  std::array<int, 2> refinements_{};
  std::array<std::size_t, 2> rounds_{};
  /// This is the side of a square of the coarse grid.
  double square_;
  /// Within this distance of its target, every node takes a shot.
  double near_;
  std::size_t expansions_ = 0;
  int near_misses_ = 0;
  std::vector<double> expanded_;
  std::optional<Route> route_;
};

/// Returns a square's side: about the inflation's width, so that a wall blocks whole squares.
double square_for(const Chassis& chassis) {
  return 1.25 *
         std::max(inscribed_radius(chassis.footprint), circumscribed_radius(chassis.footprint) / 4);
}

}  // namespace

Workspace::Workspace(const std::shared_ptr<const Grid>& map, const Chassis& chassis)
    : grid(map, square_for(chassis)) {}

std::optional<Route> find_route(const Chassis& chassis, Floor& floor, Workspace& workspace,
                                double weight, const Pose& start, std::span<const Pose> goals) {
  workspace.grid.update();
  return RouteSearch(chassis, floor, workspace, weight, start, goals).run();
}

}  // namespace vernier::hybrid_astar
