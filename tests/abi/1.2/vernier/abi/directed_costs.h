/* A map of cells offers this interface if a motion's cost depends on its direction, as on a slope
 * or in a current. Since ABI 1.2.
 *
 * A straight motion costs what its cells cost, plus the extra cost given here. If that is infinite,
 * the motion is forbidden. The host then has the checker refuse it, so every stage obeys. It runs
 * only planners that have VERNIER_CLAIMS_DIRECTED on such a map. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_DIRECTED_COSTS_ID "vernier.directed_costs/1"

/* A motion is four grid coordinates inside the map: x and y of its start, and then of its end.
 * [thread-safe] */
typedef struct vernier_directed_costs {
  uint32_t size;
  /* Returns 0 if, with its parameters, the map has no extra costs at all. */
  int32_t (*is_directed)(void* self);
  /* Writes the extra cost of each motion. It is not negative, and adds up along a straight line. */
  void (*extra_costs)(void* self, const double* motions, size_t count, double* costs);
  /* Writes a lower bound on the whole cost of any path between each motion's ends, over cells that
   * cost at least `rate`. The bounds must keep the triangle inequality. */
  void (*least_costs)(void* self, const double* motions, size_t count, double rate, double* bounds);
  /* Returns the reason why a motion is forbidden, or NULL if it is not. A reason is words to follow
   * "the path", and it lasts as long as the map. */
  const char* (*violation)(void* self, const double* motion);
} vernier_directed_costs;
