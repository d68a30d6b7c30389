/* A grid of costs, offered by 2-D maps, and by checkers after inflating the map.
 *
 * A cost is per unit of length and above zero. A blocked cell costs +infinity. In grid
 * coordinates, cell (x, y) covers [x, x + 1] by [y, y + 1]. */
#pragma once

#include <vernier/abi/context.h>

#define VERNIER_GRID_ID "vernier.grid/1"
#define VERNIER_GRID_EDITOR_ID "vernier.grid_editor/1"

typedef struct vernier_cell {
  int32_t x;
  int32_t y;
} vernier_cell;

/* The cells with x0 <= x < x1 and y0 <= y < y1. */
typedef struct vernier_box {
  int32_t x0;
  int32_t y0;
  int32_t x1;
  int32_t y1;
} vernier_box;

/* world = origin + rotation(yaw) * (grid x * step_x, grid y * step_y). It never changes. */
typedef struct vernier_frame {
  uint32_t size;
  int32_t width;
  int32_t height;
  int32_t y_down; /* pictures put row 0 at the top */
  double origin_x;
  double origin_y;
  double step_x; /* above zero */
  double step_y;
  double yaw;
  double unit_x; /* the length of one world unit: 1, or metres in a degree (yaw is 0 then) */
  double unit_y;
  int32_t epsg; /* the world's coordinate system, or 0 */
} vernier_frame;

typedef struct vernier_grid_state {
  uint32_t size;
  /* Nonzero when the grid is not held whole, so that `costs` would have to build it. */
  int32_t sparse;
  /* At revision 0, cost is constant in each aligned square of this many cells a side. */
  int32_t block;
  /* Bounds on the cost of every cell that is not blocked; equal when they all cost the same. */
  float min_cost;
  float max_cost;
  /* How many boxes have ever changed. */
  uint64_t revision;
} vernier_grid_state;

/* A grid changes only between queries. Until it does, any thread may call these, at once. */
typedef struct vernier_grid {
  uint32_t size;
  /* Each fills as much of its argument as that one's `size` allows. */
  void (*frame)(void* self, vernier_frame* frame);
  void (*state)(void* self, vernier_grid_state* state);
  /* Lends every cost, row by row. The pointer lasts as long as the grid and shows later changes.
   * NULL when memory does not allow it. */
  const float* (*costs)(void* self);
  /* Copies a box that lies inside the grid, row by row. */
  vernier_status (*read)(void* self, vernier_box box, float* costs);
  /* Lends the boxes changed since a revision, until the next change. Returns 0 when the log no
   * longer reaches that far back: take every cell as changed. */
  int32_t (*changes)(void* self, uint64_t since, const vernier_box** boxes, size_t* count);
} vernier_grid;

/* Offered by maps that take changes. For the host alone, while nothing else runs. */
typedef struct vernier_grid_editor {
  uint32_t size;
  vernier_status (*fill)(void* self, const vernier_context* context, vernier_box box, float cost);
} vernier_grid_editor;
