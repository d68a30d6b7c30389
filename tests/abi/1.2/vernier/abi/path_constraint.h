/* A path constraint holds along a whole path: a tool must stay level, for example. Since ABI 1.1.
 *
 * For a query with a constraint, the host makes the planner and the stages again, with a checker
 * that also refuses whatever breaks the constraint. So they obey the constraint without knowing of
 * it. But few random states meet a constraint, so that checker also offers this interface, through
 * which a planner can move its samples onto the constraint. */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_PATH_CONSTRAINT_ID "vernier.path_constraint/1"

/* None of these functions tests for collisions. [thread-safe] */
typedef struct vernier_path_constraint {
  uint32_t size;
  /* Returns nonzero if the constraint fixes the tool's whole track, leaving nothing to shorten. */
  int32_t (*is_line)(void* self);
  /* Moves `state` to a nearby state that is within the joint limits and meets the constraint with a
   * margin. A state that already does so is left alone. Returns VERNIER_NO_PATH if it finds no such
   * state. */
  vernier_status (*project)(void* self, const vernier_context* context, double* state,
                            size_t dimension);
  /* Returns nonzero if every point of the path is proved to meet the constraint. */
  int32_t (*holds)(void* self, vernier_states path);
} vernier_path_constraint;
