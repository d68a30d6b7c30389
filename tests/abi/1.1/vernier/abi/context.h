/* What the host lends to a call. */
#pragma once

#include <vernier/abi/core.h>

/* Shapes to draw, each as a run of numbers that repeats. */
enum {
  VERNIER_TRACE_POINTS = 0,  /* x y, in world coordinates */
  VERNIER_TRACE_LINES = 1,   /* x0 y0 x1 y1, in world coordinates */
  VERNIER_TRACE_POLYGON = 2, /* x y of each corner of one polygon, in world coordinates */
  VERNIER_TRACE_CELLS = 3,   /* x0 y0 x1 y1 of a filled box, in grid coordinates */
  VERNIER_TRACE_OUTLINES = 4 /* the same boxes, drawn as outlines */
};

/* Valid for the call that it is passed to. Its functions may be called from any thread, at once. */
typedef struct vernier_context {
  uint32_t size;
  uint32_t tracing; /* zero when nobody looks: skip the work of tracing */
  uint64_t seed;    /* the only source of randomness that keeps runs repeatable */
  void* self;
  /* VERNIER_OK, or the status to return now: VERNIER_TIMEOUT or VERNIER_CANCELLED. It reads a
   * clock, so ask about once a millisecond. */
  vernier_status (*stop_reason)(void* self);
  /* Seconds to the deadline; infinite when there is none. */
  double (*time_left)(void* self);
  /* Gives the cause of the failure about to be returned. The last one counts. */
  void (*explain)(void* self, const char* message);
  /* Tells the user of something that does not stop the work. */
  void (*warn)(void* self, const char* message);
  /* Reports how much of this call is done, from 0 to 1. */
  void (*progress)(void* self, double fraction);
  /* Adds to a figure in the result's `stats`. Call it once a query, not once a node. */
  void (*count)(void* self, const char* name, double amount);
  /* Adds shapes to a named layer of the picture. `count` is the length of `numbers`. */
  void (*trace)(void* self, const char* layer, int32_t shape, const double* numbers, size_t count);
} vernier_context;
