/* Offered, beside vernier.planning_scene/1, by scenes that take changes. Since ABI 1.1. */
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
  VERNIER_EDIT_DIFF = 5 /* a file of changes, in the scene's own format */
};

/* Members that an operation does not use are NULL or 0, except that `name`, `link` and `touch` are
 * then empty, and never NULL. */
typedef struct vernier_scene_edit {
  uint32_t size;
  int32_t operation;
  const char* name; /* of the object, or of the file */
  /* To add: a table that has been checked against the plugin's parameter `object`, and perhaps a
   * cloud from memory, as x y z each, with NaN where a point is missing. It is a cloud whenever
   * `points` is not NULL, even with a count of 0. */
  const vernier_value* object;
  const float* points;
  size_t point_count;
  /* To move: the new x y z, and the new rotation row by row. Either may be NULL, and then stays. */
  const double* position;
  const double* rotation;
  /* To attach: the link that carries it, and the others that it may touch. */
  const char* link;
  const char* const* touch; /* ends with NULL */
  /* Where the robot is: a value for each joint of its model. NULL where that is not known. */
  const double* joints;
  size_t joint_count;
} vernier_scene_edit;

typedef struct vernier_edit_sink {
  uint32_t size;
  void* self;
  /* An object that has changed. */
  void (*changed)(void* self, const char* name);
  /* Takes the bodies of those that are left, and every allowed pair that any of them is in. */
  const vernier_geometry_sink* bodies;
} vernier_edit_sink;

/* For the host alone, while nothing else runs. */
typedef struct vernier_scene_editor {
  uint32_t size;
  /* Makes all of the edits, or none. It comes after `lay_out`, and is about the same robot.
   *
   * If it names no object as changed, any may have, and the host lays the scene out again. A
   * shape's arrays stay where they are for as long as its object has that shape, and until the next
   * edit. Meshes are told apart by their addresses, so a changed one needs new arrays. */
  vernier_status (*edit)(void* self, const vernier_context* context,
                         const vernier_scene_edit* const* edits, size_t count,
                         const vernier_edit_sink* sink);
} vernier_scene_editor;
