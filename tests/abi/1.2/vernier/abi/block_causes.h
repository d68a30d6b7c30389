/* A map of cells offers this interface to say why a cell is blocked. Since ABI 1.1. */
#pragma once

#include <vernier/abi/grid.h>

#define VERNIER_BLOCK_CAUSES_ID "vernier.block_causes/1"

/* A reader treats a cause that it does not know as VERNIER_CAUSE_OBSTACLE. */
enum {
  VERNIER_CAUSE_OBSTACLE = 0,
  VERNIER_CAUSE_UNKNOWN = 1,
  VERNIER_CAUSE_KEEP_OUT = 2,
  VERNIER_CAUSE_TOO_STEEP = 3,
  VERNIER_CAUSE_NO_DATA = 4,
  VERNIER_CAUSE_INFLATION = 5 /* The map is a costmap, which allows for the robot's size. */
};

/* The grid's change log records a change of cause like any other change. */
typedef struct vernier_block_causes {
  uint32_t size;
  /* Copies the causes of a box, row by row. The box must lie inside the grid. A free cell's value
   * means nothing. [thread-safe] */
  void (*read)(void* self, vernier_box box, uint8_t* causes);
  /* Returns the config keys that govern a cause, for use in messages: "map.unknown", perhaps with a
   * value, or "" if there are none. The string lasts as long as the map. [thread-safe] */
  const char* (*key)(void* self, uint8_t cause);
  /* Blocks a box, which must lie inside the grid, and records the cause. Returns 0 if the map did
   * not block the box. No other call may run meanwhile. */
  int32_t (*block)(void* self, vernier_box box, uint8_t cause);
} vernier_block_causes;
