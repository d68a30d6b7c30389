#include "planners/cfa_star/landmarks.hpp"

#include <utility>

namespace vernier::cfa_star {
namespace {

/// Runs Dijkstra's algorithm from one source to every reachable node. It reuses its memory.
class Dijkstra {
 public:
  Dijkstra(const ComponentGraph& graph, Context context)
      : graph_(graph), context_(context), costs_(graph.size(), blocked) {}

  /// Returns the nodes that are reachable from `source`, cheapest first.
  [[gnu::flatten]] const std::vector<ComponentId>& from(ComponentId source) {
    for (const ComponentId component : reached_) costs_[component] = blocked;
    reached_.clear();
    open_.reset(0, 8.0 * graph_.links(source).front().cost);
    costs_[source] = 0;
    open_.push({0, source});
    while (!open_.empty()) {
      const auto [so_far, component] = open_.pop();
      if (so_far > costs_[component]) continue;
      if (++steps_ % 4096 == 0) context_.throw_if_stopped();
      reached_.push_back(component);
      for (const Link& link : graph_.links(component)) {
        const double cost = so_far + link.cost;
        if (cost >= costs_[link.to]) continue;
        costs_[link.to] = cost;
        open_.push({cost, link.to});
      }
    }
    return reached_;
  }
  float cost(ComponentId component) const {
    return static_cast<float>(
        std::min<double>(costs_[component], std::numeric_limits<float>::max()));
  }

 private:
  const ComponentGraph& graph_;
  Context context_;
  std::vector<double> costs_;
  std::vector<ComponentId> reached_;
  search::BucketQueue<ComponentId> open_;
  std::size_t steps_ = 0;
};

}  // namespace

Landmarks::Landmarks(const ComponentGraph& graph, Context context) : costs_(graph.size()) {
  Dijkstra dijkstra(graph, context);
  std::vector<float> to_nearest(graph.size(), blocked);
  for (ComponentId seed = 0; seed < graph.size(); ++seed) {
    if (to_nearest[seed] < blocked || graph.links(seed).empty()) continue;
    ComponentId landmark = seed;
    for (std::size_t i = 0; i < count; ++i) {
      float farthest = 0;
      for (const ComponentId component : dijkstra.from(landmark)) {
        costs_[component].to[i] = dijkstra.cost(component);
        to_nearest[component] = std::min(to_nearest[component], dijkstra.cost(component));
        if (to_nearest[component] <= farthest) continue;
        farthest = to_nearest[component];
        landmark = component;
      }
    }
  }
}

bool Landmarks::lower(ComponentId component, ComponentId from, float cost) {
  std::array<float, count>& own = costs_[component].to;
  std::array<float, count> least;
  // A smaller fall may be only rounding, and would spread over the whole map.
  constexpr float surely_lower = 1 - 1e-6F;
  int fallen = 0;
  for (std::size_t i = 0; i < count; ++i) least[i] = std::min(own[i], costs_[from].to[i] + cost);
  for (std::size_t i = 0; i < count; ++i) fallen += least[i] < surely_lower * own[i] ? 1 : 0;
  if (fallen > 0) own = least;
  return fallen > 0;
}

// This is Bellman and Ford's algorithm, in waves from the new nodes.
bool Landmarks::repair(const ComponentGraph& graph, std::span<const ComponentId> added) {
  is_fresh_ = false;
  costs_.resize(graph.size());
  std::vector<std::uint8_t> is_queued(graph.size());
  std::vector<ComponentId> queue;
  const auto enqueue = [&](ComponentId component) {
    if (std::exchange(is_queued[component], 1) == 0) queue.push_back(component);
  };
  for (const ComponentId component : added) costs_[component] = {};
  for (const ComponentId component : added) {
    for (const Link& link : graph.links(component)) lower(component, link.to, link.cost);
  }
  std::for_each(added.rbegin(), added.rend(), enqueue);
  for (std::size_t next = 0; next < queue.size(); ++next) {
    if (next > 4 * graph.size()) return false;
    const ComponentId component = queue[next];
    is_queued[component] = 0;
    for (const Link& link : graph.links(component)) {
      if (lower(link.to, component, link.cost)) enqueue(link.to);
    }
  }
  return true;
}

}  // namespace vernier::cfa_star
