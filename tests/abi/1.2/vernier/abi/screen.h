/* A checker offers this interface if it has a faster test of states, which may err on the safe
 * side. Since ABI 1.1.
 *
 * A state is suspect if it is blocked, or is free but close to contact. A search can treat suspect
 * states as blocked, and turn to the checker's exact test if it then finds no path. */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_SCREEN_ID "vernier.screen/1"

/* [thread-safe] */
typedef struct vernier_screen {
  uint32_t size;
  /* Writes the index of the first suspect state, or `states.count` if no state is suspect. If `any`
   * is nonzero, it may write the index of any suspect state, which is faster. */
  vernier_status (*find_suspect)(void* self, const vernier_context* context, vernier_states states,
                                 int32_t any, size_t* index);
} vernier_screen;
