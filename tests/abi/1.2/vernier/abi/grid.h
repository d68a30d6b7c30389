/* A 2-D map offers a grid of costs. A checker may offer the same grid, inflated by the robot.
 *
 * A cell's cost is per unit of length, and is above zero. A blocked cell costs +infinity. In grid
 * coordinates, cell (x, y) covers [x, x + 1] by [y, y + 1]. */
#pragma once

#include <vernier/abi/context.h>

#define VERNIER_GRID_ID "vernier.grid/1"
#define VERNIER_GRID_EDITOR_ID "vernier.grid_editor/1"

typedef struct vernier_cell {
  int32_t x;
  int32_t y;
} vernier_cell;

/* A box holds the cells with x0 <= x < x1 and y0 <= y < y1. */
typedef struct vernier_box {
  int32_t x0;
  int32_t y0;
  int32_t x1;
  int32_t y1;
} vernier_box;

/* A frame places a grid in the world, and never changes:
 *   world = origin + rotation(yaw) * (grid x * step_x, grid y * step_y)
 */
typedef struct vernier_frame {
  uint32_t size;
  int32_t width;
  int32_t height;
  int32_t y_down; /* If nonzero, pictures put row 0 at the top. */
  double origin_x;
  double origin_y;
  double step_x; /* The steps are a cell's sides in world units, and are above zero. */
  double step_y;
  double yaw;    /* in radians */
  double unit_x; /* A world unit is this long: 1, or the metres in a degree (yaw is then 0). */
  double unit_y;
  int32_t epsg; /* This is the EPSG code of the world's coordinate system, or 0. */
} vernier_frame;

typedef struct vernier_grid_state {
  uint32_t size;
  /* This is nonzero if the grid is not whole in memory, so that `costs` must first build it. */
  int32_t sparse;
  /* At revision 0, the cost is constant within each aligned square of `block` by `block` cells. */
  int32_t block;
  /* Every free cell's cost lies within these bounds. They are equal if all such costs are. */
  float min_cost;
  float max_cost;
  /* The revision counts the boxes that have ever changed. */
  uint64_t revision;
} vernier_grid_state;

/* A grid changes only between queries. [thread-safe] */
typedef struct vernier_grid {
  uint32_t size;
  /* `frame` and `state` each fill as much of their argument as its `size` allows. */
  void (*frame)(void* self, vernier_frame* frame);
  void (*state)(void* self, vernier_grid_state* state);
  /* Returns every cost, row by row, or NULL if there is not enough memory. The pointer lasts as
   * long as the grid, and shows later changes. */
  const float* (*costs)(void* self);
  /* Copies the costs of a box, row by row. The box must lie inside the grid. */
  vernier_status (*read)(void* self, vernier_box box, float* costs);
  /* Writes the boxes that have changed since the revision `since`. They are valid until the next
   * change. Returns 0 if the log no longer reaches that far back: treat every cell as changed. */
  int32_t (*changes)(void* self, uint64_t since, const vernier_box** boxes, size_t* count);
} vernier_grid;

/* A map offers this interface if its cells can be changed. [host-only] */
typedef struct vernier_grid_editor {
  uint32_t size;
  vernier_status (*fill)(void* self, const vernier_context* context, vernier_box box, float cost);
} vernier_grid_editor;
