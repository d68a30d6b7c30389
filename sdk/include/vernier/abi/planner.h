/* Planners make paths, and stages improve them. */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_PLANNER_ID "vernier.planner/1"
#define VERNIER_STAGE_ID "vernier.stage/1"

/* The host has checked that both states are free and, within 1e-4, inside the limits. It has moved
 * the goal of each wrapping joint to the turn nearest the start. */
typedef struct vernier_query {
  uint32_t size;
  size_t dimension;
  const double* start;
  const double* goal;
  /* A robot that will soon replan needs only this much length: a path may stop short of the goal
   * after it. Infinite when the whole path is wanted. */
  double horizon;
} vernier_query;

/* Straight motions from the exact start to the exact goal. A wrapping joint moves as its numbers
 * say, and may end whole turns from the goal. */
typedef struct vernier_path {
  uint32_t size;
  vernier_states states;
  /* All NULL, or a trajectory: one time for each state, and the others laid out as the states.
   * Times rise by 1e-6 s or more. From each state to the next, the robot follows the cubic that has
   * their positions and velocities, and the host checks that curve too. */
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
  /* Puts a path and returns VERNIER_OK, or returns why there is none. An incremental planner reads
   * the grid's change log here, and repairs its last search when the goal is the same. */
  vernier_status (*plan)(void* self, const vernier_context* context, const vernier_query* query,
                         const vernier_path_sink* path);
} vernier_planner;

typedef struct vernier_stage {
  uint32_t size;
  /* Puts a path with the same ends. When time runs out, it puts the best that it has. */
  vernier_status (*improve)(void* self, const vernier_context* context, const vernier_path* path,
                            const vernier_path_sink* better);
} vernier_stage;
