#include "planners/cfa_star/landmarks.hpp"

namespace vernier::cfa_star {
namespace {

/// Dijkstra's search of one whole part of the graph at a time.
class Flood {
 public:
  Flood(const PieceGraph& graph, Context context)
      : graph_(graph), context_(context), costs_(graph.size(), blocked) {}

  /// The pieces that are connected to `source`, cheapest first.
  [[gnu::flatten]] const std::vector<PieceId>& from(PieceId source) {
    for (const PieceId piece : reached_) costs_[piece] = blocked;
    reached_.clear();
    open_.reset(0, 8.0 * graph_.links(source).front().cost);
    costs_[source] = 0;
    open_.push({0, source});
    while (!open_.empty()) {
      const auto [so_far, piece] = open_.pop();
      if (so_far > costs_[piece]) continue;
      if (++steps_ % 4096 == 0) context_.throw_if_stopped();
      reached_.push_back(piece);
      for (const Link& link : graph_.links(piece)) {
        const double cost = so_far + link.cost;
        if (cost >= costs_[link.to]) continue;
        costs_[link.to] = cost;
        open_.push({cost, link.to});
      }
    }
    return reached_;
  }
  float cost(PieceId piece) const {
    return static_cast<float>(std::min<double>(costs_[piece], std::numeric_limits<float>::max()));
  }

 private:
  const PieceGraph& graph_;
  Context context_;
  std::vector<double> costs_;
  std::vector<PieceId> reached_;
  search::BucketQueue<PieceId> open_;
  std::size_t steps_ = 0;
};

}  // namespace

Landmarks::Landmarks(const PieceGraph& graph, Context context) : costs_(graph.size()) {
  Flood flood(graph, context);
  std::vector<float> to_nearest(graph.size(), blocked);
  for (PieceId seed = 0; seed < graph.size(); ++seed) {
    if (to_nearest[seed] < blocked || graph.links(seed).empty()) continue;
    PieceId landmark = seed;
    for (std::size_t i = 0; i < count; ++i) {
      float farthest = 0;
      for (const PieceId piece : flood.from(landmark)) {
        costs_[piece].to[i] = flood.cost(piece);
        to_nearest[piece] = std::min(to_nearest[piece], flood.cost(piece));
        if (to_nearest[piece] <= farthest) continue;
        farthest = to_nearest[piece];
        landmark = piece;
      }
    }
  }
}

}  // namespace vernier::cfa_star
