/* A stage offers this interface so that later stages keep what it has gained. Since ABI 1.2.
 *
 * Such a stage also offers vernier.checker/1, and may offer vernier.screen/1. The host makes each
 * later stage with those in place of the real checker's. They must refuse all that the stage's own
 * checker refuses, and also whatever would lose the gain. So a later stage obeys the guard without
 * knowing of it. The final check uses the real checker. */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_GUARD_ID "vernier.guard/1"

/* [host-only] */
typedef struct vernier_guard {
  uint32_t size;
  /* From now on, the stage's checker passes this path, and refuses what is clearly worse. The host
   * calls this with each path that the stage returns, and with any that it wants to replace. */
  vernier_status (*keep)(void* self, const vernier_context* context, vernier_states path);
  /* Shows the stage the finished path, so that it can count its figures. A job shows each of its
   * steps, and its result keeps the least of each figure. */
  vernier_status (*report)(void* self, const vernier_context* context, vernier_states path);
} vernier_guard;
