/* A whole robot with links, of which a query may plan for any group of joints. Since ABI 1.1. */
#pragma once

#include <vernier/abi/geometry.h>
#include <vernier/abi/robot.h>

#define VERNIER_ARTICULATED_ID "vernier.articulated/1"

enum {
  VERNIER_JOINT_ROLE_IDLE = 0,    /* outside the config's group */
  VERNIER_JOINT_ROLE_PLANNED = 1, /* a joint of the states of vernier.robot/1 */
  VERNIER_JOINT_ROLE_HELD = 2     /* the config gives it a value to stay at */
};

/* Joints are numbered in the order in which `joints` receives them. */
typedef struct vernier_robot_model_sink {
  uint32_t size;
  void* self;
  /* Takes every joint that moves by itself. A named state has NaN for the joints that it omits. */
  const vernier_robot_sink* joints;
  /* Takes the links, with all of those joints as variables. */
  const vernier_geometry_sink* links;
  /* Once for each joint, in order. `rest` is its value while nothing else gives it one. */
  void (*role)(void* self, int32_t role, double rest);
  /* A group that a query may name. `fault` says why it cannot be planned for, or is empty. `tool`
   * is the link that a pose is for unless it names one; empty for the last that the group moves. */
  void (*group)(void* self, const char* name, const size_t* joints, size_t count, const char* fault,
                const char* tool);
  /* The group that the config names, or else empty; and the tool while no other group is named. */
  void (*configured_group)(void* self, const char* name, const char* tool);
  /* What joins the root link to a frame of the world: `type` is fixed, planar or floating. */
  void (*virtual_joint)(void* self, const char* name, const char* parent_frame, const char* type);
  /* A link that may touch the objects of a scene, unless the scene says otherwise. */
  void (*unchecked_link)(void* self, const char* name);
} vernier_robot_model_sink;

typedef struct vernier_articulated {
  uint32_t size;
  /* Gives the same answer every time. Any thread. */
  void (*describe)(void* self, const vernier_robot_model_sink* sink);
} vernier_articulated;
