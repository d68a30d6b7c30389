/* A motion makes the path of one step, such as a straight line of the tool. Since ABI 1.2.
 *
 * A query picks one by `motion = "NAME"`. The host checks its path as it does a planner's, and then
 * runs the stages. */
#pragma once

#include <vernier/abi/geometry.h>
#include <vernier/abi/planner.h>
#include <vernier/abi/rate_limits.h>

#define VERNIER_MOTION_GENERATOR_ID "vernier.motion_generator/1"
#define VERNIER_GOAL_SAMPLER_ID "vernier.goal_sampler/1"
#define VERNIER_GOAL_CHECKER_ID "vernier.goal_checker/1"

/* A set of poses for one link, in the world. Lengths are in metres, and angles in radians. */
typedef struct vernier_pose_region {
  size_t link;     /* an index into the bodies of the robot's vernier.geometry/1 */
  double point[3]; /* the point of the link whose position counts, in the link's frame */
  /* The point's distance is measured from a core, which has this pose and these half lengths. For a
   * box or a cylinder it is measured across each face separately, so that the core and the
   * tolerance together make the exact shape. */
  vernier_transform centre;
  double half_core[3];
  int64_t form;                  /* 0 for a ball with no core, 1 a box, 2 a cylinder along z */
  vernier_transform orientation; /* the link's turn is measured from this rotation */
  double axis[3]; /* zero, or a unit vector in the link's frame that tells tilt from spin */
  /* The most distance, the most turn (with an axis, its tilt), and the most spin about the axis.
   * Each is infinite where the region leaves it free. */
  double tolerance[3];
} vernier_pose_region;

/* A goal has either a state or poses. */
typedef struct vernier_motion_goal {
  uint32_t size;
  /* If nonzero, only the state's x and y count. Its third value is a heading to try first. */
  uint32_t takes_any_heading;
  const double* state;
  const vernier_pose_region* poses; /* each is for another link, and all must be met */
  size_t pose_count;
} vernier_motion_goal;

/* A query's `through`. It is a track, as a motion's sink takes one, and ends at the only goal. */
typedef struct vernier_through {
  uint32_t size;
  /* If nonzero, the motion finds its own way to the first pose. Otherwise the start is there. */
  uint32_t approaches;
  vernier_pose_region shape;
  const vernier_transform* poses;
  size_t count;
  size_t most_breaks; /* The link may leave the track and return to the same place this often. */
} vernier_through;

typedef struct vernier_motion_request {
  uint32_t size;
  size_t dimension;
  const double* start;
  const vernier_motion_goal* const* goals; /* any one of them will do; there is at least one */
  size_t goal_count;
  const vernier_pose_region* kept; /* the links must stay in these regions all the way */
  size_t kept_count;
  double tolerance; /* on a map of cells, the path may end this far from a goal's state */
  size_t tool;      /* for a robot with links, the index of its tool */
  /* The host lends these interfaces for the call:
   *  - vernier.checker/1, which also refuses whatever leaves the kept regions;
   *  - vernier.goal_checker/1;
   *  - vernier.planner/1 and vernier.goal_set_planner/1, which run the config's planner, one call
   *    at a time. An end that is blocked or outside the limits gives VERNIER_NO_PATH;
   *  - vernier.ik/1, for a robot with links. The host has checked each solution that it gives. */
  vernier_object host;
  const vernier_through* through; /* If it is not null, the host proves that the path follows it. */
  const vernier_pose_region* via; /* If it is not null, a pose of some track must lie in it. */
  double yaw_tolerance; /* A vehicle may end this many radians from the heading of a goal. */
} vernier_motion_request;

/* The limits that the trajectory of one step must keep. Each is infinite where there is none. */
typedef struct vernier_motion_limits {
  uint32_t size;
  /* If nonzero, the first two joints are x and y on a map. Each has the limit on the magnitude of
   * their vector, in which each component is multiplied by its joint's weight. */
  uint32_t is_planar;
  size_t dimension;
  const double* most[3]; /* Each joint's velocity, acceleration and jerk. */
  const size_t* links;   /* The origins of these links may move at `link_speed`, in m/s. */
  size_t link_count;
  double link_speed;
  vernier_timing_rules rules;
} vernier_motion_limits;

typedef struct vernier_motion_sink {
  uint32_t size;
  void* self;
  /* Takes the path, and the index of the goal that it ends at. */
  void (*path)(void* self, const vernier_path* path, size_t goal);
  /* Takes a track: straight lines through two or more poses, along which a link turns evenly.
   * `shape` gives only the link, point, axis and tolerance. The host proves that the link stays on
   * the track and passes its corners in order, also after the stages. A track covers the whole
   * path, or its part. Without one, stages may reshape the path freely. */
  void (*track)(void* self, const vernier_pose_region* shape, const vernier_transform* poses,
                size_t count);
  /* Ends a part of the path at state `end`. The part has the tracks that were given since the last
   * part. The robot stops between parts, and the stages run on each by itself. With `through`, the
   * part follows it up to `progress`, which is an index into its poses with a fraction. A part that
   * makes no progress is off that track. A path with no parts is one part. */
  void (*part)(void* self, size_t end, double progress);
} vernier_motion_sink;

typedef struct vernier_motion_generator {
  uint32_t size;
  /* Puts a path from the exact start and returns VERNIER_OK, or returns why there is none. */
  vernier_status (*generate)(void* self, const vernier_context* context,
                             const vernier_motion_request* request,
                             const vernier_motion_sink* sink);
} vernier_motion_generator;

/* The motion `free` offers this too. The host's `inverse_kinematics` calls it. */
typedef struct vernier_goal_sampler {
  uint32_t size;
  /* Puts up to `most` distinct states within the limits that meet the poses of the request's first
   * goal, whether or not they collide. Those nearest to the start come first. */
  vernier_status (*sample)(void* self, const vernier_context* context,
                           const vernier_motion_request* request, size_t most,
                           const vernier_path_sink* states);
} vernier_goal_sampler;

/* What the robot carries may rest against a surface at the start, and at the goal that is reached.
 * No planner and no other thread may be using the checker during these calls. [calling-thread] */
typedef struct vernier_goal_checker {
  uint32_t size;
  /* Lets the checker pass such contacts near a state. With `only` nonzero, it first withdraws
   * those of every other goal. */
  vernier_status (*allow_contacts)(void* self, const vernier_context* context, vernier_states state,
                                   int32_t only);
  /* Calls `allow_contacts` for a state, and then judges it as a goal. It puts "" for a valid goal,
   * and otherwise a whole message. */
  vernier_status (*why_invalid)(void* self, const vernier_context* context, vernier_states state,
                                const vernier_text_sink* reason);
} vernier_goal_checker;
