/* A stage offers this interface if it limits velocity, acceleration or jerk. Since ABI 1.2.
 *
 * The host's final check holds the trajectory to the limits of the last stage that offers the
 * interface, even if later stages change the trajectory. The robot's own velocity limits apply too.
 * On a map of cells, the lesser of the limits for x and y bounds the magnitude of the vector (x,
 * y), in which each component is multiplied by its joint's weight. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_RATE_LIMITS_ID "vernier.rate_limits/1"

/* [host-only] */
typedef struct vernier_rate_limits {
  uint32_t size;
  /* Returns a joint's limit for the present query. The limit is above 0, and is infinite if the
   * joint has none. `order` is 1 for velocity, 2 for acceleration and 3 for jerk. */
  double (*rate_limit)(void* self, size_t joint, int32_t order);
} vernier_rate_limits;
