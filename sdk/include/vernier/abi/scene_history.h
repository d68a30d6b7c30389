/* A scene that takes changes may offer this too, so that they can be undone. Since ABI 1.2. */
#pragma once

#include <vernier/abi/context.h>

#define VERNIER_SCENE_HISTORY_ID "vernier.scene_history/1"

/* Only the host calls these, after `lay_out` and while nothing else runs. */
typedef struct vernier_scene_history {
  uint32_t size;
  /* Writes a handle to the scene as it is now. Its shapes' arrays stay where they are for as long
   * as the handle lasts. */
  vernier_status (*save)(void* self, const vernier_context* context, void** saved);
  /* Makes the scene what it was then. It counts as an edit, and the handle can be used again. */
  vernier_status (*restore)(void* self, const vernier_context* context, const void* saved);
  void (*discard)(void* self, void* saved);
} vernier_scene_history;
