/* A 3-D scene as named objects, with a log of those that have changed. Since ABI 1.1.
 *
 * The host offers it as the map's, beside vernier.geometry/1, for every robot with links. The
 * robot's own geometry then has the allowed pairs between links, and the scene's link padding. */
#pragma once

#include <vernier/abi/geometry.h>

#define VERNIER_CHANGING_SCENE_ID "vernier.changing_scene/1"

typedef struct vernier_object_sink {
  uint32_t size;
  void* self;
  /* Begins an object. `shapes_version` stays the same for as long as its shapes do, wherever it is
   * moved and whatever carries it, so that what was built from them can be kept. */
  void (*object)(void* self, const char* name, uint64_t shapes_version);
  /* Then takes its bodies, which all have its name, and every allowed pair that it is in, with its
   * name first. One that has been removed has no body. Arrays are lent until the next change. */
  const vernier_geometry_sink* content;
  /* Then, for an object that lies where the robot let go of it: each link that held it. */
  void (*released_by)(void* self, const char* link);
} vernier_object_sink;

/* A scene changes only between queries. Until it does, any thread may call these, at once. */
typedef struct vernier_changing_scene {
  uint32_t size;
  /* Above zero. It grows with each change. */
  uint64_t (*revision)(void* self);
  /* Puts each object that has changed since a revision. Returns 0 when the log no longer reaches
   * that far back, as for revision 0. It has then put every object, and any other is gone. */
  int32_t (*changes)(void* self, uint64_t since, const vernier_object_sink* sink);
} vernier_changing_scene;
