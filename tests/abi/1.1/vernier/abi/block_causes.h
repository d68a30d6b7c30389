/* Offered by a map of cells that can say why a cell is blocked. Since ABI 1.1. */
#pragma once

#include <vernier/abi/grid.h>

#define VERNIER_BLOCK_CAUSES_ID "vernier.block_causes/1"

/* A reader takes a value that it does not know for an obstacle. */
enum {
  VERNIER_CAUSE_OBSTACLE = 0,
  VERNIER_CAUSE_UNKNOWN = 1,
  VERNIER_CAUSE_KEEP_OUT = 2,
  VERNIER_CAUSE_TOO_STEEP = 3,
  VERNIER_CAUSE_NO_DATA = 4,
  VERNIER_CAUSE_INFLATION = 5 /* the map is a costmap, which has allowed for the robot's size */
};

/* A change of cause is logged as any other change to the grid. Any threads may read at once.
 */
typedef struct vernier_block_causes {
  uint32_t size;
  /* Copies a box that lies inside the grid, row by row. A free cell's value means nothing. */
  void (*read)(void* self, vernier_box box, uint8_t* causes);
  /* For messages: the config keys that govern a cause, such as "map.unknown", perhaps with a value;
   * or "". It lasts as long as the map. */
  const char* (*key)(void* self, uint8_t cause);
  /* Blocks a box that lies inside the grid, for a cause. It is an edit, so no other call may run
   * beside it. Returns 0 if the map has not done so. */
  int32_t (*block)(void* self, vernier_box box, uint8_t cause);
} vernier_block_causes;
