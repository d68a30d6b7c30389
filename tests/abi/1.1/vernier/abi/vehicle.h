/* Offered by a robot in the plane that has an outline and a heading. Since ABI 1.1.
 *
 * Its states are x, y and yaw, which wraps. Unless it is holonomic it steers, and each motion of a
 * path must be one that it can drive:
 *  - a turn on the spot, if its turning radius is 0; or
 *  - a straight line along its heading; or
 *  - the chord of an arc, which then lies along the mean of its two headings. The arc turns by at
 *    most VERNIER_MOST_CHORD_TURN, and is no tighter than the turning radius.
 * The host's final check holds every path to this. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_VEHICLE_ID "vernier.vehicle/1"

/* In radians. */
#define VERNIER_MOST_CHORD_TURN 0.2

typedef struct vernier_chassis {
  uint32_t size;
  int32_t holonomic; /* it moves in any direction, whatever its heading */
  int32_t reverses;
  double turning_radius;
  /* The x and y of each corner of a simple polygon, anticlockwise, with x forwards. The robot owns
   * them. */
  const double* footprint;
  size_t corners;
} vernier_chassis;

typedef struct vernier_vehicle {
  uint32_t size;
  /* Fills as much as the argument's `size` allows, the same every time. Any thread. */
  void (*chassis)(void* self, vernier_chassis* chassis);
} vernier_vehicle;
