// Searchers find paths in graphs and grids. The contracts are in abi/searcher.h. A search that
// returns nullopt has found no path. A call to another plugin's searcher throws Error for any other
// failure, including a timeout.
#pragma once

#include <vernier/abi/searcher.h>

#include <memory>
#include <optional>
#include <span>
#include <vector>
#include <vernier/grid.hpp>

namespace vernier {

using Node = vernier_node;
using Edge = vernier_edge;
inline constexpr Node no_node = VERNIER_NO_NODE;

/// A Graph is directed, and has estimates towards the goal of one search. No member may throw.
class Graph {
 public:
  virtual ~Graph() = default;
  virtual std::uint64_t node_count() const = 0;
  /// Returns the edges out of a node. They are valid until the next call.
  virtual std::span<const Edge> successors(Node node) = 0;
  virtual double estimate(Node node) = 0;
};

class GraphSearcher {
 public:
  virtual ~GraphSearcher() = default;
  /// Returns the nodes from start to goal, both included.
  virtual std::optional<std::vector<Node>> search(Graph& graph, Node start, Node goal,
                                                  Context context) = 0;
};

class GridSearcher {
 public:
  virtual ~GridSearcher() = default;
  /// Is called once, before any search. Throws InputError if the searcher cannot take this grid.
  virtual void attach(std::shared_ptr<const Grid> grid, Context context) = 0;
  /// Returns cells from start to goal, each in a straight or diagonal line from the cell before it.
  virtual std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context) = 0;
};

class RealtimeSearcher {
 public:
  virtual ~RealtimeSearcher() = default;
  virtual void forget() noexcept = 0;
  /// Returns the successor to move to. `goal` is `no_node` while the goal is not in the graph.
  virtual std::optional<Node> next_move(Graph& graph, Node current, Node goal, Context context) = 0;
};

namespace detail {

inline vernier_graph to_raw(Graph& graph) {
  return {sizeof(vernier_graph), graph.node_count(), &graph,
          [](void* self, Node node, const Edge** edges) noexcept {
            const std::span<const Edge> all = as<Graph>(self).successors(node);
            *edges = all.data();
            return all.size();
          },
          [](void* self, Node node) noexcept { return as<Graph>(self).estimate(node); }};
}

class GraphProxy final : public Graph {
 public:
  explicit GraphProxy(const vernier_graph* raw) : raw_(raw) {}
  std::uint64_t node_count() const override { return raw_->node_count; }
  std::span<const Edge> successors(Node node) override {
    const Edge* edges = nullptr;
    const std::size_t count = raw_->successors(raw_->self, node, &edges);
    return {edges, count};
  }
  double estimate(Node node) override { return raw_->estimate(raw_->self, node); }

 private:
  const vernier_graph* raw_;
};

template <class Sink, class Item>
vernier_status put_items(const vernier_context* context, const Sink* sink,
                         const std::optional<std::vector<Item>>& items) {
  if (!items) return not_found(context);
  sink->put(sink->self, items->data(), items->size());
  return VERNIER_OK;
}

/// Calls `search(sink)` and gathers what it puts.
template <class Sink, class Item, class Search>
std::optional<std::vector<Item>> take_items(Search search) {
  std::vector<Item> items;
  const Sink sink{&items, [](void* self, const Item* first, std::size_t count) noexcept {
                    as<std::vector<Item>>(self).assign(first, first + count);
                  }};
  if (!found(search(&sink))) return std::nullopt;
  if (items.empty()) throw Error(Status::plugin_error, "a searcher returned an empty path");
  return items;
}

template <class Lazy>
struct Bridge<GraphSearcher, Lazy> {
  static constexpr const char* id = VERNIER_GRAPH_SEARCHER_ID;
  static constexpr const char* kind = "searcher";
  static constexpr vernier_graph_searcher table{
      sizeof(vernier_graph_searcher),
      [](void* self, const vernier_context* context, const vernier_graph* raw, Node start,
         Node goal, const vernier_node_sink* sink) noexcept {
        return guarded(context, [&] {
          GraphProxy graph(raw);
          return put_items(context, sink,
                           as<GraphSearcher>(self).search(graph, start, goal, Context(context)));
        });
      }};

  struct Proxy final : GraphSearcher, Remote<vernier_graph_searcher> {
    using Remote::Remote;
    std::optional<std::vector<Node>> search(Graph& graph, Node start, Node goal,
                                            Context context) override {
      const vernier_graph raw = to_raw(graph);
      return take_items<vernier_node_sink, Node>([&](const vernier_node_sink* sink) {
        return table_->search(self_, context.raw(), &raw, start, goal, sink);
      });
    }
  };
};

template <class Lazy>
struct Bridge<GridSearcher, Lazy> {
  static constexpr const char* id = VERNIER_GRID_SEARCHER_ID;
  static constexpr const char* kind = "searcher";
  static constexpr vernier_grid_searcher table{
      sizeof(vernier_grid_searcher),
      [](void* self, const vernier_context* context, vernier_interface grid) noexcept {
        return guarded(
            context, [&] { as<GridSearcher>(self).attach(borrow<Grid>(grid), Context(context)); });
      },
      [](void* self, const vernier_context* context, Cell start, Cell goal,
         const vernier_cell_sink* sink) noexcept {
        return guarded(context, [&] {
          return put_items(context, sink,
                           as<GridSearcher>(self).search(start, goal, Context(context)));
        });
      }};

  class Proxy final : public GridSearcher, Remote<vernier_grid_searcher> {
   public:
    using Remote::Remote;
    void attach(std::shared_ptr<const Grid> grid, Context context) override {
      grid_ = std::move(grid);
      raise(table_->attach(self_, context.raw(), lend(*grid_)));
    }
    std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context) override {
      return take_items<vernier_cell_sink, Cell>([&](const vernier_cell_sink* sink) {
        return table_->search(self_, context.raw(), start, goal, sink);
      });
    }

   private:
    std::shared_ptr<const Grid> grid_;
  };
};

template <class Lazy>
struct Bridge<RealtimeSearcher, Lazy> {
  static constexpr const char* id = VERNIER_REALTIME_SEARCHER_ID;
  static constexpr const char* kind = "searcher";
  static constexpr vernier_realtime_searcher table{
      sizeof(vernier_realtime_searcher),
      [](void* self) noexcept { as<RealtimeSearcher>(self).forget(); },
      [](void* self, const vernier_context* context, const vernier_graph* raw, Node current,
         Node goal, Node* out) noexcept {
        return guarded(context, [&]() -> vernier_status {
          GraphProxy graph(raw);
          const auto next =
              as<RealtimeSearcher>(self).next_move(graph, current, goal, Context(context));
          if (!next) return not_found(context);
          *out = *next;
          return VERNIER_OK;
        });
      }};

  struct Proxy final : RealtimeSearcher, Remote<vernier_realtime_searcher> {
    using Remote::Remote;
    void forget() noexcept override { table_->forget(self_); }
    std::optional<Node> next_move(Graph& graph, Node current, Node goal, Context context) override {
      const vernier_graph raw = to_raw(graph);
      Node next = no_node;
      if (!found(table_->next_move(self_, context.raw(), &raw, current, goal, &next))) return {};
      return next;
    }
  };
};

}  // namespace detail
}  // namespace vernier
