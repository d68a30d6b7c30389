#include "planners/cfa_star/component_level.hpp"

namespace vernier::cfa_star {
namespace {

/// Shows the component graph to a searcher, with a heuristic towards one goal.
class GraphToGoal final : public Graph {
 public:
  GraphToGoal(const ComponentGraph& graph, const Landmarks* landmarks, double min_cost,
              ComponentId goal)
      : graph_(graph), landmarks_(landmarks), min_cost_(min_cost), goal_(goal) {}

  std::uint64_t node_count() const override { return graph_.size(); }
  double estimate(Node node) override {
    const auto component = static_cast<ComponentId>(node);
    const double by_landmarks =
        landmarks_ != nullptr ? landmarks_->lower_bound(component, goal_) : 0;
    if (landmarks_ != nullptr && landmarks_->is_fresh()) return by_landmarks;
    return std::max(by_landmarks,
                    min_cost_ * graph_.octile().distance(graph_.representative(component),
                                                         graph_.representative(goal_)));
  }
  std::span<const Edge> successors(Node node) override {
    ++expansions_;
    const std::span<const Link> links = graph_.links(static_cast<ComponentId>(node));
    if (edges_.size() < links.size()) edges_.resize(2 * links.size());
    Edge* edge = edges_.data();
    for (const Link& link : links) {
      graph_.prefetch(link.to);
      *edge++ = {link.to, link.cost, estimate(link.to)};
    }
    return {edges_.data(), links.size()};
  }

  std::size_t expansions() const { return expansions_; }

 private:
  const ComponentGraph& graph_;
  const Landmarks* landmarks_;
  double min_cost_;
  ComponentId goal_;
  std::vector<Edge> edges_;
  std::size_t expansions_ = 0;
};

/// Adds a source and a sink to a graph. The source leads to the nodes in `entries`, and the nodes
/// in `exits` lead to the sink, each at the given cost.
class GraphBetween final : public Graph {
 public:
  GraphBetween(GraphToGoal& graph, const std::map<Node, double>& entries,
               const std::map<Node, double>& exits)
      : graph_(graph), entries_(entries), exits_(exits) {
    for (const auto& [node, cost] : exits_)
      excess_ = std::max(excess_, graph_.estimate(node) - cost);
  }

  Node source() const { return graph_.node_count(); }
  Node sink() const { return source() + 1; }

  std::uint64_t node_count() const override { return sink() + 1; }
  double estimate(Node node) override {
    return node >= source() ? 0 : std::max(graph_.estimate(node) - excess_, 0.0);
  }
  std::span<const Edge> successors(Node node) override {
    edges_.clear();
    if (node == source()) {
      for (const auto& [to, cost] : entries_) edges_.push_back({to, cost, estimate(to)});
    } else if (node != sink()) {
      for (const Edge& edge : graph_.successors(node)) {
        edges_.push_back({edge.to, edge.cost, estimate(edge.to)});
      }
      if (const auto exit = exits_.find(node); exit != exits_.end()) {
        edges_.push_back({sink(), exit->second, 0});
      }
    }
    return edges_;
  }

 private:
  GraphToGoal& graph_;
  const std::map<Node, double>& entries_;
  const std::map<Node, double>& exits_;
  /// The inner heuristic exceeds an exit's cost by at most this, so `estimate` subtracts it.
  double excess_ = std::numeric_limits<double>::lowest();
  std::vector<Edge> edges_;
};

/// Adds the part of a box that is not in `last`, a box that it touches or overlaps.
void add_uncovered(Box box, Box last, std::vector<Box>& boxes) {
  const auto add = [&](Box part) {
    if (!is_empty(part)) boxes.push_back(part);
  };
  add({box.x0, box.y0, box.x1, last.y0});
  add({box.x0, last.y1, box.x1, box.y1});
  const int y0 = std::max(box.y0, last.y0);
  const int y1 = std::min(box.y1, last.y1);
  add({box.x0, y0, last.x0, y1});
  add({last.x1, y0, box.x1, y1});
}

}  // namespace

ComponentLevel::ComponentLevel(std::shared_ptr<const Grid> grid, int block_size,
                               std::optional<int> margin, std::shared_ptr<GraphSearcher> searcher,
                               Context context)
    : grid_(std::move(grid)),
      graph_(grid_, block_size, context),
      margin_(margin),
      searcher_(std::move(searcher)) {
  // On a larger graph, placing landmarks takes seconds. Leave that to `consider_landmarks`.
  constexpr std::size_t most_components_at_setup = 300'000;
  if (graph_.size() <= most_components_at_setup) landmarks_.emplace(graph_, context);
}

// Landmarks are placed again once the searches since the last change have done as much work as
// placing them takes, so a map that keeps changing never pays for them.
void ComponentLevel::consider_landmarks(Context context) {
  constexpr double generous_seconds_per_expansion = 1e-6;
  const std::size_t work = Landmarks::count * graph_.size();
  if ((landmarks_ && landmarks_->is_fresh()) || expansions_since_change_ < work ||
      context.time_left() < generous_seconds_per_expansion * static_cast<double>(work)) {
    return;
  }
  expansions_since_change_ = 0;
  landmarks_.emplace(graph_, context);
}

std::optional<BlockPath> ComponentLevel::block_path(grid_route::Ends ends, Context context) {
  if (const auto added = graph_.update(context)) {
    if (landmarks_ && !landmarks_->repair(graph_, *added)) landmarks_.reset();
    expansions_since_change_ = 0;
  }
  consider_landmarks(context);

  const ComponentId goal = graph_.component_at(ends.goal);
  const GridState state = grid_->state();
  GraphToGoal graph(graph_, landmarks_ ? &*landmarks_ : nullptr, state.min_cost, goal);
  const auto components = searcher_->search(graph, graph_.component_at(ends.start), goal, context);
  context.count("coarse_expansions", graph.expansions());
  expansions_since_change_ += graph.expansions();
  if (!components) return std::nullopt;
  return to_block_path(*components);
}

std::optional<Crossing> ComponentLevel::crossing(const search::Window& from,
                                                 const search::Window& to, Cell goal,
                                                 Context context) {
  const std::map<Node, double> entries = exit_costs(from);
  const std::map<Node, double> exits = exit_costs(to);
  GraphToGoal inner(graph_, landmarks_ ? &*landmarks_ : nullptr, grid_->state().min_cost,
                    graph_.component_at(goal));
  GraphBetween graph(inner, entries, exits);
  const auto nodes = searcher_->search(graph, graph.source(), graph.sink(), context);
  context.count("coarse_expansions", inner.expansions());
  expansions_since_change_ += inner.expansions();
  if (!nodes) return std::nullopt;

  const auto components = std::span(*nodes).subspan(1, nodes->size() - 2);
  BlockPath path = to_block_path(components);
  const double cost =
      entries.at(components.front()) + path.back().cost + exits.at(components.back());
  return Crossing{std::move(path), cost, (from.radius + to.radius) / graph_.blocks().size()};
}

// Links are measured from a component's representative, and an exit may be nearer than that to the
// other end. Take off the cost of the way between the two.
std::map<Node, double> ComponentLevel::exit_costs(const search::Window& window) {
  const GridView view = grid_->view();
  std::map<Node, double> least;
  for (const search::Exit& exit : window.exits) {
    const ComponentId component = graph_.component_at(exit.cell);
    const double offset = view.cost(exit.cell) *
                          graph_.octile().distance(exit.cell, graph_.representative(component));
    const double cost = std::max(exit.cost - offset, 0.0);
    double& known = least.try_emplace(component, cost).first->second;
    known = std::min(known, cost);
  }
  return least;
}

BlockPath ComponentLevel::to_block_path(std::span<const Node> components) const {
  const GridState state = grid_->state();
  BlockPath path;
  path.reserve(components.size());
  auto last = static_cast<ComponentId>(components.front());
  double so_far = 0;
  for (const Node node : components) {
    const auto component = static_cast<ComponentId>(node);
    double cost = 0;
    for (const Link& link : graph_.links(last)) cost = link.to == component ? link.cost : cost;
    so_far += cost;
    path.push_back({graph_.representative(component), margin_between(last, component, cost, state),
                    so_far, graph_.has_high_contrast(component)});
    last = component;
  }
  return path;
}

// On open ground, link costs are exact and the best path is near the block path. Among varied costs
// they are estimates, and poor ones where a link detours round obstacles: widen the margin.
int ComponentLevel::margin_between(ComponentId from, ComponentId to, double cost,
                                   const GridState& state) const {
  if (margin_) return *margin_;
  const int half_block = std::max(graph_.blocks().size() / 2, 2);
  if (!state.uniform()) return 3 * half_block;
  const double direct = state.min_cost * graph_.octile().distance(graph_.representative(from),
                                                                  graph_.representative(to));
  return cost > 1.01 * direct ? 5 * half_block : half_block;
}

std::vector<Box> ComponentLevel::augment(std::span<const Step> block_path) const {
  const Blocks& blocks = graph_.blocks();
  const auto with_margin = [&](Step step) {
    return blocks.grown(blocks.cells_of(blocks.block_of(step.cell)), step.margin);
  };
  std::vector<Box> boxes;
  boxes.reserve(2 * block_path.size());
  Box last{};
  for (std::size_t i = 0; i < block_path.size();) {
    Box box = with_margin(block_path[i++]);
    // Merge the blocks of a horizontal or vertical run into one box.
    for (; i < block_path.size(); ++i) {
      const Box next = with_margin(block_path[i]);
      if ((next.x0 != box.x0 || next.x1 != box.x1) && (next.y0 != box.y0 || next.y1 != box.y1))
        break;
      box = enclosing(box, next);
    }
    if (boxes.empty()) {
      boxes.push_back(box);
    } else {
      add_uncovered(box, last, boxes);
    }
    last = box;
  }
  return boxes;
}

}  // namespace vernier::cfa_star
