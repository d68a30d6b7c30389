/* The context of a planner or a stage has this extension if a vehicle that steers is moving at the
 * query's start. Since ABI 1.2.
 *
 * A path from that state should go on in the vehicle's present gear, and a trajectory should begin
 * at its speed. If the result does not, the host has the vehicle brake first, and plans again from
 * where it stops. So a plugin may ignore this. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_ROLLING_START_ID "vernier.rolling_start/1"

typedef struct vernier_rolling_start {
  uint32_t size;
  double state[3];
  double speed;        /* along the heading, and negative in reverse */
  double acceleration; /* the rate at which `speed` changes */
  double yaw_rate;
} vernier_rolling_start;
