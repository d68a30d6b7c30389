/* Whether states and straight motions are free. Joint limits are not a checker's concern. */
#pragma once

#include <vernier/abi/plugin.h>

#define VERNIER_CHECKER_ID "vernier.checker/1"

/* `count` states of `dimension` doubles each, one after another. */
typedef struct vernier_states {
  const double* values;
  size_t count;
  size_t dimension;
} vernier_states;

/* A place on a path: `fraction` of the way from state `segment` to the next. */
typedef struct vernier_contact {
  size_t segment;
  double fraction;
} vernier_contact;

/* All but `update` may be called from any thread, at once. The host stands between a checker and
 * its callers, and answers VERNIER_PLUGIN_ERROR for states whose dimension is not the robot's. */
typedef struct vernier_checker {
  uint32_t size;
  /* Writes the index of the first state that is blocked, or their count when all are free. */
  vernier_status (*first_blocked)(void* self, const vernier_context* context, vernier_states states,
                                  size_t* index);
  /* VERNIER_OK when every point of the straight motions through these states is proved free.
   * Otherwise VERNIER_INVALID_PATH, with a place on the first motion that is blocked, or too close
   * to prove. Whatever passes once passes again, whole or motion by motion, in either direction. */
  vernier_status (*check_path)(void* self, const vernier_context* context, vernier_states path,
                               vernier_contact* contact);
  /* Says why one state is blocked, to follow "the start": "is inside an obstacle". */
  vernier_status (*why_blocked)(void* self, const vernier_context* context, vernier_states state,
                                const vernier_text_sink* reason);
  /* Catches up with the map. The host calls it after each change, while nothing else runs. */
  vernier_status (*update)(void* self, const vernier_context* context);
} vernier_checker;
