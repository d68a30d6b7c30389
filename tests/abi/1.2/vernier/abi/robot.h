/* A robot describes its configuration space. A state is one double for each joint, in order. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_ROBOT_ID "vernier.robot/1"

enum {
  VERNIER_JOINT_ANGULAR = 1, /* The joint's values are in radians. */
  VERNIER_JOINT_WRAPS = 2    /* The joint has no limits, and its period is upper - lower. */
};

typedef struct vernier_joint {
  uint32_t size;
  uint32_t flags;
  const char* name;
  double lower;
  double upper;
  double weight;       /* Distance is the Euclidean norm of weight * difference. */
  double max_velocity; /* This is in the joint's units per second, or 0 if unknown. */
} vernier_joint;

typedef struct vernier_robot_sink {
  uint32_t size;
  void* self;
  void (*joint)(void* self, const vernier_joint* joint);
  /* Adds a named state. All joints must have been given first. */
  void (*named_state)(void* self, const char* name, const double* state);
  /* Gives the radius of a disc that holds the robot, if the robot moves in the plane. */
  void (*radius)(void* self, double radius);
} vernier_robot_sink;

typedef struct vernier_robot {
  uint32_t size;
  /* Puts the robot's space, which is the same on every call. [thread-safe] */
  void (*describe)(void* self, const vernier_robot_sink* sink);
} vernier_robot;
