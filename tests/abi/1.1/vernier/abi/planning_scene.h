/* A scene whose layout depends on the robot in it, as MoveIt's does. Since ABI 1.1.
 *
 * A map is made before the robot. So the host asks for the layout afterwards, and shows that to the
 * checker and the planner as the map's vernier.geometry/1. */
#pragma once

#include <vernier/abi/context.h>
#include <vernier/abi/robot_model.h>

#define VERNIER_PLANNING_SCENE_ID "vernier.planning_scene/1"

/* The state in which a MoveIt request starts. */
typedef struct vernier_start_state {
  uint32_t size;
  const char* message;  /* a moveit_msgs/RobotState as YAML, with the line numbers of its file */
  const char* file;     /* that file */
  const double* joints; /* a value for each joint of the robot's model */
  size_t joint_count;
} vernier_start_state;

/* For the host alone, while nothing else runs. */
typedef struct vernier_planning_scene {
  uint32_t size;
  /* Writes where the scene has one of the robot's joints. Returns 0 when it does not say. */
  int32_t (*joint_position)(void* self, const char* joint, double* value);
  /* Describes the scene around a robot, given as a vernier.articulated/1, and always the same one.
   * No body has a link's name, and the allowed pairs are all that there are, those between two
   * links included. `start` may be NULL. The meshes of objects that a start state brings are lent
   * until the next call with one, and all others as in vernier.geometry/1. */
  vernier_status (*lay_out)(void* self, const vernier_context* context, vernier_interface robot,
                            const vernier_start_state* start, const vernier_geometry_sink* sink);
  /* Writes the pose that a frame of the scene has in that layout. Refuses a name that it does not
   * know, or that moves with the robot. The host knows the robot's own links without asking. */
  vernier_status (*locate)(void* self, const vernier_context* context, vernier_interface robot,
                           const vernier_start_state* start, const char* frame,
                           vernier_transform* pose);
} vernier_planning_scene;
