/* A checker offers this interface to say how near a robot is to its obstacles. Since ABI 1.2.
 *
 * Distances are between the true shapes, and ignore any padding. A pair that may touch is left out,
 * and so is a pair that no joint moves. */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_DISTANCES_ID "vernier.distances/1"

typedef struct vernier_distance_request {
  uint32_t size;
  uint32_t with_self; /* If nonzero, pairs of the robot's own bodies count too. */
  double range; /* Only pairs nearer than this are given. It is above 0, and may be infinite. */
  size_t most;  /* At most so many pairs are given for each state. It is at least 1. */
} vernier_distance_request;

/* Two bodies, of which the first is a link or is carried by one. */
typedef struct vernier_near_pair {
  uint32_t size;
  uint32_t is_self; /* If nonzero, the second body belongs to the robot too. */
  size_t state;     /* an index into the states that were asked about */
  double distance;  /* It is 0 if the bodies touch or overlap, and the gradient may then be 0. */
  const char* bodies[2];
  double points[2][3]; /* the nearest point of each body, in the world; z is 0 on a map of cells */
  const double* gradient; /* the derivative of the distance by each joint */
} vernier_near_pair;

typedef struct vernier_near_pair_sink {
  void* self;
  void (*put)(void* self, const vernier_near_pair* pair);
} vernier_near_pair_sink;

/* [thread-safe] */
typedef struct vernier_distances {
  uint32_t size;
  /* Puts the pairs of each state in turn, the nearest first. */
  vernier_status (*nearest_pairs)(void* self, const vernier_context* context, vernier_states states,
                                  const vernier_distance_request* request,
                                  const vernier_near_pair_sink* sink);
} vernier_distances;
