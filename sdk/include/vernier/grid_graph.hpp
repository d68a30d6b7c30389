// GridGraph shows a grid as a graph, so that any graph searcher can search a grid.
#pragma once

#include <array>
#include <cmath>
#include <utility>
#include <vernier/searcher.hpp>

namespace vernier {

/// Node numbers are cell indices. Moves are 8-connected and cut no corner.
class GridGraph final : public Graph {
 public:
  GridGraph(const Grid& grid, Cell goal)
      : view_(grid.view()),
        goal_(goal),
        min_cost_(grid.state().min_cost),
        width_(view_.frame.cell_width()),
        height_(view_.frame.cell_height()),
        diagonal_(std::hypot(width_, height_)) {}

  Node node(Cell cell) const { return view_.frame.index(cell); }
  Cell cell(Node node) const {
    const auto width = static_cast<Node>(view_.frame.width);
    return {static_cast<int>(node % width), static_cast<int>(node / width)};
  }

  /// From now on, `successors` appends each cell that it expands to `boxes`, as TraceShape::cells.
  void record_expansions(std::vector<double>* boxes) { expanded_ = boxes; }

  std::uint64_t node_count() const override { return view_.frame.cell_count(); }
  double estimate(Node node) override { return estimate_from(cell(node)); }

  std::span<const Edge> successors(Node from) override {
    const Cell here = cell(from);
    const double cost = view_.cost(here);
    if (expanded_ != nullptr && expanded_->size() < most_recorded) {
      expanded_->insert(expanded_->end(), {here.x + 0.0, here.y + 0.0, here.x + 1.0, here.y + 1.0});
    }
    std::size_t count = 0;
    for (int dy = -1; dy <= 1 && cost < blocked; ++dy) {
      for (int dx = -1; dx <= 1; ++dx) {
        const Cell next{here.x + dx, here.y + dy};
        if (next == here || !view_.is_free(next) || !view_.is_free({next.x, here.y}) ||
            !view_.is_free({here.x, next.y})) {
          continue;
        }
        const double length = dy == 0 ? width_ : dx == 0 ? height_ : diagonal_;
        edges_[count++] = {node(next), length * (cost + view_.cost(next)) / 2, estimate_from(next)};
      }
    }
    return {edges_.data(), count};
  }

 private:
  static constexpr std::size_t most_recorded = std::size_t{1} << 23U;

  double estimate_from(Cell from) const {
    const int dx = std::abs(from.x - goal_.x);
    const int dy = std::abs(from.y - goal_.y);
    const int both = std::min(dx, dy);
    return min_cost_ * (both * diagonal_ + (dx - both) * width_ + (dy - both) * height_);
  }

  GridView view_;
  Cell goal_;
  double min_cost_;
  double width_;
  double height_;
  double diagonal_;
  std::array<Edge, 8> edges_{};
  std::vector<double>* expanded_ = nullptr;
};

namespace detail {

class GridSearchOnGraph final : public GridSearcher {
 public:
  explicit GridSearchOnGraph(std::shared_ptr<GraphSearcher> searcher)
      : searcher_(std::move(searcher)) {}

  void attach(std::shared_ptr<const Grid> grid, Context /*context*/) override {
    grid_ = std::move(grid);
  }
  std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context) override {
    GridGraph graph(*grid_, goal);
    std::vector<double> expanded;
    if (context.tracing()) graph.record_expansions(&expanded);
    const auto nodes = searcher_->search(graph, graph.node(start), graph.node(goal), context);
    if (!expanded.empty()) context.trace("expanded", TraceShape::cells, expanded);
    if (!nodes) return std::nullopt;
    std::vector<Cell> cells;
    cells.reserve(nodes->size());
    for (const Node node : *nodes) cells.push_back(graph.cell(node));
    return cells;
  }

 private:
  std::shared_ptr<GraphSearcher> searcher_;
  std::shared_ptr<const Grid> grid_;
};

}  // namespace detail
}  // namespace vernier
