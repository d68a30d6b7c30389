/* Offered by a map of cells that may lie on the Earth or on another body. Since ABI 1.1. */
#pragma once

#include <vernier/abi/core.h>

#define VERNIER_GEOGRAPHY_ID "vernier.geography/1"

/* What a map's coordinates are. */
enum {
  VERNIER_COORDINATES_LOCAL = 0,     /* nothing says where the map is */
  VERNIER_COORDINATES_PROJECTED = 1, /* x and y are lengths in a known system */
  VERNIER_COORDINATES_GEOGRAPHIC = 2 /* x is a longitude, and y a latitude */
};

/* A point is two numbers, x or longitude first, and is converted in place. A conversion returns 0
 * where it has no answer. Any threads may call at once. */
typedef struct vernier_geography {
  uint32_t size;
  int32_t (*coordinates)(void* self);
  /* The unit of the map's lengths, such as a robot's radius, in metres. */
  double (*length_unit)(void* self);
  /* From degrees, which on Earth are those of WGS 84, to the map's coordinates. */
  int32_t (*from_lon_lat)(void* self, double* point);
  /* From the map's coordinates to those that GeoJSON should hold. */
  int32_t (*to_geojson)(void* self, double* point);
  /* The name of that system for GeoJSON's `crs`, or "" for WGS 84. It lasts as long as the map. */
  const char* (*geojson_crs)(void* self);
} vernier_geography;
