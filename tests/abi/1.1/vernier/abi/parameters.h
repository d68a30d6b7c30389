/* How a plugin declares its parameters, and how it receives their checked values. */
#pragma once

#include <vernier/abi/core.h>

enum {
  VERNIER_TYPE_BOOLEAN = 0,
  VERNIER_TYPE_INTEGER = 1,
  VERNIER_TYPE_REAL = 2, /* always finite */
  VERNIER_TYPE_TEXT = 3,
  VERNIER_TYPE_PATH = 4, /* arrives as text, resolved against the file that named it */
  VERNIER_TYPE_SLOT = 5, /* another plugin: pass the value to the setup's `create` */
  VERNIER_TYPE_TABLE = 6,
  VERNIER_TYPE_LIST = 7, /* values only; declare a list with VERNIER_PARAMETER_LIST */
  /* Since ABI 1.1. Declarations only. [[x, y], ...], or a string that holds the same, as in Nav2's
   * files. It arrives as a list of lists of two reals. */
  VERNIER_TYPE_POINTS = 8
};

enum {
  VERNIER_PARAMETER_REQUIRED = 1,
  VERNIER_PARAMETER_LIST = 2,   /* a list of the declared type */
  VERNIER_PARAMETER_RANGED = 4, /* `minimum` and `maximum` apply */
  VERNIER_PARAMETER_ABOVE = 8   /* the minimum itself is refused */
};

/* Owned by the library, and constant while it is loaded. */
typedef struct vernier_parameter {
  uint32_t size;
  int32_t type;
  uint32_t flags;
  uint32_t length;  /* how many items a list must have; 0 for any number */
  const char* name; /* "*" takes every key that no other parameter names; as text, it
                     * takes numbers and booleans too, spelt out */
  const char* help;
  const char* unit;          /* or NULL */
  const char* default_value; /* as TOML, such as "1.5" or "\"astar\""; NULL leaves it absent */
  const char* choices;       /* text: "this|that", or NULL for any. A slot: the plugin's kind */
  double minimum;
  double maximum;
  const struct vernier_parameter* const* fields; /* of a table; ends with NULL */
} vernier_parameter;

/* Owned by the host, and valid until `create` returns. */
typedef struct vernier_value {
  uint32_t size;
  int32_t type;
  const char* key;   /* its name in the table that holds it; empty in a list */
  const char* where; /* "file:line", for messages */
  double number;     /* boolean, integer or real */
  const char* text;  /* text or path; the plugin's name for a slot */
  const struct vernier_value* const* items; /* of a table or list */
  size_t count;
} vernier_value;
