/* A robot's configuration space. A state is one double for each joint, in order. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_ROBOT_ID "vernier.robot/1"

enum {
  VERNIER_JOINT_ANGULAR = 1, /* in radians */
  VERNIER_JOINT_WRAPS = 2    /* has no limits, and repeats every upper - lower */
};

typedef struct vernier_joint {
  uint32_t size;
  uint32_t flags;
  const char* name;
  double lower;
  double upper;
  double weight;       /* distance is the Euclidean norm of weight * difference */
  double max_velocity; /* 0 when unknown */
} vernier_joint;

typedef struct vernier_robot_sink {
  uint32_t size;
  void* self;
  void (*joint)(void* self, const vernier_joint* joint);
  /* Comes after the joints. */
  void (*named_state)(void* self, const char* name, const double* state);
  /* For a robot that moves in the plane: the radius of a disc that holds it. */
  void (*radius)(void* self, double radius);
} vernier_robot_sink;

typedef struct vernier_robot {
  uint32_t size;
  /* Gives the same answer every time. Any thread. */
  void (*describe)(void* self, const vernier_robot_sink* sink);
} vernier_robot;
