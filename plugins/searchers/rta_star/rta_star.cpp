#include "rta_star.hpp"

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

namespace vernier::rta_star {
namespace {

constexpr double dead_end = std::numeric_limits<double>::infinity();
constexpr std::uint64_t expansions_between_checks = 1024;

/// Learned values must rise on each lap of a loop, also when its edges cost nothing.
double step_cost(double cost, double estimate) {
  constexpr double least_rise = 1e-3;
  return cost > 0 ? cost : least_rise * (1 + estimate);
}

}  // namespace

bool RtaStar::Passage::admit(Node first_move) {
  if (first_moves[0] == first_move || first_moves[1] != no_node) return false;
  first_moves[first_moves[0] == no_node ? 0 : 1] = first_move;
  return true;
}

void RtaStar::forget() noexcept {
  learned_.clear();
  random_.reset();
}

std::uint64_t RtaStar::take_expansions() { return std::exchange(expansions_, 0); }

std::optional<Node> RtaStar::next_move(Graph& graph, Node current, Node goal, Context context) {
  if (!random_) random_.emplace(context.seed());
  open_first_moves(graph, current, goal);
  const auto best = best_path(graph, goal, no_node, context);
  if (!best) return std::nullopt;
  const auto second_best = best_path(graph, goal, best->first_move, context);
  learned_[current] = second_best ? second_best->f : dead_end;
  return best->first_move;
}

bool RtaStar::is_worse(const Tip& a, const Tip& b) {
  return std::tie(a.f, a.lot, b.depth, a.node) > std::tie(b.f, b.lot, a.depth, b.node);
}

void RtaStar::open_first_moves(Graph& graph, Node current, Node goal) {
  open_.clear();
  passages_.clear();
  direct_ = {{current, 0}};
  ++expansions_;
  for (const Edge& edge : graph.successors(current)) {
    if (edge.to == current) continue;
    double& least = direct_.try_emplace(edge.to, edge.cost).first->second;
    least = std::min(least, edge.cost);
    open({.lot = (*random_)(), .first_move = edge.to}, edge, goal);
  }
}

void RtaStar::open(const Tip& from, const Edge& edge, Node goal) {
  const auto learned = learned_.find(edge.to);
  const bool is_known = learned != learned_.end();
  const double h = is_known ? learned->second : edge.estimate;
  if (h == dead_end) return;

  Tip tip = from;
  tip.node = edge.to;
  tip.g += is_known ? step_cost(edge.cost, h) : edge.cost;
  tip.f = std::max(from.f, tip.g + h);
  tip.is_final = ++tip.depth == depth_ || is_known || edge.to == goal;
  open_.push_back(tip);
  std::push_heap(open_.begin(), open_.end(), is_worse);
}

std::optional<RtaStar::Tip> RtaStar::best_path(Graph& graph, Node goal, Node excluded_move,
                                               Context context) {
  while (!open_.empty()) {
    std::pop_heap(open_.begin(), open_.end(), is_worse);
    const Tip tip = open_.back();
    open_.pop_back();
    if (tip.first_move == excluded_move) continue;
    if (tip.is_final) return tip;
    if (!passages_[tip.node].admit(tip.first_move)) continue;

    if (++expansions_ % expansions_between_checks == 0) context.throw_if_stopped();
    const std::span<const Edge> edges = graph.successors(tip.node);
    if (edges.empty()) return tip;
    for (const Edge& edge : edges) {
      const auto direct = direct_.find(edge.to);
      if (direct == direct_.end() || tip.g + edge.cost < direct->second) open(tip, edge, goal);
    }
  }
  return std::nullopt;
}

}  // namespace vernier::rta_star
