/* A checker says whether states and straight motions are free. It does not test joint limits. */
#pragma once

#include <vernier/abi/plugin.h>

#define VERNIER_CHECKER_ID "vernier.checker/1"

/* `values` holds `count` states, one after another. Each state is `dimension` doubles. */
typedef struct vernier_states {
  const double* values;
  size_t count;
  size_t dimension;
} vernier_states;

/* A contact is a place on a path, `fraction` of the way from state `segment` to the next. */
typedef struct vernier_contact {
  size_t segment;
  double fraction;
} vernier_contact;

/* Calls reach a checker through the host, which returns VERNIER_PLUGIN_ERROR for states whose
 * dimension is not the robot's. */
typedef struct vernier_checker {
  uint32_t size;
  /* Writes the index of the first blocked state, or `states.count` if all are free.
   * [thread-safe] */
  vernier_status (*first_blocked)(void* self, const vernier_context* context, vernier_states states,
                                  size_t* index);
  /* Returns VERNIER_OK if every point of the straight motions through these states is proved free.
   * Otherwise it returns VERNIER_INVALID_PATH, and writes a place on the first motion that is
   * blocked or too close to an obstacle to prove. A path that passes once must pass again, whole or
   * motion by motion, and in either direction. [thread-safe] */
  vernier_status (*check_path)(void* self, const vernier_context* context, vernier_states path,
                               vernier_contact* contact);
  /* Puts the reason why a state is blocked, in words that can follow "the start", such as "is
   * inside an obstacle". [thread-safe] */
  vernier_status (*why_blocked)(void* self, const vernier_context* context, vernier_states state,
                                const vernier_text_sink* reason);
  /* Brings the checker up to date. The host calls it after each change to the map. [host-only] */
  vernier_status (*update)(void* self, const vernier_context* context);
} vernier_checker;
