/* Inverse kinematics: the states that put links of a robot at given poses. Since ABI 1.1.
 *
 * A solver is asked about one guess at a time. The host draws the guesses, adds whole turns to the
 * joints, checks each solution with its own forward kinematics, and tests it for collisions. */
#pragma once

#include <vernier/abi/geometry.h>
#include <vernier/abi/planner.h>

#define VERNIER_IK_ID "vernier.ik/1"

/* `pose` is always a whole pose that would do, so a solver may ignore the members after it. Where
 * the goal leaves a choice, the host makes another with each guess. */
typedef struct vernier_ik_target {
  uint32_t size;
  size_t link;            /* an index into the bodies of the robot's vernier.geometry/1 */
  vernier_transform pose; /* of that link, in the world */
  /* This point of the link may be so far from where `pose` puts it. Infinite: anywhere. */
  double point[3];
  double position_tolerance;
  /* The angle by which the link may be turned from `pose`. From pi up: any orientation. */
  double orientation_tolerance;
  /* Zero, or a unit vector in the link's frame. Any spin about it is allowed, and then the
   * orientation tolerance bounds only its tilt. */
  double free_axis[3];
} vernier_ik_target;

/* The host sets these to find out why a goal has no solution. A solver may ignore them. */
enum {
  VERNIER_IK_IGNORE_LIMITS = 1, /* solutions outside the joint limits are wanted too */
  VERNIER_IK_APPROXIMATE = 2    /* failing a solution, the state that comes nearest is wanted */
};

typedef struct vernier_ik_request {
  uint32_t size;
  uint32_t flags;
  const vernier_ik_target* const* targets; /* all at once, each for another link */
  size_t target_count;
  const double* guess; /* a state */
  size_t dimension;
} vernier_ik_request;

typedef struct vernier_ik {
  uint32_t size;
  /* Puts any number of solutions as the states of a path. They must include the one next to the
   * guess, if the guess all but meets the targets. An analytic solver puts all that it knows, and
   * the host drops those outside the limits. One request always gives one answer. Any thread, at
   * once. */
  vernier_status (*solve)(void* self, const vernier_context* context,
                          const vernier_ik_request* request, const vernier_path_sink* solutions);
} vernier_ik;
