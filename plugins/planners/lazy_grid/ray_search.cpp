#include "planners/lazy_grid/ray_search.hpp"

#include <bit>

#include "planners/lazy_grid/forest.hpp"

namespace vernier::lazy_grid {
namespace {

/// As many states as the checker's vectors hold.
constexpr std::int32_t batch = 16;
/// A full stride is this share of a joint's range, and a cell of the frontier is so many strides.
constexpr std::int32_t strides_per_range = 256;
constexpr std::int32_t strides_per_cell = 12;
constexpr std::size_t cuts_before_caution = 8;
/// No search lives to try the neighbours in more joints than this, so they need not be counted.
constexpr std::size_t most_counted_joints = 19;

class RaySearch {
 public:
  RaySearch(Problem& problem, const Lattice& lattice, std::size_t planes)
      : problem_(problem),
        lattice_(lattice),
        dimension_(problem.start.size()),
        stride_(std::max(1, static_cast<std::int32_t>(planes + 1) / strides_per_range)),
        random_(problem.context.seed()),
        forest_(problem, lattice, strides_per_cell * stride_),
        move_(dimension_) {
    for (std::size_t j = 0; j < std::min(dimension_, most_counted_joints); ++j) neighbours_ *= 3;
  }

  std::optional<Path> run() {
    const std::function is_spent = [&](NodeId node) {
      return forest_[node].tries == 2 * neighbours_;
    };
    join(0, 1);
    while (!path_) {
      const NodeId node = forest_.frontier_of_smaller_tree().next(random_, is_spent);
      if (node == no_node) break;
      grow(node);
    }
    if (problem_.drawable()) draw();
    return std::move(path_);
  }

 private:
  /// A random slope of up to two strides in about half of the joints.
  void aim_ray(NodeId node) {
    const Forest::Node& from = forest_[node];
    const int halvings =
        static_cast<int>(from.failures / 4 % std::bit_width(std::uint32_t(stride_)));
    const std::int32_t stride = stride_ >> halvings;
    const bool homing = random_() % 4 == 0;
    const CoordinateView here = forest_.place(node);
    const CoordinateView target = forest_.place(1 - from.tree);
    constexpr std::array slopes{0, 0, 0, 0, 1, -1, 2, -2};
    for (std::size_t j = 0; j < dimension_; ++j) {
      move_[j] = stride * slopes[random_() % slopes.size()];
      if (homing && (move_[j] < 0) != (target[j] < here[j])) move_[j] = -move_[j];
    }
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

    const std::int32_t length = free_length(node, is_ray ? batch : 1);
    forest_[node].failures = length == 0 ? forest_[node].failures + 1 : 0;
    if (length == 0) return;
    lattice_.advance(forest_.place(node), move_, length, end_);
    if (const NodeId known = forest_.find(end_); known != no_node) {
      if (forest_[known].tree != forest_[node].tree) join(node, known);
      return;
    }
    samples_.resize(dimension_);
    lattice_.write_state(end_, samples_.data());
    const bool cautious = cuts_ >= cuts_before_caution;
    if (cautious && !prove(forest_.state(node), samples_)) return;
    const NodeId child = forest_.add(end_, samples_, node, cautious);
    join(child, forest_.nearest_opposite(child));
  }

  /// How many times the move can be made, as far as the nodes that it lands on show.
  std::int32_t free_length(NodeId node, std::int32_t most) {
    const std::int32_t count = lattice_.room(forest_.place(node), move_, most);
    samples_.resize(count * dimension_);
    for (std::int32_t i = 0; i < count; ++i) {
      lattice_.advance(forest_.place(node), move_, i + 1, end_);
      lattice_.write_state(end_, &samples_[i * dimension_]);
    }
    return count == 0 ? 0 : static_cast<std::int32_t>(problem_.first_blocked(samples_));
  }

  bool prove(StateView from, StateView to) {
    return problem_.prove(from, problem_.space.unwrap(to, from));
  }

  /// One batch of samples, from coarse to fine, which spares most blocked lines a proof.
  bool looks_clear(StateView from, StateView far_end) {
    constexpr std::array<int, batch> order{8, 4, 12, 2, 14, 6, 10, 1, 15, 3, 13, 5, 11, 7, 9, 0};
    const State to = problem_.space.unwrap(far_end, from);
    samples_.clear();
    for (const int place : order) {
      for (std::size_t j = 0; j < dimension_; ++j) {
        samples_.push_back(from[j] + (place + 0.5) / batch * (to[j] - from[j]));
      }
    }
    return problem_.first_blocked(samples_) == order.size();
  }

  bool is_clear(StateView from, StateView to) { return looks_clear(from, to) && prove(from, to); }

  /// Makes the path, if two nodes of different trees see each other and the route holds.
  void join(NodeId a, NodeId b) {
    if (!is_clear(forest_.state(a), forest_.state(b))) return;
    const std::vector<NodeId> route = forest_.route(a, b);
    Path path;
    path.add(problem_.start);
    for (std::size_t at = 0, next = 0; at + 1 < route.size(); at = next) {
      next = route.size() - 1;
      while (next > at + 1 && !is_clear(path.back(), forest_.state(route[next]))) --next;
      const NodeId lower = forest_[route[at]].tree == 0 ? route[next] : route[at];
      const bool in_one_tree = forest_[route[at]].tree == forest_[route[next]].tree;
      if (next == at + 1 && in_one_tree && !prove_edge_above(lower)) return cut(lower);
      path.add(problem_.space.unwrap(forest_.state(route[next]), path.back()));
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
      const NodeId parent = renamed[forest_[node].parent];
      const bool kept = node != top && parent != no_node && (!cautious || prove_edge_above(node));
      renamed.push_back(
          kept ? rest.add(forest_.place(node), forest_.state(node), parent, forest_[node].proved)
               : no_node);
    }
    forest_ = std::move(rest);
  }

  void draw() {
    std::array<std::vector<double>, 2> lines;
    for (NodeId node = 2; node < forest_.size(); ++node) {
      for (const NodeId end : {forest_[node].parent, node}) {
        for (const double x : forest_.state(end)) lines[forest_[node].tree].push_back(x);
      }
    }
    problem_.context.trace("start tree", TraceShape::lines, lines[0]);
    problem_.context.trace("goal tree", TraceShape::lines, lines[1]);
  }

  Problem& problem_;
  const Lattice& lattice_;
  std::size_t dimension_;
  /// In planes.
  std::int32_t stride_;
  /// 3^d, which counts the node itself.
  std::uint32_t neighbours_ = 1;
  std::mt19937_64 random_;
  Forest forest_;
  std::size_t cuts_ = 0;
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
