/* Searches of graphs and grids. A searcher offers at least one of the three interfaces. */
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

/* A directed graph, lent for one call and used on the calling thread. */
typedef struct vernier_graph {
  uint32_t size;
  uint64_t node_count;
  void* self;
  /* Lends all edges out of a node, until the next call. Returns how many there are. */
  size_t (*successors)(void* self, vernier_node node, const vernier_edge** edges);
  /* A consistent lower bound on the cost from a node to the goal. */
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

/* Moves are 8-connected and cut no corner. One costs its length times the mean of its two cells. */
typedef struct vernier_grid_searcher {
  uint32_t size;
  /* Binds the searcher to a vernier_grid, which stays valid until the searcher's last search.
   * Called once, first. */
  vernier_status (*attach)(void* self, const vernier_context* context, vernier_interface grid);
  /* Catches up with the grid's change log and searches between two free cells. Puts cells from
   * start to goal, each a straight or diagonal run from the last, or returns VERNIER_NO_PATH. */
  vernier_status (*search)(void* self, const vernier_context* context, vernier_cell start,
                           vernier_cell goal, const vernier_cell_sink* path);
} vernier_grid_searcher;

/* Chooses one move at a time with bounded work, and learns as it goes. Between moves the graph may
 * gain nodes and gain or lose edges; a node that has been `current` keeps its number. A node with
 * no successors is unexplored, not a dead end. Estimates need not be consistent. */
typedef struct vernier_realtime_searcher {
  uint32_t size;
  /* Drops what was learned, for a new trial or goal. */
  void (*forget)(void* self);
  /* Writes the successor of `current` to move to, or returns VERNIER_NO_PATH. The goal is
   * VERNIER_NO_NODE while it is not in the graph. */
  vernier_status (*next_move)(void* self, const vernier_context* context,
                              const vernier_graph* graph, vernier_node current, vernier_node goal,
                              vernier_node* next);
} vernier_realtime_searcher;
