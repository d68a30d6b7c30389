/* A blender joins the trajectories of two steps without the stop between them. It also brings a
 * robot that starts in motion to rest, which the host then treats as a step. Since ABI 1.2.
 *
 * The host asks the motion named `blend` for this interface. */
#pragma once

#include <vernier/abi/motion.h>

#define VERNIER_BLENDER_ID "vernier.blender/1"

typedef struct vernier_blend_side {
  const vernier_path* trajectory;
  const vernier_motion_limits* limits; /* Both sides have the lower of their limits on speed. */
  double most_cut;                     /* The longest time, in seconds, that a blend may replace. */
} vernier_blend_side;

typedef struct vernier_blend_request {
  uint32_t size;
  vernier_blend_side before; /* It comes to rest at the corner. */
  vernier_blend_side after;  /* It starts from rest at the corner. */
  /* A blend, and what it replaces, must stay inside these regions. They must also stay within
   * `radius` of the corner, by the distance in which each joint has its weight from `weights`. */
  const vernier_pose_region* zones;
  size_t zone_count;
  const double* weights;
  double radius;
} vernier_blend_request;

typedef struct vernier_blend_sink {
  uint32_t size;
  void* self;
  /* Offers a trajectory that replaces the last `cut_before` seconds before the corner, and the
   * first `cut_after` seconds after it. Up to its state `split` it belongs to the step before, and
   * is held to that step's limits, cones and checker. The rest is held to those of the step after.
   * If the host proves all that, it takes the blend and writes 1 to `is_taken`. */
  vernier_status (*offer)(void* self, const vernier_context* context, const vernier_path* curve,
                          size_t split, double cut_before, double cut_after, int32_t* is_taken);
} vernier_blend_sink;

typedef struct vernier_blender {
  uint32_t size;
  /* Offers blends, the best first, until one is taken. If none is, the robot stops. */
  vernier_status (*blend)(void* self, const vernier_context* context,
                          const vernier_blend_request* request, const vernier_blend_sink* sink);
  /* Offers trajectories from the one state of `start` to rest, the best first, until one is taken.
   * The offer's `split` and cuts are ignored. For a vehicle that steers, it offers paths without
   * times, which the host has the last stage time. */
  vernier_status (*stop)(void* self, const vernier_context* context, const vernier_path* start,
                         const vernier_motion_limits* limits, const vernier_blend_sink* sink);
} vernier_blender;
