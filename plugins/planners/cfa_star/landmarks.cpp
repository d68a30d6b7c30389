#include "planners/cfa_star/landmarks.hpp"

namespace vernier::cfa_star {
namespace {

/// Dijkstra's algorithm from one source to every node that it can reach. It reuses its memory.
class Dijkstra {
 public:
  Dijkstra(const ComponentGraph& graph, Context context)
      : graph_(graph), context_(context), costs_(graph.size(), blocked) {}

  /// The nodes that are reachable from `source`, cheapest first.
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

}  // namespace vernier::cfa_star
