/* This interface shows a 3-D scene as named objects, with a log of their changes. Since ABI 1.1.
 *
 * For every robot with links, the host offers it on the map, beside vernier.geometry/1. The robot's
 * own geometry then holds the allowed pairs between links, and the scene's link padding. */
#pragma once

#include <vernier/abi/geometry.h>

#define VERNIER_CHANGING_SCENE_ID "vernier.changing_scene/1"

typedef struct vernier_object_sink {
  uint32_t size;
  void* self;
  /* Begins an object. `shapes_version` changes only when the object's shapes do, and not when the
   * object is moved or attached. So a reader can keep whatever it built from the shapes. */
  void (*object)(void* self, const char* name, uint64_t shapes_version);
  /* This sink then takes the object's bodies, which all have its name, and every allowed pair that
   * includes the object, with its name first. A removed object has no body. Arrays are valid until
   * the scene's next change. */
  const vernier_geometry_sink* content;
  /* Is called last, for an object that lies where the robot let go of it, once for each link that
   * held the object. */
  void (*released_by)(void* self, const char* link);
} vernier_object_sink;

/* A scene changes only between queries. [thread-safe] */
typedef struct vernier_changing_scene {
  uint32_t size;
  /* Returns the scene's revision, which is above zero and grows with each change. */
  uint64_t (*revision)(void* self);
  /* Puts each object that has changed since the revision `since`. Returns 0 if the log does not
   * reach that far back, which is always so for revision 0. In that case it has put every object in
   * the scene, and any object that it did not put is gone. */
  int32_t (*changes)(void* self, uint64_t since, const vernier_object_sink* sink);
} vernier_changing_scene;
