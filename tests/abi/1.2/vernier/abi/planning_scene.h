/* A planning scene is a map whose layout depends on the robot in it, as in MoveIt. Since ABI 1.1.
 *
 * The host makes the map before the robot. So it asks for the layout afterwards, and shows the
 * layout to the checker and the planner as the map's vernier.geometry/1. */
#pragma once

#include <vernier/abi/context.h>
#include <vernier/abi/robot_model.h>

#define VERNIER_PLANNING_SCENE_ID "vernier.planning_scene/1"

/* This is the state in which a MoveIt request starts. */
typedef struct vernier_start_state {
  uint32_t size;
  const char* message;  /* a moveit_msgs/RobotState as YAML, with the line numbers of its file */
  const char* file;     /* the path of the file that the message is from */
  const double* joints; /* a value for each joint of the robot's model */
  size_t joint_count;
} vernier_start_state;

/* [host-only] */
typedef struct vernier_planning_scene {
  uint32_t size;
  /* Writes the value that the scene gives to a joint of the robot. Returns 0 if it gives none. */
  int32_t (*joint_position)(void* self, const char* joint, double* value);
  /* Puts the bodies of the scene around `robot`, which is a vernier.articulated/1 and is the same
   * in every call. No body may have a link's name. The sink gets every allowed pair, including the
   * pairs of two links. `start` may be NULL. The meshes of objects that come with a start state are
   * valid until the next call that has a start state. Other meshes last as in
   * vernier.geometry/1. */
  vernier_status (*lay_out)(void* self, const vernier_context* context, vernier_interface robot,
                            const vernier_start_state* start, const vernier_geometry_sink* sink);
  /* Writes the pose of a named frame in the layout that `lay_out` gives. It fails for an unknown
   * frame, and for a frame that moves with the robot. The host never asks about the robot's
   * links. */
  vernier_status (*locate)(void* self, const vernier_context* context, vernier_interface robot,
                           const vernier_start_state* start, const char* frame,
                           vernier_transform* pose);
} vernier_planning_scene;
