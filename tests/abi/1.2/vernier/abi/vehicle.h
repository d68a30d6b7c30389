/* A robot in the plane offers this interface if it has an outline and a heading. Since ABI 1.1.
 *
 * A vehicle's states are x, y and yaw, and yaw wraps. Unless the vehicle is holonomic, the host's
 * final check requires each motion of a path to be one of these:
 *  - a turn on the spot, if the turning radius is 0;
 *  - a straight line along the heading;
 *  - the chord of an arc. The chord lies along the mean of its two headings. The arc turns by at
 *    most VERNIER_MOST_CHORD_TURN, and is no tighter than the turning radius. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_VEHICLE_ID "vernier.vehicle/1"

/* The heading may turn by at most this many radians along one chord. */
#define VERNIER_MOST_CHORD_TURN 0.2

typedef struct vernier_chassis {
  uint32_t size;
  int32_t holonomic; /* If nonzero, the vehicle moves in any direction, whatever its heading. */
  int32_t reverses;
  double turning_radius;
  /* The footprint is a simple polygon, given as the x and y of each corner, anticlockwise, with x
   * forwards. The robot owns the array. */
  const double* footprint;
  size_t corners;
  /* If the footprint has been padded, this is the polygon without the padding, with as many
   * corners. Otherwise it is null. Since ABI 1.2. */
  const double* body;
} vernier_chassis;

typedef struct vernier_vehicle {
  uint32_t size;
  /* Fills as much of `chassis` as its `size` allows, the same on every call. [thread-safe] */
  void (*chassis)(void* self, vernier_chassis* chassis);
} vernier_vehicle;
