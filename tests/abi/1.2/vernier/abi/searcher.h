/* A searcher finds paths in graphs or grids. It offers at least one of these three interfaces. */
#pragma once

#include <vernier/abi/grid.h>

#define VERNIER_GRAPH_SEARCHER_ID "vernier.graph_searcher/1"
#define VERNIER_GRID_SEARCHER_ID "vernier.grid_searcher/1"
#define VERNIER_REALTIME_SEARCHER_ID "vernier.realtime_searcher/1"

/* Nodes are numbered from 0. */
typedef uint64_t vernier_node;
#define VERNIER_NO_NODE UINT64_MAX

typedef struct vernier_edge {
  vernier_node to;
  double cost;     /* finite, and not negative */
  double estimate; /* the graph's estimate for `to` */
} vernier_edge;

/* The graph is directed, and is valid only during the call that is given it. [calling-thread] */
typedef struct vernier_graph {
  uint32_t size;
  uint64_t node_count;
  void* self;
  /* Points `edges` at all edges out of a node, and returns their number. The edges are valid until
   * the next call. */
  size_t (*successors)(void* self, vernier_node node, const vernier_edge** edges);
  /* Returns a consistent lower bound on the cost from a node to the goal. */
  double (*estimate)(void* self, vernier_node node);
} vernier_graph;

typedef struct vernier_node_sink {
  void* self;
  void (*put)(void* self, const vernier_node* nodes, size_t count);
} vernier_node_sink;

typedef struct vernier_graph_searcher {
  uint32_t size;
  /* Puts the nodes from start to goal, both included, or returns VERNIER_NO_PATH. */
  vernier_status (*search)(void* self, const vernier_context* context, const vernier_graph* graph,
                           vernier_node start, vernier_node goal, const vernier_node_sink* path);
} vernier_graph_searcher;

typedef struct vernier_cell_sink {
  void* self;
  void (*put)(void* self, const vernier_cell* cells, size_t count);
} vernier_cell_sink;

/* Moves are 8-connected and cut no corner. A move costs its length times its cells' mean cost. */
typedef struct vernier_grid_searcher {
  uint32_t size;
  /* Binds the searcher to a vernier_grid, which stays valid until the searcher's last search. It is
   * called once, before any search. */
  vernier_status (*attach)(void* self, const vernier_context* context, vernier_interface grid);
  /* Catches up with the grid's change log, and searches between two free cells. Puts cells from
   * start to goal, or returns VERNIER_NO_PATH. Each cell must lie in a straight or diagonal line
   * from the cell before it. */
  vernier_status (*search)(void* self, const vernier_context* context, vernier_cell start,
                           vernier_cell goal, const vernier_cell_sink* path);
} vernier_grid_searcher;

/* A real-time searcher chooses one move at a time with bounded work, and learns as it goes. Between
 * moves, the graph may gain nodes and may gain or lose edges. A node that has been `current` keeps
 * its number. A node with no successors is unexplored, and is not a dead end. Estimates need not be
 * consistent. */
typedef struct vernier_realtime_searcher {
  uint32_t size;
  /* Drops what the searcher has learned, before a new trial or goal. */
  void (*forget)(void* self);
  /* Writes the successor of `current` to move to, or returns VERNIER_NO_PATH. `goal` is
   * VERNIER_NO_NODE while the goal is not in the graph. */
  vernier_status (*next_move)(void* self, const vernier_context* context,
                              const vernier_graph* graph, vernier_node current, vernier_node goal,
                              vernier_node* next);
} vernier_realtime_searcher;
