/* Planners make paths, and stages improve them. */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_PLANNER_ID "vernier.planner/1"
#define VERNIER_STAGE_ID "vernier.stage/1"

/* The host has checked that the start and the goal are free, and inside the joint limits to within
 * 1e-4. It has moved the goal of each wrapping joint to the turn nearest the start. */
typedef struct vernier_query {
  uint32_t size;
  size_t dimension;
  const double* start;
  const double* goal;
  /* The path may stop short of the goal once it is this long, because the robot will replan before
   * it gets further. The horizon is infinite when the whole path is wanted. */
  double horizon;
} vernier_query;

/* A path is a series of straight motions from the exact start to the exact goal. A wrapping joint
 * moves by the plain difference of its values, and may end whole turns from the goal. */
typedef struct vernier_path {
  uint32_t size;
  vernier_states states;
  /* These three arrays are all NULL, unless the path is a trajectory. A trajectory has a time in
   * seconds for each state, and velocities and accelerations that are laid out like the states.
   * Times rise by 1e-6 s or more. Between two states, the robot follows the cubic that has their
   * positions and velocities, and the host checks that curve too. */
  const double* times;
  const double* velocities;
  const double* accelerations;
} vernier_path;

typedef struct vernier_path_sink {
  void* self;
  void (*put)(void* self, const vernier_path* path);
} vernier_path_sink;

typedef struct vernier_planner {
  uint32_t size;
  /* Puts a path and returns VERNIER_OK, or returns the reason why there is no path. An incremental
   * planner reads the grid's change log here, and repairs its last search if the goal is the
   * same. */
  vernier_status (*plan)(void* self, const vernier_context* context, const vernier_query* query,
                         const vernier_path_sink* path);
} vernier_planner;

typedef struct vernier_stage {
  uint32_t size;
  /* Puts a path with the same start and goal. If time runs out, it puts the best path so far. */
  vernier_status (*improve)(void* self, const vernier_context* context, const vernier_path* path,
                            const vernier_path_sink* better);
} vernier_stage;
