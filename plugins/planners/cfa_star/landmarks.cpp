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

bool Landmarks::lower_from_neighbours(const ComponentGraph& graph, ComponentId component) {
  std::array<float, count>& own = costs_[component].to;
  std::array<float, count> least = own;
  for (const Link& link : graph.links(component)) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i)
      least[i] = std::min(least[i], costs_[link.to].to[i] + link.cost);
  }
  // A smaller fall may be only rounding, and would spread over the whole map.
  constexpr float surely_lower = 1 - 1e-6F;
  int fallen = 0;
  for (std::size_t i = 0; i < count; ++i) fallen += least[i] < surely_lower * own[i] ? 1 : 0;
  if (fallen > 0) own = least;
  return fallen > 0;
}

// Ids are mostly in row order, so sweeping them up and down in turn carries a cost a long way.
bool Landmarks::repair(const ComponentGraph& graph, std::span<const ComponentId> added) {
  is_fresh_ = false;
  costs_.resize(graph.size());
  std::vector<std::uint8_t> is_queued(graph.size());
  auto lowest = static_cast<std::ptrdiff_t>(graph.size());
  std::ptrdiff_t highest = -1;
  std::size_t queued = 0;
  const auto enqueue = [&](ComponentId component) {
    queued += 1 - std::exchange(is_queued[component], 1);
    lowest = std::min<std::ptrdiff_t>(lowest, component);
    highest = std::max<std::ptrdiff_t>(highest, component);
  };
  for (const ComponentId component : added) {
    costs_[component] = {};
    enqueue(component);
  }
  constexpr int most_sweeps = 64;
  auto visits_left = static_cast<std::ptrdiff_t>(8 * graph.size());
  for (int sweep = 0; queued > 0; ++sweep) {
    if (sweep == most_sweeps || visits_left < 0) return false;
    const std::ptrdiff_t step = sweep % 2 == 0 ? 1 : -1;
    for (std::ptrdiff_t id = step > 0 ? lowest : highest; id >= lowest && id <= highest;
         id += step) {
      if (is_queued[id] == 0) continue;
      is_queued[id] = 0;
      --queued;
      --visits_left;
      const auto component = static_cast<ComponentId>(id);
      if (!lower_from_neighbours(graph, component)) continue;
      for (const Link& link : graph.links(component)) enqueue(link.to);
    }
  }
  return true;
}

}  // namespace vernier::cfa_star
