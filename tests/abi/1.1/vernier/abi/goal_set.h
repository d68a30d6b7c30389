/* Planning to any one of several goals. Since ABI 1.1.
 *
 * A planner need not offer this. The host then gives it the goals one at a time. */
#pragma once

#include <vernier/abi/planner.h>

#define VERNIER_GOAL_SET_PLANNER_ID "vernier.goal_set_planner/1"

/* A list of goal states that may grow, as more solutions of a pose are found. Each is as the goal
 * of a vernier_query, and keeps its place in the list. Any thread, at once. */
typedef struct vernier_goal_set {
  uint32_t size;
  void* self;
  /* Puts the goals from the index `first` on, as the states of a path. When there are none yet, it
   * first looks for more, for about as long as a few collision checks take. From 0 there is always
   * at least one. Goals nearer to the start tend to come first. */
  vernier_status (*draw)(void* self, const vernier_context* context, size_t first,
                         const vernier_path_sink* goals);
  /* Nonzero when the list will never hold more than `count` goals. */
  int32_t (*ends_at)(void* self, size_t count);
} vernier_goal_set;

/* Offered beside vernier.planner/1. */
typedef struct vernier_goal_set_planner {
  uint32_t size;
  /* Zero if, with its parameters, it would rather have the goals one at a time. */
  int32_t (*takes_goal_sets)(void* self);
  /* As vernier_planner's `plan`, for a whole path that ends at one of the goals. */
  vernier_status (*plan)(void* self, const vernier_context* context, vernier_states start,
                         const vernier_goal_set* goals, const vernier_path_sink* path);
} vernier_goal_set_planner;
