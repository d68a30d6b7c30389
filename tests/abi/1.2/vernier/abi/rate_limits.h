/* A stage offers this interface if it limits velocity, acceleration or jerk. Since ABI 1.2.
 *
 * The host's final check holds the trajectory to the limits of the last stage that offers the
 * interface, even if later stages change the trajectory. The robot's own velocity limits apply too.
 * On a map of cells, the lesser of the limits for x and y bounds the magnitude of the vector (x,
 * y), in which each component is multiplied by its joint's weight. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_RATE_LIMITS_ID "vernier.rate_limits/1"

/* What else a stage promises of its trajectories. The host holds blends and stops to it too. */
typedef struct vernier_timing_rules {
  double period;    /* the time between states in seconds, or 0 if that varies */
  double time_step; /* the longest time between states */
  /* Each joint keeps within this share of its effort, under this gravity in m/s^2. The share is
   * infinite if efforts are not limited. */
  double effort_scale;
  double gravity[3];
  /* The origin of the link `tool` keeps within this acceleration in m/s^2, which may be infinite.
   */
  double tool_acceleration;
  size_t tool;
} vernier_timing_rules;

/* [host-only] */
typedef struct vernier_rate_limits {
  uint32_t size;
  /* Returns a joint's limit for the present query. The limit is above 0, and is infinite if the
   * joint has none. `order` is 1 for velocity, 2 for acceleration and 3 for jerk. */
  double (*rate_limit)(void* self, size_t joint, int32_t order);
  /* Gives the index of the tool among a robot's links. The host calls it once, before the rest. */
  void (*set_tool)(void* self, size_t link);
  void (*rules)(void* self, vernier_timing_rules* rules);
} vernier_rate_limits;
