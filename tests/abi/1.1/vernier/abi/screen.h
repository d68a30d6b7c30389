/* Offered by a checker that can judge states faster if it may err on the safe side. Since ABI 1.1.
 *
 * A suspect state is one that is blocked, or free but close to contact. A search can treat those as
 * blocked while that leaves it a way, and ask the checker itself when it does not. */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_SCREEN_ID "vernier.screen/1"

/* It may be called from any thread, at once. */
typedef struct vernier_screen {
  uint32_t size;
  /* Writes the index of the first suspect state, or their count when there is none. With `any` not
   * zero it may write that of a later one, which is faster still. */
  vernier_status (*find_suspect)(void* self, const vernier_context* context, vernier_states states,
                                 int32_t any, size_t* index);
} vernier_screen;
