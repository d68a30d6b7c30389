/* A solver finds the states that put a robot's links at given poses. Since ABI 1.1.
 *
 * It is asked about one guess at a time. The host draws the guesses, adds whole turns to the
 * joints, checks each solution with its own forward kinematics, and tests it for collisions. */
#pragma once

#include <vernier/abi/geometry.h>
#include <vernier/abi/planner.h>

#define VERNIER_IK_ID "vernier.ik/1"

/* `pose` is always a complete pose that meets the goal, so a solver may ignore the members after
 * it. If the goal allows many poses, the host picks another pose for each guess. */
typedef struct vernier_ik_target {
  uint32_t size;
  size_t link;            /* an index into the bodies of the robot's vernier.geometry/1 */
  vernier_transform pose; /* the link's pose in the world */
  /* This point, in the link's frame, may be up to `position_tolerance` metres from where `pose`
   * puts it. An infinite tolerance allows any position. */
  double point[3];
  double position_tolerance;
  /* The link may be turned from `pose` by this many radians. Pi or more allows any orientation. */
  double orientation_tolerance;
  /* This is zero, or a unit vector in the link's frame. The link may spin freely about the vector,
   * and the orientation tolerance then bounds only the vector's tilt. */
  double free_axis[3];
} vernier_ik_target;

/* The host sets these flags to find out why a goal has no solution. A solver may ignore them. */
enum {
  VERNIER_IK_IGNORE_LIMITS = 1, /* Solutions outside the joint limits are wanted too. */
  VERNIER_IK_APPROXIMATE = 2    /* If there is no solution, the nearest state is wanted. */
};

typedef struct vernier_ik_request {
  uint32_t size;
  uint32_t flags;
  const vernier_ik_target* const* targets; /* All must be met. No two share a link. */
  size_t target_count;
  const double* guess; /* The solver starts from this state. */
  size_t dimension;
} vernier_ik_request;

typedef struct vernier_ik {
  uint32_t size;
  /* Puts any number of solutions, as the states of a path. If the guess almost meets the targets,
   * the solution next to the guess must be among them. An analytic solver puts all of its
   * solutions, and the host drops any that are outside the limits. The same request must always
   * give the same answer. [thread-safe] */
  vernier_status (*solve)(void* self, const vernier_context* context,
                          const vernier_ik_request* request, const vernier_path_sink* solutions);
} vernier_ik;
