/* The one symbol that a library exports, and how the host makes an instance. */
#pragma once

#include <vernier/abi/context.h>
#include <vernier/abi/parameters.h>

typedef struct vernier_text_sink {
  void* self;
  void (*put)(void* self, const char* text, size_t length);
} vernier_text_sink;

enum { VERNIER_TEXT_PLAIN = 0, VERNIER_TEXT_YAML = 1 };

/* File services, so that every plugin takes files alike. Valid while the instance lives. Any
 * thread. */
typedef struct vernier_files {
  uint32_t size;
  void* self;
  /* Reads a text file in any encoding that the host knows, as UTF-8 with "\n" line ends. YAML is
   * also held to the limits on nesting and aliases. */
  vernier_status (*read_text)(void* self, const vernier_context* context, const char* path,
                              int32_t syntax, const vernier_text_sink* text);
  /* Resolves a path written inside the file `beside`: relative, with ~, or with backslashes. */
  void (*resolve)(void* self, const char* written, const char* beside,
                  const vernier_text_sink* path);
  /* Replaces a file whole, or not at all. */
  vernier_status (*write)(void* self, const vernier_context* context, const char* path,
                          const char* bytes, size_t length);
  /* Refuses an amount past one of the config's [limits], such as "cells" or "triangles". `where`
   * names the file. Ask before allocating. */
  vernier_status (*check_limit)(void* self, const vernier_context* context, const char* limit,
                                double amount, const char* where);
} vernier_files;

/* Lent to `create`. The objects in it outlive the instance. */
typedef struct vernier_setup {
  uint32_t size;
  const vernier_context* context;
  const vernier_value* parameters; /* a table, with the defaults filled in */
  const vernier_files* files;
  /* Each kind sees those made before it: map, then robot, then checker. A navigator sees only the
   * robot. */
  vernier_object map;
  vernier_object robot;
  vernier_object checker;
  void* self;
  /* Makes the plugin that a slot names. The host owns it, and destroys it after this instance. */
  vernier_status (*create)(void* self, const vernier_value* slot, vernier_object* child);
} vernier_setup;

enum {
  VERNIER_NEEDS_GRID = 1,  /* a map of cells */
  VERNIER_NEEDS_SCENE = 2, /* a 3-D scene and a robot with links */
  /* The claims below hold at the default parameters, and `vernier verify` tests them. */
  VERNIER_CLAIMS_OPTIMAL = 4,       /* no 8-connected path, or path in the graph, is cheaper */
  VERNIER_CLAIMS_INCREMENTAL = 8,   /* repairs its last search after the map changes */
  VERNIER_CLAIMS_UNREPEATABLE = 16, /* one seed may give different paths, as threads race */
  /* Since ABI 1.1. A checker that keeps the padding which a scene asks for. */
  VERNIER_CLAIMS_LINK_PADDING = 32,
  /* Since ABI 1.1. It stays right when a 3-D scene changes: it reads vernier.changing_scene/1, or
   * remembers nothing of the scene. The host makes any other checker, planner or stage again. */
  VERNIER_CLAIMS_FOLLOWS_SCENE = 64,
  /* Since ABI 1.1. A checker, planner or stage that heeds vernier.vehicle/1. A vehicle is refused
   * with any other, except that a holonomic one may have planners and stages that need no grid. */
  VERNIER_CLAIMS_VEHICLES = 128,
  /* Since ABI 1.2. A planner or stage whose paths keep to the robot's vernier.steering/1. */
  VERNIER_CLAIMS_STEERING = 256
};

/* Owned by the library, and constant while it is loaded. */
typedef struct vernier_plugin {
  uint32_t size;
  uint32_t flags;
  const char* kind; /* map, robot, checker, searcher, planner, stage, sensor or, since 1.1, ik */
  const char* name;
  const char* version;
  const char* summary;
  const char* const* interfaces;              /* the ids that it offers; ends with NULL */
  const vernier_parameter* const* parameters; /* ends with NULL; may be NULL */
  /* Any thread. Instances share nothing that changes. On failure there is nothing to destroy. */
  vernier_status (*create)(const vernier_setup* setup, vernier_object* instance);
  void (*destroy)(void* self);
  /* Says whether a map or a query reader reads a file with this extension (lower case, with the
   * dot) and this content (decoded text, perhaps only the start; empty for a binary file). It may
   * be NULL. */
  int32_t (*reads)(const char* extension, const char* content);
} vernier_plugin;

typedef struct vernier_library {
  uint32_t size;
  uint32_t abi_major;
  uint32_t abi_minor;
  const vernier_plugin* const* plugins; /* ends with NULL */
} vernier_library;

#ifdef __cplusplus
#define VERNIER_EXPORT extern "C" __attribute__((visibility("default")))
#else
#define VERNIER_EXPORT __attribute__((visibility("default")))
#endif

/* Defined once in each library. Any thread, any number of times. */
VERNIER_EXPORT const vernier_library* vernier_entry(void);
