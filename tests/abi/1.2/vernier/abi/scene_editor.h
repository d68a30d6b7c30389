/* A scene that takes edits offers this interface beside vernier.planning_scene/1. Since ABI 1.1. */
#pragma once

#include <vernier/abi/context.h>
#include <vernier/abi/geometry.h>
#include <vernier/abi/parameters.h>

#define VERNIER_SCENE_EDITOR_ID "vernier.scene_editor/1"

enum {
  VERNIER_EDIT_ADD = 0,
  VERNIER_EDIT_MOVE = 1,
  VERNIER_EDIT_REMOVE = 2,
  VERNIER_EDIT_ATTACH = 3,
  VERNIER_EDIT_DETACH = 4,
  VERNIER_EDIT_DIFF = 5 /* The edit is a file of changes, in the scene's own format. */
};

/* Members that an operation does not use are NULL or 0. The exceptions are `name`, `link` and
 * `touch`, which are then empty and are never NULL. */
typedef struct vernier_scene_edit {
  uint32_t size;
  int32_t operation;
  const char* name; /* This names the object, or the file of a diff. */
  /* ADD uses `object`, a table that has been checked against the plugin's parameter `object`. If
   * `points` is not NULL, the object is a point cloud from memory, even with a count of 0. Each
   * point is x, y and z, and a missing point is NaN. */
  const vernier_value* object;
  const float* points;
  size_t point_count;
  /* MOVE uses the new x y z, and the new rotation row by row. NULL keeps the present value. */
  const double* position;
  const double* rotation;
  /* ATTACH uses the link that will carry the object, and the other links that it may touch. */
  const char* link;
  const char* const* touch; /* ends with NULL */
  /* `joints` has the present value of each joint of the robot's model, or is NULL if unknown. */
  const double* joints;
  size_t joint_count;
} vernier_scene_edit;

typedef struct vernier_edit_sink {
  uint32_t size;
  void* self;
  /* Names an object that has changed. */
  void (*changed)(void* self, const char* name);
  /* This sink takes the bodies of the changed objects that still exist, and every allowed pair that
   * includes any of those objects. */
  const vernier_geometry_sink* bodies;
} vernier_edit_sink;

/* [host-only] */
typedef struct vernier_scene_editor {
  uint32_t size;
  /* Makes all of the edits, or none. The host calls it after `lay_out`, for the same robot.
   *
   * If it names no object as changed, the host assumes that any object may have changed, and lays
   * the scene out again. A shape's arrays must stay in place while its object has that shape, and
   * then until the next edit. The host tells meshes apart by their addresses, so a changed mesh
   * needs new arrays. */
  vernier_status (*edit)(void* self, const vernier_context* context,
                         const vernier_scene_edit* const* edits, size_t count,
                         const vernier_edit_sink* sink);
} vernier_scene_editor;
