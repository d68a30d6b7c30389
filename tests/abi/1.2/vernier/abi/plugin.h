/* This header declares the one symbol that a plugin library exports, and how the host makes an
 * instance of a plugin. */
#pragma once

#include <vernier/abi/context.h>
#include <vernier/abi/parameters.h>

typedef struct vernier_text_sink {
  void* self;
  void (*put)(void* self, const char* text, size_t length);
} vernier_text_sink;

enum { VERNIER_TEXT_PLAIN = 0, VERNIER_TEXT_YAML = 1, VERNIER_TEXT_LINES = 2 };

/* The host provides these file services, so that all plugins treat files alike. They are valid
 * while the instance lives. [thread-safe] */
typedef struct vernier_files {
  uint32_t size;
  void* self;
  /* Reads a text file in any encoding that the host knows, and puts it as UTF-8 with "\n" line
   * ends. VERNIER_TEXT_LINES also applies the limit on the length of a line, as it reads.
   * VERNIER_TEXT_YAML applies that and the limits on nesting and aliases. */
  vernier_status (*read_text)(void* self, const vernier_context* context, const char* path,
                              int32_t syntax, const vernier_text_sink* text);
  /* Resolves a path that is written inside the file `beside`. The path may be relative to that
   * file, begin with ~, or have backslashes. A record holds each file that was resolved or read. */
  void (*resolve)(void* self, const char* written, const char* beside,
                  const vernier_text_sink* path);
  /* Replaces a file whole, or not at all. */
  vernier_status (*write)(void* self, const vernier_context* context, const char* path,
                          const char* bytes, size_t length);
  /* Fails if `amount` exceeds one of the config's [limits], such as "cells" or "triangles". `where`
   * names the file for the message. Call it before allocating. */
  vernier_status (*check_limit)(void* self, const vernier_context* context, const char* limit,
                                double amount, const char* where);
  /* Puts the answer to a question about a file, which `find_out` gives. Use it for an answer that
   * depends on more of the machine than the files that were resolved, such as another program's
   * output. A record keeps the answer, and its replay never calls `find_out`. Since ABI 1.2. */
  vernier_status (*recall)(void* self, const vernier_context* context, const char* file,
                           const char* question, void* finder,
                           vernier_status (*find_out)(void* finder, const vernier_context* context,
                                                      const vernier_text_sink* answer),
                           const vernier_text_sink* answer);
} vernier_files;

/* A setup is valid only during `create`, but the objects in it outlive the instance. */
typedef struct vernier_setup {
  uint32_t size;
  const vernier_context* context;
  const vernier_value* parameters; /* a table, with the defaults filled in */
  const vernier_files* files;
  /* The host makes the map, then the robot, then the checker. A plugin sees the objects that were
   * made before it, except that a navigator sees only the robot. */
  vernier_object map;
  vernier_object robot;
  vernier_object checker;
  void* self;
  /* Makes the plugin that a slot names. The host owns the child, which outlives its parent. */
  vernier_status (*create)(void* self, const vernier_value* slot, vernier_object* child);
} vernier_setup;

enum {
  VERNIER_NEEDS_GRID = 1,  /* The plugin needs a map of cells. */
  VERNIER_NEEDS_SCENE = 2, /* The plugin needs a 3-D scene and a robot with links. */
  /* The claims below hold at the default parameters, and `vernier verify` tests them. */
  VERNIER_CLAIMS_OPTIMAL = 4,       /* No 8-connected path, or path in the graph, is cheaper. */
  VERNIER_CLAIMS_INCREMENTAL = 8,   /* The plugin repairs its last search after a change. */
  VERNIER_CLAIMS_UNREPEATABLE = 16, /* One seed may give different paths, as threads race. */
  /* The checker keeps the padding that a scene asks for. Since ABI 1.1. */
  VERNIER_CLAIMS_LINK_PADDING = 32,
  /* The plugin stays correct when a 3-D scene changes, because it reads vernier.changing_scene/1 or
   * remembers nothing of the scene. After a change, the host makes every checker, planner and stage
   * without this claim again. Since ABI 1.1. */
  VERNIER_CLAIMS_FOLLOWS_SCENE = 64,
  /* The checker, planner or stage obeys vernier.vehicle/1. The host refuses to use a plugin without
   * this claim for a vehicle. The exception is a holonomic vehicle, which may use any planner or
   * stage that needs no grid. Since ABI 1.1. */
  VERNIER_CLAIMS_VEHICLES = 128,
  /* The planner's or stage's paths obey the robot's vernier.steering/1. Since ABI 1.2. */
  VERNIER_CLAIMS_STEERING = 256,
  /* The planner obeys the map's vernier.directed_costs/1. Since ABI 1.2. */
  VERNIER_CLAIMS_DIRECTED = 512
};

/* The library owns this description of a plugin, and keeps it constant while it is loaded. */
typedef struct vernier_plugin {
  uint32_t size;
  uint32_t flags;
  /* The kind is map, robot, checker, searcher, planner, stage or sensor. ABI 1.1 adds ik, and ABI
   * 1.2 adds motion, query and job. */
  const char* kind;
  const char* name;
  const char* version;
  const char* summary;
  const char* const* interfaces;              /* the ids that it offers; ends with NULL */
  const vernier_parameter* const* parameters; /* ends with NULL; may be NULL */
  /* Makes an instance. Instances must share nothing that changes. If it fails, the host does not
   * call `destroy`. [thread-safe] */
  vernier_status (*create)(const vernier_setup* setup, vernier_object* instance);
  void (*destroy)(void* self);
  /* Returns nonzero if this map or query reader can read a file. `extension` is in lower case, with
   * its dot. `content` is the decoded text, perhaps only its start, and is empty for a binary file.
   * The function may be NULL. */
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

/* Each library defines this function once. The host may call it many times. [thread-safe] */
VERNIER_EXPORT const vernier_library* vernier_entry(void);
