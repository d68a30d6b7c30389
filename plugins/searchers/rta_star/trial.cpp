#include "trial.hpp"

#include <queue>
#include <unordered_map>
#include <unordered_set>

namespace vernier::rta_star {
namespace {

constexpr int moves_between_checks = 64;

/// A Walk is the graph as the agent walks it. The last move of the route can always be taken back,
/// so that one-way edges cannot trap the agent.
class Walk final : public Graph {
 public:
  Walk(Graph& graph, Node start) : graph_(graph), route_{start}, places_{{start, 0}} {}

  std::uint64_t node_count() const override { return graph_.node_count(); }
  double estimate(Node node) override { return graph_.estimate(node); }

  std::span<const Edge> successors(Node node) override {
    const std::span<const Edge> edges = graph_.successors(node);
    if (node != here() || route_.size() == 1) return edges;
    const Node previous = route_[route_.size() - 2];
    edges_.assign(edges.begin(), edges.end());
    edges_.push_back({previous, costs_.back(), graph_.estimate(previous)});
    return edges_;
  }

  Node here() const { return route_.back(); }
  const std::vector<Node>& route() const { return route_; }

  void move_to(Node next) {
    const auto [place, is_new] = places_.try_emplace(next, route_.size());
    if (is_new) {
      costs_.push_back(cost_to(next));
      route_.push_back(next);
    }
    while (route_.size() > place->second + 1) {
      places_.erase(route_.back());
      route_.pop_back();
      costs_.pop_back();
    }
  }

 private:
  double cost_to(Node next) {
    for (const Edge& edge : graph_.successors(here())) {
      if (edge.to == next) return edge.cost;
    }
    return 0;
  }

  Graph& graph_;
  std::vector<Node> route_;
  std::vector<double> costs_;
  std::unordered_map<Node, std::size_t> places_;
  std::vector<Edge> edges_;
};

/// RTA* alone would circle for ever in search of a goal that is cut off. This flood from the start
/// runs beside it, a few nodes for each move, until it finds the goal or runs dry.
class Flood {
 public:
  Flood(Graph& graph, Node start, Node goal) : graph_(graph), goal_(goal), reached_{start} {
    waiting_.push(start);
  }

  bool may_reach_goal() {
    constexpr int nodes_for_each_move = 4;
    for (int i = 0; i < nodes_for_each_move && !reached_.contains(goal_); ++i) {
      if (waiting_.empty()) return false;
      for (const Edge& edge : graph_.successors(waiting_.front())) {
        if (reached_.insert(edge.to).second) waiting_.push(edge.to);
      }
      waiting_.pop();
    }
    return true;
  }

 private:
  Graph& graph_;
  Node goal_;
  std::unordered_set<Node> reached_;
  std::queue<Node> waiting_;
};

}  // namespace

std::optional<std::vector<Node>> run_trial(RtaStar& agent, Graph& graph, Node start, Node goal,
                                           Context context) {
  agent.forget();
  Walk walk(graph, start);
  Flood flood(graph, start, goal);
  std::uint64_t moves = 0;
  while (walk.here() != goal && flood.may_reach_goal()) {
    if (moves++ % moves_between_checks == 0) context.throw_if_stopped();
    const auto next = agent.next_move(walk, walk.here(), goal, context);
    if (!next) break;
    walk.move_to(*next);
  }
  context.count("moves", moves);
  if (walk.here() == goal) return walk.route();
  context.explain("the goal is not connected to the start");
  return std::nullopt;
}

}  // namespace vernier::rta_star
