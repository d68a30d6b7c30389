/* A planner offers this interface to plan to any one of several goals. Since ABI 1.1.
 *
 * The interface is optional. The host gives any other planner the goals one at a time. */
#pragma once

#include <vernier/abi/planner.h>

#define VERNIER_GOAL_SET_PLANNER_ID "vernier.goal_set_planner/1"

/* A goal set is a list of goal states, which may grow as more solutions of a pose are found. Each
 * goal has the same guarantees as a vernier_query's goal, and keeps its index. [thread-safe] */
typedef struct vernier_goal_set {
  uint32_t size;
  void* self;
  /* Puts the goals from index `first` on, as the states of a path. If there are none yet, it first
   * looks for more, for about as long as a few collision checks take. The list always has a goal at
   * index 0. Goals nearer to the start tend to come first. */
  vernier_status (*draw)(void* self, const vernier_context* context, size_t first,
                         const vernier_path_sink* goals);
  /* Returns nonzero if the list will never hold more than `count` goals. */
  int32_t (*ends_at)(void* self, size_t count);
} vernier_goal_set;

/* A planner offers this interface beside vernier.planner/1. */
typedef struct vernier_goal_set_planner {
  uint32_t size;
  /* Returns 0 if the planner, with its present parameters, wants the goals one at a time. */
  int32_t (*takes_goal_sets)(void* self);
  /* Works like vernier_planner's `plan`, but puts a whole path that ends at any one of the
   * goals. */
  vernier_status (*plan)(void* self, const vernier_context* context, vernier_states start,
                         const vernier_goal_set* goals, const vernier_path_sink* path);
} vernier_goal_set_planner;
