#include "planners/lazy_grid/ray_search.hpp"

#include <bit>

#include "planners/lazy_grid/forest.hpp"
#include "planners/lazy_grid/ray_aimer.hpp"

namespace vernier::lazy_grid {
namespace {

/// A batch has as many states as the checker's vectors hold.
constexpr std::int32_t batch = 16;
/// A joint's range is 256 full strides long, and a cell of the frontier is 16 strides wide.
constexpr std::int32_t strides_per_range = 256;
constexpr std::int32_t strides_per_cell = 16;
constexpr std::size_t cuts_before_caution = 8;
constexpr std::size_t expansions_per_goal = 128;
/// A node's stride is halved after so many moves in a row that get nowhere.
constexpr std::uint32_t failures_per_halving = 6;
/// A ray that is blocked within this many steps is not worth a node, unless others have failed.
constexpr std::int32_t stub_length = 2;
/// A node stops using the screen after these failures, and all nodes after these expansions.
constexpr std::uint32_t failures_on_screen = 2 * failures_per_halving;
constexpr std::size_t expansions_on_screen = 8192;
/// No search lasts long enough to try every neighbour in more joints than this.
constexpr std::size_t most_counted_joints = 19;

class RaySearch {
 public:
  RaySearch(Problem& problem, const Lattice& lattice, std::size_t planes)
      : problem_(problem),
        lattice_(lattice),
        dimension_(problem.start.size()),
        stride_(std::max(1, static_cast<std::int32_t>(planes + 1) / strides_per_range)),
        random_(problem.context.seed()),
        aimer_(problem, lattice, random_),
        forest_(problem, lattice, strides_per_cell * stride_),
        move_(dimension_) {
    for (std::size_t j = 0; j < std::min(dimension_, most_counted_joints); ++j) neighbours_ *= 3;
  }

  std::optional<Path> run() {
    join(0, 1);
    for (const NodeId end : {0, 1}) forest_[end].is_suspect = !path_ && is_suspect(end);
    draw_goals();
    while (!path_) {
      const NodeId node = forest_.less_spread_frontier().next(2 * neighbours_);
      if (node == no_node && !has_more_goals()) break;
      if (node != no_node) grow(node);
      if (node == no_node || problem_.expansions % expansions_per_goal == 0) draw_goals();
    }
    if (problem_.context.tracing()) draw();
    return std::move(path_);
  }

 private:
  bool is_suspect(NodeId node) {
    return problem_.screen != nullptr &&
           problem_.find_suspect(forest_.state(node), Screen::Find::any) == 0;
  }

  /// Returns the index of a state in `samples_` that counts as blocked, or their number if none.
  std::size_t find_blocked(Screen::Find which) {
    return uses_screen_ ? problem_.find_suspect(samples_, which) : problem_.first_blocked(samples_);
  }

  bool has_more_goals() const {
    return problem_.goals != nullptr && !problem_.goals->ends_at(goal_count_);
  }

  void draw_goals() {
    if (path_ || !has_more_goals()) return;
    problem_.keep_time();
    // A goal is tried only once.
    uses_screen_ = false;
    const Path goals = problem_.goals->draw(goal_count_, problem_.context);
    goal_count_ += goals.size();
    for (std::size_t i = 0; i < goals.size() && !path_; ++i) add_goal(goals[i]);
  }

  void add_goal(StateView goal) {
    const Coordinates place = lattice_.nearest_node(goal);
    const NodeId known = forest_.find(place);
    if (known == no_node) {
      const NodeId root = forest_.add_goal(place, goal);
      forest_[root].is_suspect = is_suspect(root);
      join(root, forest_.nearest_opposite(root));
    } else if (forest_[known].tree == 0 && is_clear(forest_.state(known), goal)) {
      follow(forest_.route(known, no_node));
      if (path_ && !extend(*path_, goal)) path_.reset();
    }
  }

  /// Returns a root of the other tree.
  NodeId home_of(NodeId node) {
    const std::vector<NodeId>& goals = forest_.goals();
    if (forest_[node].tree == 1) return 0;
    return goals.size() == 1 ? goals.front() : goals[random_() % goals.size()];
  }

  void aim_ray(NodeId node) {
    const int halvings = static_cast<int>(forest_[node].failures / failures_per_halving %
                                          std::bit_width(std::uint32_t(stride_)));
    const NodeId home = home_of(node);
    aimer_.aim({forest_.place(node), forest_.place(home), forest_.state(node), forest_.state(home)},
               stride_ >> halvings, std::ldexp(1.0, -halvings), move_);
  }

  void aim_at_neighbour(std::uint32_t number) {
    for (std::size_t j = 0; j < dimension_; ++j, number /= 3) {
      move_[j] = number % 3 == 2 ? -1 : static_cast<std::int32_t>(number % 3);
    }
  }

  void grow(NodeId node) {
    ++problem_.expansions;
    problem_.keep_time();
    const std::uint32_t turn = forest_[node].tries++;
    const bool is_ray = turn < neighbours_;
    uses_screen_ = is_ray && !forest_[node].is_suspect &&
                   forest_[node].failures < failures_on_screen &&
                   problem_.expansions <= expansions_on_screen;
    if (is_ray) {
      aim_ray(node);
    } else {
      aim_at_neighbour(turn - neighbours_);
    }
    // A move may be no move at all, and a step to a node of the same tree gains nothing.
    lattice_.advance(forest_.place(node), move_, 1, end_);
    const NodeId next = forest_.find(end_);
    if (next == node || (!is_ray && next != no_node && forest_[next].tree == forest_[node].tree)) {
      return;
    }

    const std::int32_t most = is_ray ? batch : 1;
    const bool moved =
        problem_.constraint != nullptr ? cast_projected(node, most) : cast(node, most);
    forest_[node].failures = moved ? 0 : forest_[node].failures + 1;
    if (!moved) return;
    if (const NodeId known = forest_.find(end_); known != no_node) {
      if (forest_[known].tree != forest_[node].tree) join(node, known);
      return;
    }
    const bool cautious = cuts_ >= cuts_before_caution;
    if (cautious && !prove(forest_.state(node), samples_)) return;
    const NodeId child = forest_.add(end_, samples_, node, cautious);
    forest_[child].is_suspect = !uses_screen_ && is_suspect(child);
    // A node among others of its tree seldom sees what they could not.
    if (forest_[child].is_landmark || child % 4 == 0) join(child, forest_.nearest_opposite(child));
  }

  /// Repeats the move for as long as the nodes that it lands on are free. Unless it gets nowhere,
  /// it leaves the last of those in `end_`, and its state in `samples_`.
  bool cast(NodeId node, std::int32_t most) {
    const std::int32_t count = lattice_.room(forest_.place(node), move_, most);
    samples_.resize(count * dimension_);
    lattice_.write_ray(forest_.place(node), move_, samples_);
    const std::int32_t length =
        count == 0 ? 0 : static_cast<std::int32_t>(find_blocked(Screen::Find::first));
    const bool is_stub = length < count && length <= stub_length;
    if (length == 0 || (is_stub && forest_[node].failures < failures_per_halving)) return false;
    lattice_.advance(forest_.place(node), move_, length, end_);
    samples_.resize(dimension_);
    lattice_.write_state(end_, samples_.data());
    return true;
  }

  /// Works like `cast`, but each step begins at the projection of the step before it.
  bool cast_projected(NodeId node, std::int32_t most) {
    State state(forest_.state(node).begin(), forest_.state(node).end());
    samples_.clear();
    for (std::int32_t i = 0; i < most; ++i) {
      lattice_.displace(move_, state);
      if (!problem_.constraint->project(state, problem_.context)) break;
      samples_.insert(samples_.end(), state.begin(), state.end());
    }
    const std::size_t length = samples_.empty() ? 0 : find_blocked(Screen::Find::first);
    if (length == 0) return false;
    std::copy_n(&samples_[(length - 1) * dimension_], dimension_, state.begin());
    samples_ = std::move(state);
    end_ = lattice_.nearest_node(samples_);
    return true;
  }

  bool prove(StateView from, StateView to) {
    const std::optional<Path> motion = problem_.motion(from, to);
    return motion && problem_.prove(*motion);
  }

  /// Tests one batch of samples, from coarse to fine. This spares most blocked motions a proof.
  bool looks_clear(const Path& motion) {
    constexpr std::array<int, batch> order{8, 4, 12, 2, 14, 6, 10, 1, 15, 3, 13, 5, 11, 7, 9, 0};
    samples_.resize(batch * dimension_);
    for (std::size_t i = 0; i < order.size(); ++i)
      paths::write_state_at(motion, (order[i] + 0.5) / batch, &samples_[i * dimension_]);
    return find_blocked(Screen::Find::any) == order.size();
  }

  bool is_clear(StateView from, StateView to) {
    const std::optional<Path> motion = problem_.motion(from, to);
    return motion && looks_clear(*motion) && problem_.prove(*motion);
  }

  /// Adds a motion that is known to be clear.
  bool extend(Path& path, StateView to) const {
    const std::optional<Path> motion = problem_.motion(path.back(), to);
    if (motion) paths::append(path, *motion);
    return motion.has_value();
  }

  /// Makes the path, if two nodes of different trees see each other and the route holds.
  void join(NodeId a, NodeId b) {
    if (is_clear(forest_.state(a), forest_.state(b))) follow(forest_.route(a, b));
  }

  void follow(const std::vector<NodeId>& route) {
    Path path;
    path.add(problem_.start);
    for (std::size_t at = 0, next = 0; at + 1 < route.size(); at = next) {
      next = route.size() - 1;
      while (next > at + 1 && !is_clear(path.back(), forest_.state(route[next]))) --next;
      const NodeId lower = forest_[route[at]].tree == 0 ? route[next] : route[at];
      const bool in_one_tree = forest_[route[at]].tree == forest_[route[next]].tree;
      if (next == at + 1 && in_one_tree && !prove_edge_above(lower)) return cut(lower);
      if (!extend(path, forest_.state(route[next]))) return;
    }
    path_ = std::move(path);
  }

  bool prove_edge_above(NodeId node) {
    Forest::Node& lower = forest_[node];
    lower.proved = lower.proved || prove(forest_.state(lower.parent), forest_.state(node));
    return lower.proved;
  }

  /// Replants the forest without a subtree. The other nodes get their moves back, since those that
  /// led into the subtree are needed again.
  void cut(NodeId top) {
    const bool cautious = ++cuts_ >= cuts_before_caution;
    Forest rest(problem_, lattice_, strides_per_cell * stride_);
    std::vector<NodeId> renamed{0, 1};
    for (NodeId node = 2; node < forest_.size(); ++node) {
      problem_.keep_time();
      if (forest_[node].parent == no_node) {
        renamed.push_back(rest.add_goal(forest_.place(node), forest_.state(node)));
        continue;
      }
      const NodeId parent = renamed[forest_[node].parent];
      const bool kept = node != top && parent != no_node && (!cautious || prove_edge_above(node));
      renamed.push_back(
          kept ? rest.add(forest_.place(node), forest_.state(node), parent, forest_[node].proved)
               : no_node);
    }
    for (NodeId node = 0; node < forest_.size(); ++node) {
      if (renamed[node] != no_node) rest[renamed[node]].is_suspect = forest_[node].is_suspect;
    }
    forest_ = std::move(rest);
  }

  void draw() {
    std::array<std::vector<double>, 2> lines;
    for (NodeId node = 2; node < forest_.size(); ++node) {
      if (forest_[node].parent == no_node) continue;
      for (const NodeId end : {forest_[node].parent, node}) {
        for (const double x : forest_.state(end)) lines[forest_[node].tree].push_back(x);
      }
    }
    problem_.context.trace("start tree", TraceShape::motions, lines[0]);
    problem_.context.trace("goal tree", TraceShape::motions, lines[1]);
  }

  Problem& problem_;
  const Lattice& lattice_;
  std::size_t dimension_;
  /// A full stride is this many planes long.
  std::int32_t stride_;
  /// This is 3^d, which counts the node itself.
  std::uint32_t neighbours_ = 1;
  base::QuickRandom random_;
  RayAimer aimer_;
  Forest forest_;
  std::size_t cuts_ = 0;
  /// This applies to the present move. It starts false, so that a straight path is never missed.
  bool uses_screen_ = false;
  /// This many goals have been drawn from the set.
  std::size_t goal_count_ = 1;
  std::optional<Path> path_;
  Coordinates move_;
  Coordinates end_;
  std::vector<double> samples_;
};

}  // namespace

std::optional<Path> ray_search(Problem& problem, std::size_t planes) {
  const Lattice lattice(problem, planes);
  if (lattice.goal() != Coordinates(problem.start.size())) {
    return RaySearch(problem, lattice, planes).run();
  }
  // The grid cannot tell the ends apart, but one with half the spacing may.
  if (!problem.prove(problem.start, problem.goal)) {
    constexpr std::size_t most_planes = 1 << 24;
    return planes < most_planes ? ray_search(problem, 2 * planes) : std::nullopt;
  }
  Path path;
  path.add(problem.start);
  path.add(problem.goal);
  return path;
}

}  // namespace vernier::lazy_grid
