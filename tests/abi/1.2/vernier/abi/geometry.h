/* Geometry is a list of rigid bodies in 3-D: the links of a robot, or the objects of a scene.
 * Lengths are in metres, and angles in radians. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_GEOMETRY_ID "vernier.geometry/1"

typedef struct vernier_transform {
  double rotation[9]; /* row by row */
  double translation[3];
} vernier_transform;

enum {
  VERNIER_SHAPE_BOX = 0,      /* `dimensions` holds the full lengths along x, y and z. */
  VERNIER_SHAPE_SPHERE = 1,   /* `dimensions` holds the radius. */
  VERNIER_SHAPE_CYLINDER = 2, /* `dimensions` holds the radius, and the full length along z. */
  VERNIER_SHAPE_MESH = 3
};

/* A box, sphere or cylinder is centred on its pose. A mesh's arrays are valid while the plugin that
 * owns them lives.
 *
 * Since ABI 1.1, a sphere or a box with `vertices` and no `triangles` is a point set: a copy of the
 * shape is centred on each vertex. Only a sink that sets `takes_point_sets` is given point sets.
 * Any other sink gets each copy as a separate shape. */
typedef struct vernier_shape {
  uint32_t size;
  int32_t type;
  vernier_transform pose; /* in its body's frame */
  double dimensions[3];
  const double* vertices; /* x y z each, already scaled */
  size_t vertex_count;
  const uint32_t* triangles; /* three vertex indices each */
  size_t triangle_count;
  uint32_t hollow; /* If nonzero, a mesh is only its surface, even if it is closed. */
} vernier_shape;

enum { VERNIER_MOTION_FIXED = 0, VERNIER_MOTION_REVOLUTE = 1, VERNIER_MOTION_PRISMATIC = 2 };

/* A body's mass in kg, the centre of that mass in the body's frame, and the inertia about that
 * centre along the body's axes, in kg m^2 and row by row. Since ABI 1.2. */
typedef struct vernier_inertia {
  double mass;
  double centre[3];
  double tensor[9];
} vernier_inertia;

/* A body's frame is its parent's, then `origin`, then a turn about or a slide along `axis` by
 * multiplier * state[variable] + offset. With no variable, the joint is held at `offset`. */
typedef struct vernier_body {
  uint32_t size;
  int32_t motion;
  const char* name;
  /* The parent is empty for the world. In a robot it names an earlier link. In a scene it names the
   * link that carries this body. */
  const char* parent;
  const char* joint; /* This names the joint to the parent, and may be empty. */
  vernier_transform origin;
  double axis[3];   /* of unit length */
  int32_t variable; /* an index into the robot's state, or -1 */
  double multiplier;
  double offset;
  /* If this is nonzero in a scene, `parent` does not carry the body, and only gives the frame of
   * `origin`. The parent must then be a link that never moves. */
  uint32_t stands;
  /* These two are since ABI 1.2. */
  const vernier_inertia* inertia; /* It is null if it is not known. */
  double effort; /* The greatest torque or force of the joint, in N m or N. It is 0 if not known. */
} vernier_body;

typedef struct vernier_geometry_sink {
  uint32_t size;
  void* self;
  void (*body)(void* self, const vernier_body* body);
  /* Adds a shape to the body that was given last. */
  void (*shape)(void* self, const vernier_shape* shape);
  /* Allows two bodies to touch. An empty second name stands for every body. In a robot's geometry,
   * a link's name always means the link, even if a body of the scene has the same name. */
  void (*allow)(void* self, const char* first, const char* second);
  uint32_t takes_point_sets; /* since ABI 1.1 */
  /* In a scene, asks that a link and whatever it carries stay `distance` metres from obstacles. The
   * host refuses such a scene if the checker lacks VERNIER_CLAIMS_LINK_PADDING. Since ABI 1.1. */
  void (*pad)(void* self, const char* link, double distance);
} vernier_geometry_sink;

typedef struct vernier_geometry {
  uint32_t size;
  /* Puts the bodies, which are the same on every call. The exception is a plugin with
   * VERNIER_CLAIMS_FOLLOWS_SCENE, since no other plugin outlives a change to the scene. For such a
   * plugin, the bodies and their arrays are valid until the next change. [thread-safe] */
  void (*describe)(void* self, const vernier_geometry_sink* sink);
} vernier_geometry;
