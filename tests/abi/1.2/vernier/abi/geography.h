/* A map of cells offers this interface to say where on a planet it lies. Since ABI 1.1. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_GEOGRAPHY_ID "vernier.geography/1"

/* These are the kinds of coordinates that a map can have. */
enum {
  VERNIER_COORDINATES_LOCAL = 0,     /* Nothing says where the map is. */
  VERNIER_COORDINATES_PROJECTED = 1, /* x and y are lengths in a known coordinate system. */
  VERNIER_COORDINATES_GEOGRAPHIC = 2 /* x is a longitude, and y is a latitude. */
};

/* A point is two numbers, with x or the longitude first. A conversion overwrites the point, and
 * returns 0 if the point cannot be converted. [thread-safe] */
typedef struct vernier_geography {
  uint32_t size;
  int32_t (*coordinates)(void* self);
  /* Returns the metres in one unit of the map's lengths, such as a robot's radius. */
  double (*length_unit)(void* self);
  /* Converts degrees of longitude and latitude (WGS 84, on Earth) to the map's coordinates. */
  int32_t (*from_lon_lat)(void* self, double* point);
  /* Converts the map's coordinates to the coordinates that a GeoJSON file should hold. */
  int32_t (*to_geojson)(void* self, double* point);
  /* Returns the name of the system that `to_geojson` converts to, for GeoJSON's `crs`, or "" for
   * WGS 84. The string lasts as long as the map. */
  const char* (*geojson_crs)(void* self);
} vernier_geography;
