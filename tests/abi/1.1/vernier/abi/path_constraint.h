/* What a query asks of a whole path, such as a tool that stays level. Since ABI 1.1.
 *
 * For such a query the host makes the planner and the stages anew, with a checker that also refuses
 * whatever breaks the constraint. So they obey it without knowing of it. But few random states meet
 * a constraint, and that checker offers this interface too, for those that would rather not guess.
 */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_PATH_CONSTRAINT_ID "vernier.path_constraint/1"

/* Any thread, at once. None of these tests for collisions. */
typedef struct vernier_path_constraint {
  uint32_t size;
  /* Nonzero when it prescribes the tool's whole track, so that there is nothing to shorten. */
  int32_t (*is_line)(void* self);
  /* Moves a state to one nearby that is within the joint limits, and meets the constraint with a
   * margin. One that does already stays as it is. VERNIER_NO_PATH when it finds none. */
  vernier_status (*project)(void* self, const vernier_context* context, double* state,
                            size_t dimension);
  /* Nonzero when the straight motions through these states are proved to meet it throughout. */
  int32_t (*holds)(void* self, vernier_states path);
} vernier_path_constraint;
