/* A map of cells offers this interface if it knows the height of the ground. Results and pictures
 * then show heights. Since ABI 1.2. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_ELEVATION_ID "vernier.elevation/1"

enum {
  VERNIER_ELEVATION_KNOWN = 1,     /* With its parameters, the map has heights. */
  VERNIER_ELEVATION_IN_GEOJSON = 2 /* GeoJSON results have them as a third coordinate. */
};

/* [thread-safe] */
typedef struct vernier_elevation {
  uint32_t size;
  uint32_t (*flags)(void* self);
  /* Writes the height at each point, in the map's unit of length, or NaN where it is not known. A
   * point is two grid coordinates inside the map. */
  void (*heights)(void* self, const double* points, size_t count, double* heights);
} vernier_elevation;
