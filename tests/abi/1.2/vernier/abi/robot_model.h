/* A robot with links offers this interface so that a query can plan for any group of its joints.
 * Since ABI 1.1. */
#pragma once

#include <vernier/abi/geometry.h>
#include <vernier/abi/robot.h>

#define VERNIER_ARTICULATED_ID "vernier.articulated/1"

enum {
  VERNIER_JOINT_ROLE_IDLE = 0,    /* The joint is outside the config's group. */
  VERNIER_JOINT_ROLE_PLANNED = 1, /* The joint is part of the states of vernier.robot/1. */
  VERNIER_JOINT_ROLE_HELD = 2     /* The config gives the joint a value to stay at. */
};

/* Joints are numbered in the order in which `joints` receives them. */
typedef struct vernier_robot_model_sink {
  uint32_t size;
  void* self;
  /* This sink takes every joint that moves independently. A named state has NaN for the joints that
   * it omits. */
  const vernier_robot_sink* joints;
  /* This sink takes the links. A body's `variable` is an index into all of those joints. */
  const vernier_geometry_sink* links;
  /* Is called once for each joint, in order. `rest` is the joint's default value. */
  void (*role)(void* self, int32_t role, double rest);
  /* Adds a group that a query may name. `fault` says why the group cannot be planned for, and is
   * empty if it can. `tool` is the default link for pose goals. If `tool` is empty, the default is
   * the last link that the group moves. */
  void (*group)(void* self, const char* name, const size_t* joints, size_t count, const char* fault,
                const char* tool);
  /* Gives the group that the config names, or "", and the tool for queries that name no group. */
  void (*configured_group)(void* self, const char* name, const char* tool);
  /* Gives the joint from a world frame to the root link. `type` is fixed, planar or floating. */
  void (*virtual_joint)(void* self, const char* name, const char* parent_frame, const char* type);
  /* Names a link that may touch the objects of a scene, unless the scene says otherwise. */
  void (*unchecked_link)(void* self, const char* name);
} vernier_robot_model_sink;

typedef struct vernier_articulated {
  uint32_t size;
  /* Puts the robot's model, which is the same on every call. [thread-safe] */
  void (*describe)(void* self, const vernier_robot_model_sink* sink);
} vernier_articulated;
