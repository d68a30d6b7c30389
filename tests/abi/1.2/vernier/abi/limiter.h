/* A stage offers this interface if it has joint limits of its own, as from a file. Since ABI
 * 1.1. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_LIMITER_ID "vernier.limiter/1"

/* [host-only] */
typedef struct vernier_limiter {
  uint32_t size;
  /* Narrows the range of one of the robot's joints. The host then plans within the new range. It
   * calls `narrow` on a separate instance of the stage, which it makes for this purpose alone. */
  void (*narrow)(void* self, size_t joint, double* lower, double* upper);
  /* Sets the fractions of the velocity and acceleration limits that the next query may use. Each is
   * above 0 and at most 1, or is 0 if the query does not say. If the last stage offers this
   * interface, that stage must apply the fractions. Otherwise the host slows the trajectory. */
  void (*scale)(void* self, double velocity, double acceleration);
  /* Sets the greatest speed, in m/s, that the next query allows for the origin of a link. If the
   * query has no such limit, `speed` is infinite and `link` is empty. The host slows a trajectory
   * that breaks this limit, or the query's limit on any other link. */
  void (*limit_speed)(void* self, const char* link, double speed);
} vernier_limiter;
