/* A robot that cannot move in straight lines offers steering. Since ABI 1.2.
 *
 * A path is still made of straight motions, but each is a short chord of a curve that the robot can
 * drive. The host's final check holds every path to that. It runs only planners and stages that
 * have VERNIER_CLAIMS_STEERING for such a robot. */
#pragma once

#include <vernier/abi/planner.h>

#define VERNIER_STEERING_ID "vernier.steering/1"

enum {
  VERNIER_STEERING_SYMMETRIC = 1, /* the curve from b to a is the curve from a to b, backwards */
  VERNIER_STEERING_METRIC = 2,    /* its distances also keep the triangle inequality */
  VERNIER_STEERING_HOLONOMIC = 4 /* with its parameters, this robot can drive any straight motion */
};

/* No function looks at obstacles or at the joints' limits. A reason is words to follow "the path",
 * such as "turns too tightly", and it lasts as long as the robot. [thread-safe] */
typedef struct vernier_steering {
  uint32_t size;
  uint32_t (*flags)(void* self);
  /* Puts the chords of the curve between two states, or puts nothing if there is no curve. */
  void (*connect)(void* self, const double* from, const double* to, size_t dimension,
                  const vernier_path_sink* chords);
  /* Returns the length of that curve, or infinity. */
  double (*distance)(void* self, const double* from, const double* to, size_t dimension);
  /* Writes the state at a fraction of that length. */
  void (*interpolate)(void* self, const double* from, const double* to, size_t dimension,
                      double fraction, double* state);
  /* Returns the reason why the robot cannot drive one straight motion, or NULL if it can. */
  const char* (*violation)(void* self, const double* from, const double* to, size_t dimension);
  /* Does the same for one cubic of a trajectory, given by its four Bezier control points. */
  const char* (*curve_violation)(void* self, vernier_states points, double seconds);
} vernier_steering;
