/* A planner's context has this extension if the host takes paths before the planner returns. Since
 * ABI 1.2.
 *
 * The host checks each reported path, and keeps the cheapest that passes. That path is the answer
 * if the planner runs out of time, finds no other path, or returns a costlier one. */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_REPORTS_ID "vernier.reports/1"

/* [thread-safe] */
typedef struct vernier_reports {
  uint32_t size;
  /* Gives the host a path from the query's exact start to its exact goal, or to any one of its
   * goals. The host proves the path during this call, unless it already has a cheaper one. */
  void (*report)(void* self, vernier_states path);
} vernier_reports;
