/* Offered by a checker that can prove a region around a straight motion free. Since ABI 1.2.
 *
 * A motion's tube holds every state that differs from some state of the motion by at most the
 * tube's radius in each joint. A curve lies in a row of thin tubes, so this is how the host proves
 * the curve that a controller fits through a trajectory. */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_TUBE_CHECKER_ID "vernier.tube_checker/1"

/* It may be called from any thread, at once. */
typedef struct vernier_tube_checker {
  uint32_t size;
  /* `radii` has one radius, zero or more, for each motion of a path of two states or more. Writes
   * the index of the first motion whose tube is not proved free, or the number of motions if all
   * are. A wide tube may be refused though it is free: the caller then tries thinner ones. */
  vernier_status (*first_unproved)(void* self, const vernier_context* context, vernier_states path,
                                   const double* radii, size_t* index);
} vernier_tube_checker;
