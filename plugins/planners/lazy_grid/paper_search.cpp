#include "planners/lazy_grid/paper_search.hpp"

#include <bit>
#include <set>

#include "planners/lazy_grid/path_tree.hpp"

namespace vernier::lazy_grid {
namespace {

class PaperSearch {
 public:
  PaperSearch(Problem& problem, std::size_t planes)
      : problem_(problem), planes_(problem, planes), nodes_(problem.start.size()) {
    for (const Coordinates& end : {planes_.start, planes_.goal})
      verdicts_[know(end)] = Verdict::free;
  }

  /// This is the paper's global planner.
  std::optional<Path> run() {
    std::optional<Path> path = plan_locally();
    for (; !path && planes_.refine(); path = plan_locally())
      problem_.context.count("refinements", 1);
    if (problem_.drawable()) draw();
    return path;
  }

 private:
  enum class Verdict : std::uint8_t { unknown, asked, free, blocked };
  using Candidate = std::vector<Coordinates>;

  NodeId know(CoordinateView node) {
    const NodeId id = nodes_.find_or_add(node);
    verdicts_.resize(nodes_.size());
    return id;
  }

  std::optional<Path> plan_locally() {
    PathTree tree(planes_, problem_);
    for (const NodeId node : blocked_nodes_) tree.delete_node(nodes_[node]);
    for (const auto& [a, b] : blocked_edges_) tree.delete_edge(nodes_[a], nodes_[b]);
    for (Candidate path = tree.candidate(); !path.empty(); path = tree.candidate()) {
      if (const auto node = check_nodes(path)) {
        tree.delete_node(path[*node]);
        continue;
      }
      const Path states = states_of(path);
      std::optional<std::size_t> edge = check_edges(path);
      if (!edge) edge = prove_edges(path, states);
      if (!edge) return finish(path, states);
      tree.delete_edge(path[*edge], path[*edge + 1]);
      blocked_edges_.emplace_back(know(path[*edge]), know(path[*edge + 1]));
    }
    return std::nullopt;
  }

  /// Returns the index of a blocked node. It prefers a node that is known to be blocked, and
  /// otherwise checks the nodes in order. No node is ever checked twice.
  std::optional<std::size_t> find_blocked(const std::vector<NodeId>& nodes) {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (verdicts_[nodes[i]] == Verdict::blocked) return i;
    }
    std::vector<std::size_t> asked;
    std::vector<double> values;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (verdicts_[nodes[i]] != Verdict::unknown) continue;
      verdicts_[nodes[i]] = Verdict::asked;
      asked.push_back(i);
      planes_.append_state(nodes_[nodes[i]], values);
    }
    const std::size_t first = asked.empty() ? 0 : problem_.first_blocked(values);
    for (std::size_t i = 0; i < asked.size(); ++i) {
      verdicts_[nodes[asked[i]]] = i < first ? Verdict::free : Verdict::unknown;
    }
    if (first == asked.size()) return std::nullopt;
    verdicts_[nodes[asked[first]]] = Verdict::blocked;
    blocked_nodes_.push_back(nodes[asked[first]]);
    return asked[first];
  }

  /// Checks the path's nodes from both ends in turn, towards the middle.
  std::optional<std::size_t> check_nodes(const Candidate& path) {
    const auto position = [&](std::size_t turn) {
      return turn % 2 == 0 ? turn / 2 : path.size() - 1 - turn / 2;
    };
    std::vector<NodeId> nodes;
    nodes.reserve(path.size());
    for (std::size_t turn = 0; turn < path.size(); ++turn)
      nodes.push_back(know(path[position(turn)]));
    const auto turn = find_blocked(nodes);
    return turn ? std::optional(position(*turn)) : std::nullopt;
  }

  /// Checks all edges at a coarse spacing, and halves the spacing until every node is checked.
  std::optional<std::size_t> check_edges(const Candidate& path) {
    std::vector<std::int32_t> steps{1};
    for (std::size_t i = 1; i < path.size(); ++i)
      steps.push_back(planes_.steps(path[i - 1], path[i]));
    const auto longest = static_cast<std::uint32_t>(std::ranges::max(steps));
    Coordinates node;
    for (auto spacing = static_cast<std::int32_t>(std::bit_floor(longest)); spacing > 0;
         spacing /= 2) {
      std::vector<NodeId> nodes;
      std::vector<std::size_t> edges;
      for (std::size_t i = 1; i < path.size(); ++i) {
        for (std::int32_t step = spacing; step < steps[i]; step += 2 * spacing) {
          planes_.covered(path[i - 1], path[i], step, node);
          nodes.push_back(know(node));
          edges.push_back(i - 1);
        }
      }
      if (const auto blocked = find_blocked(nodes)) return edges[*blocked];
    }
    return std::nullopt;
  }

  std::optional<std::size_t> prove_edges(const Candidate& path, const Path& states) {
    for (std::size_t i = 0; i + 1 < path.size(); ++i) {
      const std::pair edge{know(path[i]), know(path[i + 1])};
      if (!proved_edges_.contains(edge) && !problem_.prove(states[i], states[i + 1])) return i;
      proved_edges_.insert(edge);
    }
    return std::nullopt;
  }

  Path states_of(const Candidate& path) const {
    Path states;
    for (const Coordinates& node : path) {
      State state;
      planes_.append_state(node, state);
      states.add(states.empty() ? state : problem_.space.unwrap(state, states.back()));
    }
    return states;
  }

  Path finish(const Candidate& path, const Path& states) const {
    std::int32_t covered = -1;
    for (std::size_t i = 1; i < path.size(); ++i) covered += planes_.steps(path[i - 1], path[i]);
    problem_.context.count("checks_on_path", std::max(covered, 0));
    return states;
  }

  void draw() const {
    std::vector<double> lines;
    const Axis& x = planes_.axes[0];
    const Axis& y = planes_.axes[1];
    for (const std::int32_t i : x.enabled) {
      lines.insert(lines.end(), {x.values[i], y.values.front(), x.values[i], y.values.back()});
    }
    for (const std::int32_t i : y.enabled) {
      lines.insert(lines.end(), {x.values.front(), y.values[i], x.values.back(), y.values[i]});
    }
    problem_.context.trace("enabled planes", TraceShape::lines, lines);
    std::vector<double> points;
    for (const NodeId node : blocked_nodes_) planes_.append_state(nodes_[node], points);
    problem_.context.trace("colliding nodes", TraceShape::points, points);
  }

  Problem& problem_;
  Planes planes_;
  /// Holds the nodes of G that have been on a candidate path.
  NodeTable nodes_;
  std::vector<Verdict> verdicts_;
  std::vector<NodeId> blocked_nodes_;
  std::vector<std::pair<NodeId, NodeId>> blocked_edges_;
  std::set<std::pair<NodeId, NodeId>> proved_edges_;
};

}  // namespace

std::optional<Path> paper_search(Problem& problem, std::size_t planes) {
  return PaperSearch(problem, planes).run();
}

}  // namespace vernier::lazy_grid
