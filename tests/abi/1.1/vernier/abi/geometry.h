/* Rigid bodies in 3-D: the links of a robot, or the objects of a scene. Metres and radians. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_GEOMETRY_ID "vernier.geometry/1"

typedef struct vernier_transform {
  double rotation[9]; /* row by row */
  double translation[3];
} vernier_transform;

enum {
  VERNIER_SHAPE_BOX = 0,      /* dimensions: the full lengths along x, y and z */
  VERNIER_SHAPE_SPHERE = 1,   /* the radius */
  VERNIER_SHAPE_CYLINDER = 2, /* the radius, and the full length along z */
  VERNIER_SHAPE_MESH = 3
};

/* A primitive is centred on its pose. A mesh's arrays are lent for as long as its owner lives.
 *
 * Since ABI 1.1, a sphere or a box with `vertices` and no `triangles` is a point set: a copy of it
 * is centred on each vertex. Only a sink with `takes_point_sets` is given one. Any other gets the
 * copies one by one. */
typedef struct vernier_shape {
  uint32_t size;
  int32_t type;
  vernier_transform pose; /* in its body's frame */
  double dimensions[3];
  const double* vertices; /* x y z each, already scaled */
  size_t vertex_count;
  const uint32_t* triangles; /* three vertex indices each */
  size_t triangle_count;
  uint32_t hollow; /* nonzero: a mesh is only its surface, even where that is closed */
} vernier_shape;

enum { VERNIER_MOTION_FIXED = 0, VERNIER_MOTION_REVOLUTE = 1, VERNIER_MOTION_PRISMATIC = 2 };

/* A body's frame is its parent's, then `origin`, then a turn about or a slide along `axis` by
 * multiplier * state[variable] + offset. With no variable, the joint is held at `offset`. */
typedef struct vernier_body {
  uint32_t size;
  int32_t motion;
  const char* name;
  /* Empty for the world. In a robot, an earlier link. In a scene, the link that carries it. */
  const char* parent;
  const char* joint; /* the name of the joint to the parent; may be empty */
  vernier_transform origin;
  double axis[3];   /* of unit length */
  int32_t variable; /* an index into the robot's state, or -1 */
  double multiplier;
  double offset;
  /* In a scene, nonzero: `parent` only gives the frame of `origin`, and must be a link that never
   * moves. */
  uint32_t stands;
} vernier_body;

typedef struct vernier_geometry_sink {
  uint32_t size;
  void* self;
  void (*body)(void* self, const vernier_body* body);
  /* A shape of the body given last. */
  void (*shape)(void* self, const vernier_shape* shape);
  /* Two bodies that may touch. An empty second name stands for every body. In a robot, the name of
   * a link means that link, and never a body of the scene that has the same name. */
  void (*allow)(void* self, const char* first, const char* second);
  uint32_t takes_point_sets; /* since ABI 1.1 */
  /* Since ABI 1.1. In a scene: a distance to keep between a link, with what it carries, and the
   * obstacles. The host refuses it for a checker without VERNIER_CLAIMS_LINK_PADDING. */
  void (*pad)(void* self, const char* link, double distance);
} vernier_geometry_sink;

typedef struct vernier_geometry {
  uint32_t size;
  /* Gives the same answer every time. Any thread. Only a plugin with VERNIER_CLAIMS_FOLLOWS_SCENE
   * outlives a change to a scene. For it, the answer and its arrays last until that change. */
  void (*describe)(void* self, const vernier_geometry_sink* sink);
} vernier_geometry;
