/* A scene that takes changes may offer this too, so that they can be undone. Since ABI 1.2. */
#pragma once

#include <vernier/abi/context.h>

#define VERNIER_SCENE_HISTORY_ID "vernier.scene_history/1"

/* These calls come after `lay_out`. [host-only] */
typedef struct vernier_scene_history {
  uint32_t size;
  /* Writes a handle to the scene as it is now. */
  vernier_status (*save)(void* self, const vernier_context* context, void** saved);
  /* Puts the saved scene back, with its shapes' arrays at the addresses that they had. This counts
   * as an edit. The handle can be used again, or discarded at once. */
  vernier_status (*restore)(void* self, const vernier_context* context, const void* saved);
  void (*discard)(void* self, void* saved);
} vernier_scene_history;
