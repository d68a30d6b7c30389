/* Offered by a stage that has limits on velocity, acceleration or jerk. Since ABI 1.2.
 *
 * The host's final check holds the trajectory to the limits of the last stage that offers this,
 * whatever later stages make of its result. The robot's own velocity limits hold too. On a map of
 * cells, x and y share the lesser of their two limits. It bounds the magnitude of their vector,
 * with each multiplied by its joint's weight. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_RATE_LIMITS_ID "vernier.rate_limits/1"

/* For the host alone, while nothing else runs. */
typedef struct vernier_rate_limits {
  uint32_t size;
  /* A joint's limit for the present query: above 0, and infinite if it has none. `order` is 1 for
   * velocity, 2 for acceleration and 3 for jerk. */
  double (*rate_limit)(void* self, size_t joint, int32_t order);
} vernier_rate_limits;
