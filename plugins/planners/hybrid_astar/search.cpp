#include "planners/hybrid_astar/search.hpp"

#include <numbers>

namespace vernier::hybrid_astar {

using namespace steering;

namespace {

/// Shunting calls for far finer moves than driving on does.
int most_refinements(const Chassis& chassis) {
  return chassis.reverses || chassis.turning_radius == 0 ? 10 : 3;
}

/// A tree may have this many nodes, of about 60 bytes each.
constexpr std::size_t most_nodes = 20'000'000;
/// Far from its target, one node in this many takes a shot.
constexpr std::size_t nodes_per_far_shot = 8;
/// The second tree is planted after this many shots from nearby have failed.
constexpr int most_near_misses = 10;

class RouteSearch {
 public:
  RouteSearch(Floor& floor, Workspace& workspace, double weight, const Pose& start,
              std::vector<Pose> goals, const MoreGoals& more_goals)
      : floor_(floor),
        workspace_(workspace),
        weight_(weight),
        more_goals_(more_goals),
        roots_{std::vector{start}, std::move(goals)},
        square_(floor.square),
        near_(4 * std::max(floor.chassis.turning_radius, 3 * square_)) {}

  ~RouteSearch() {
    floor_.context.count("expansions", expansions_);
    floor_.context.count("motion_proofs", floor_.proofs);
    if (floor_.context.tracing()) floor_.context.trace("expanded", TraceShape::points, expanded_);
  }

  /// Returns the best route so far if the context stops, and throws Error if there is none yet.
  std::optional<Route> run() {
    try {
      return search();
    } catch (const Error&) {
      if (!route_ || !floor_.context.stopped()) throw;
      return std::move(route_);
    }
  }

 private:
  /// A shot begins or ends at an End: a tree's node, or the root of a tree not yet planted.
  struct End {
    Pose pose;
    Tree::NodeId node = Tree::none;
    int direction = 0;
  };

  /// A Front says how near to its target a tree has come.
  struct Front {
    Tree::NodeId nearest = 0;
    /// The tree has had this many expansions since it came clearly nearer than `left`.
    std::size_t idle = 0;
    double left = infinity;
  };

  std::optional<Route> search() {
    if (!begin_at_start() && !(add_goals() && begin_at_start())) return no_way();
    // The first tree grows alone for a few times as many expansions as a path would have moves.
    const double estimate = (*trees_[0])[0].left;
    const double patience = 50 + 4 * estimate / (square_ * workspace_.grid.least_cost());
    toll_ = static_cast<float>(estimate / (5 * square_));
    for (std::size_t side = 0; expansions_ < last_expansion_; side = trees_[1] ? 1 - side : 0) {
      if (++expansions_ % 64 == 0) floor_.context.throw_if_stopped();
      if (!trees_[1] &&
          (near_misses_ > most_near_misses || static_cast<double>(expansions_) > patience))
        begin(1);
      const Tree::NodeId node =
          trees_[side]->size() > most_nodes ? Tree::none : trees_[side]->grow();
      if (node != Tree::none) {
        shoot_from(side, node);
        if (route_ || !has_stalled(side, node)) continue;
      }
      if (route_) break;
      floor_.context.throw_if_stopped();
      if (!has_way() && !(add_goals() && has_way())) return no_way();
      if (node == Tree::none) {
        refine(side);
      } else {
        leave_dead_end(side);
      }
    }
    return std::move(route_);
  }

  std::nullopt_t no_way() const {
    floor_.context.explain("no way is wide enough for the robot");
    return std::nullopt;
  }

  /// Returns the hubs of one tree's roots, in grid coordinates.
  std::vector<Point> hubs_of(std::size_t side) const {
    std::vector<Point> hubs;
    for (const Pose& root : roots_[side])
      hubs.push_back(workspace_.grid.free_point_near(floor_.hub_of(root)));
    return hubs;
  }

  bool has_way() const { return workspace_.connects(hubs_of(0)[0], hubs_of(1)); }

  /// Plants the first tree, unless there is surely no way.
  bool begin_at_start() {
    begin(0);
    return trees_[0]->size() > 0;
  }

  bool add_goals() {
    const std::vector<Pose> more = more_goals_();
    roots_[1].insert(roots_[1].end(), more.begin(), more.end());
    return !more.empty();
  }

  void begin(std::size_t side) {
    std::vector<Point> targets = hubs_of(1 - side);
    for (Point& target : targets) target = workspace_.grid.locate(target);
    for (const auto links : {CoarseGrid::Links::strict, CoarseGrid::Links::loose}) {
      // Strict links may lose a way, and a tree that has been refined must not miss any.
      if (links == CoarseGrid::Links::strict && refinements_[side] > 0) continue;
      workspace_.estimates[side].restart(targets, workspace_.grid.locate(hubs_of(side)[0]), links);
      trees_[side].emplace(floor_, workspace_.grid, workspace_.estimates[side],
                           Lattice(floor_.chassis, square_, refinements_[side]), weight_,
                           roots_[side], side == 1);
      if (trees_[side]->size() > 0 || !has_way()) break;
    }
    fronts_[side] = {};
  }

  /// Begins a tree again that has run out of nodes.
  void refine(std::size_t side) {
    if (trees_[side]->size() > most_nodes)
      throw Error(Status::timeout, "the search grew too large to go on; there may still be a path");
    if (side == 1 && add_goals()) {
      begin(0);
    } else if (++refinements_[side] > most_refinements(floor_.chassis)) {
      throw Error(Status::timeout,
                  side == 0 ? "no manoeuvre was found that leads from the start to the goal"
                            : "no manoeuvre was found that leads into the goal");
    }
    begin(side);
  }

  bool has_stalled(std::size_t side, Tree::NodeId node) {
    Front& front = fronts_[side];
    const Tree& tree = *trees_[side];
    if (tree[node].left < tree[front.nearest].left) front.nearest = node;
    if (tree[node].left < front.left - square_) front = {front.nearest, 0, tree[node].left};
    return ++front.idle > stall_limit_;
  }

  /// Makes the estimate shun the place at which a tree is stuck, unless that is at one of the ends.
  void leave_dead_end(std::size_t side) {
    stall_limit_ += stall_limit_ / 2;
    fronts_[side].idle = 0;
    const Tree::Node& nearest = (*trees_[side])[fronts_[side].nearest];
    const auto is_near = [&](const Pose& root) {
      return norm(root.position - nearest.pose.position) < near_ / 2;
    };
    if (std::ranges::any_of(roots_[0], is_near) || std::ranges::any_of(roots_[1], is_near)) return;
    CoarseGrid& grid = workspace_.grid;
    const Point middle = grid.centre_of(
        workspace_.estimates[side].ahead_of(trees_[side]->square_of(nearest.pose), 1));
    for (int i = 0; i < 25; ++i) {
      const Point place{middle.x + i % 5 - 2, middle.y + std::floor(i / 5.0) - 2};
      if (place.x > 0 && place.y > 0 && place.x < grid.stride() &&
          grid.square_at(place) < grid.size())
        grid.add_toll(grid.square_at(place), toll_);
    }
    toll_ *= 2;
    floor_.context.count("dead_ends", 1);
    begin(0);
    if (trees_[1]) begin(1);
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
    return length + std::max(floor_.chassis.turning_radius, square_) * askew;
  }

  void shoot_from(std::size_t side, Tree::NodeId node) {
    const End own = end_at(side, node);
    if (floor_.context.tracing())
      expanded_.insert(expanded_.end(), {own.pose.position.x, own.pose.position.y});
    const double left = (*trees_[side])[node].left;
    const bool is_near = left < near_ * floor_.cells.at(own.pose.position);
    const std::size_t round = rounds_[side]++;
    if (is_near || round % nodes_per_far_shot == 0) {
      if (side == 1) {
        shoot(side, own, {roots_[0][0], Tree::none, floor_.gear}, left);
      } else {
        shoot_at_goals(own, left, is_near, round);
      }
      near_misses_ += is_near ? 1 : 0;
    }
    if (expansions_ < last_expansion_ && trees_[1]) shoot_at_other_tree(side, own, round);
  }

  /// Shoots at the cheapest few goals. Ranking many goals by their true curves is slow, so most
  /// nodes rank them by `guess`, and try only the best.
  void shoot_at_goals(const End& own, double left, bool is_near, std::size_t round) {
    const std::span<const Pose> goals = roots_[1];
    if (goals.size() == 1) return shoot(0, own, {goals[0]}, left);
    const bool is_thorough = round == 0 || (is_near && near_misses_ % 4 == 0);
    const ShortestCurves& steering = floor_.steering;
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
    for (std::size_t i = 0; i < count && expansions_ < last_expansion_; ++i)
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
    shoot(side, own, end_at(1 - side, best.second),
          best.first * floor_.cells.at(own.pose.position));
  }

  /// Makes the route, if the curve between two ends is free and costs not much more than expected.
  void shoot(std::size_t side, const End& own, const End& other, double expected) {
    const End& from = side == 0 ? own : other;
    const End& to = side == 0 ? other : own;
    const ShortestCurves& steering = floor_.steering;
    const Curve curve = steering.connect(from.pose, to.pose, from.direction, to.direction);
    // The estimate knows nothing of headings, so whatever they add to the curve is allowed for.
    const double manoeuvre = steering.cost(curve, from.direction, to.direction) -
                             norm(to.pose.position - from.pose.position);
    const double near_cost =
        std::max(floor_.cells.at(from.pose.position), floor_.cells.at(to.pose.position));
    // The longer the search has run, the more expensive a shot it accepts.
    const double leniency = 1.05 + 1e-3 * static_cast<double>(expansions_);
    const double spent = cost_to(0, from) + cost_to(1, to);
    const double most = std::min(leniency * expected + (manoeuvre + 2 * square_) * near_cost,
                                 route_cost_ - spent - square_ / 8);
    const double cost = floor_.cost(from.pose, curve, from.direction, to.direction, most);
    if (cost == infinity || !floor_.is_free(from.pose, curve)) return;
    route_cost_ = spent + cost;

    Route& route = route_.emplace(Route{{}, to.pose});
    if (from.node != Tree::none) trees_[0]->add_route(from.node, route.segments);
    route.segments.insert(route.segments.end(), curve.begin(), curve.end());
    if (to.node != Tree::none)
      route.goal = (*trees_[1])[trees_[1]->add_route(to.node, route.segments)].pose;
    last_expansion_ = std::min(last_expansion_, expansions_ + patience_for(route, curve));
  }

  double cost_to(std::size_t side, const End& end) const {
    return end.node != Tree::none ? (*trees_[side])[end.node].cost : 0;
  }

  /// Returns how many more expansions it is worth to be rid of a route's penalties, and of a loop
  /// in its shot. That is about as many as would cover a detour of the same cost.
  std::size_t patience_for(const Route& route, const Curve& shot) const {
    double excess = floor_.steering.cost(route.segments, floor_.gear) -
                    ShortestCurves(floor_.chassis).cost(route.segments);
    for (const Segment& arc : shot)
      excess += std::abs(arc.turn) > 1.5 * std::numbers::pi ? std::abs(arc.length) : 0;
    return static_cast<std::size_t>(std::min(std::pow(excess / square_, 2) / 4, 2e4));
  }

  Floor& floor_;
  Workspace& workspace_;
  double weight_;
  const MoreGoals& more_goals_;
  /// In these five arrays, index 0 is the tree from the start, and 1 the tree from the goals.
  std::array<std::vector<Pose>, 2> roots_;
  std::array<std::optional<Tree>, 2> trees_;
  std::array<int, 2> refinements_{};
  std::array<std::size_t, 2> rounds_{};
  std::array<Front, 2> fronts_{};
  /// This is the side of a square of the coarse grid.
  double square_;
  /// Within this distance of its target, every node takes a shot.
  double near_;
  std::size_t expansions_ = 0;
  int near_misses_ = 0;
  std::vector<double> expanded_;
  /// A tree has stalled after this many expansions without coming nearer.
  std::size_t stall_limit_ = 200;
  /// The next dead end makes its squares this much dearer.
  float toll_ = 0;
  /// This is the best route so far. The search goes on for a better one up to an expansion.
  std::optional<Route> route_;
  double route_cost_ = infinity;
  std::size_t last_expansion_ = SIZE_MAX;
};

}  // namespace

std::optional<Route> find_route(Floor& floor, Workspace& workspace, double weight,
                                const Pose& start, std::vector<Pose> goals,
                                const MoreGoals& more_goals) {
  return RouteSearch(floor, workspace, weight, start, std::move(goals), more_goals).run();
}

}  // namespace vernier::hybrid_astar
