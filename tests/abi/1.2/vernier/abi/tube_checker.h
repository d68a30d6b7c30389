/* A checker offers this interface to prove a region around a straight motion free. Since ABI 1.2.
 *
 * A motion's tube holds every state that differs from some state of the motion by at most the
 * tube's radius in each joint. The host covers a trajectory's curve with a row of thin tubes, and
 * so proves the curve that a controller will follow. */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_TUBE_CHECKER_ID "vernier.tube_checker/1"

/* [thread-safe] */
typedef struct vernier_tube_checker {
  uint32_t size;
  /* Writes the index of the first motion whose tube is not proved free, or the number of motions if
   * all are proved. `path` has at least two states, and `radii` has a radius of zero or more for
   * each motion. The checker may refuse a wide tube that is free. The caller then tries thinner
   * tubes. */
  vernier_status (*first_unproved)(void* self, const vernier_context* context, vernier_states path,
                                   const double* radii, size_t* index);
} vernier_tube_checker;
