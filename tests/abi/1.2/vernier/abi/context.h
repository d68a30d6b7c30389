/* The context gives a call its deadline and its seed, and takes its messages and figures. */
#pragma once

#include <vernier/abi/core.h>

/* These are the shapes that `trace` can draw. Each comment lists the numbers of one shape. */
enum {
  VERNIER_TRACE_POINTS = 0,   /* x y, in world coordinates */
  VERNIER_TRACE_LINES = 1,    /* x0 y0 x1 y1, in world coordinates */
  VERNIER_TRACE_POLYGON = 2,  /* x y of each corner of one polygon, in world coordinates */
  VERNIER_TRACE_CELLS = 3,    /* x0 y0 x1 y1 of a filled box, in grid coordinates */
  VERNIER_TRACE_OUTLINES = 4, /* the same boxes, drawn as outlines */
  /* These two suit any robot. A scene shows them by the tool's positions. Since ABI 1.2. */
  VERNIER_TRACE_STATES = 5, /* one state */
  VERNIER_TRACE_MOTIONS = 6 /* the two states at the ends of a straight motion */
};

/* A context is valid only during the call that it is passed to. [thread-safe] */
typedef struct vernier_context {
  uint32_t size;
  uint32_t tracing; /* If this is zero, no picture is wanted: skip the work of tracing. */
  uint64_t seed;    /* Derive all random numbers from this seed, so that runs are repeatable. */
  void* self;
  /* Returns VERNIER_OK if the work may go on. Otherwise it returns VERNIER_TIMEOUT or
   * VERNIER_CANCELLED, which the caller should return at once. It reads a clock, so call it about
   * once a millisecond. */
  vernier_status (*stop_reason)(void* self);
  /* Returns the seconds left until the deadline, or infinity if there is no deadline. */
  double (*time_left)(void* self);
  /* Gives the cause of the failure that the caller is about to return. The last message is kept. */
  void (*explain)(void* self, const char* message);
  /* Tells the user of something that does not stop the work. */
  void (*warn)(void* self, const char* message);
  /* Reports how much of this call is done, from 0 to 1. */
  void (*progress)(void* self, double fraction);
  /* Adds to a figure in the result's `stats`. Call it once per query, not once per node. */
  void (*count)(void* self, const char* name, double amount);
  /* Adds shapes to a named layer of the picture. `count` is the length of `numbers`. */
  void (*trace)(void* self, const char* layer, int32_t shape, const double* numbers, size_t count);
  /* Looks up an extension, such as vernier.reports/1, as an object's `find` looks up an interface.
   * Test VERNIER_HAS first, because `size` may end before it. Since ABI 1.2. */
  vernier_interface (*find)(void* self, const char* id);
} vernier_context;
