/* A stage that holds a path to joint limits of its own, such as those of a file. Since ABI 1.1. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_LIMITER_ID "vernier.limiter/1"

/* For the host alone, while nothing else runs. */
typedef struct vernier_limiter {
  uint32_t size;
  /* Narrows the range of one joint of the robot. The host then plans within it. It asks an instance
   * that it makes for this alone. */
  void (*narrow)(void* self, size_t joint, double* lower, double* upper);
  /* The shares of the velocity and acceleration limits that the next query asks for: above 0 and at
   * most 1, or 0 where it does not say. If the last stage offers this interface, it must apply
   * them. Otherwise the host slows the trajectory. */
  void (*scale)(void* self, double velocity, double acceleration);
  /* The speed, in m/s, that the next query allows to the origin of one of the robot's links. It is
   * infinite, and the name empty, where the query does not say. The host slows a trajectory that
   * breaks this limit, or those of any further links. */
  void (*limit_speed)(void* self, const char* link, double speed);
} vernier_limiter;
