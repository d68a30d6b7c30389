#include "rules.hpp"

#include <algorithm>

namespace vernier::sensor_roadmap {

std::optional<Node> node_at(const Survey& survey, GridPoint point, double sites) {
  const std::vector<Node> near = survey.roadmap.near(point, sites * survey.lattice.step());
  if (near.empty()) return std::nullopt;
  return near.front();
}

SearchGraph::SearchGraph(const Roadmap& roadmap, Node current, std::vector<Link> first_moves,
                         std::function<double(const Place&)> estimate)
    : roadmap_(&roadmap),
      current_(current),
      first_moves_(std::move(first_moves)),
      estimate_(std::move(estimate)) {}

std::span<const Edge> SearchGraph::successors(Node node) {
  edges_.clear();
  if (!(*roadmap_)[node].is_visited()) return edges_;
  for (const Link& link : node == current_ ? first_moves_ : roadmap_->links(node)) {
    edges_.push_back({link.to, link.length, estimate(link.to)});
  }
  return edges_;
}

std::optional<Node> SearchGraph::next_move(RealtimeSearcher& searcher, Node goal, Context context) {
  const auto next = searcher.next_move(*this, current_, goal, context);
  if (next && std::ranges::find(first_moves_, *next, &Link::to) == first_moves_.end()) {
    throw Error(Status::plugin_error, "the searcher chose a node that no link leads to");
  }
  return next;
}

}  // namespace vernier::sensor_roadmap
