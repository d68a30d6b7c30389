/* A plugin declares its parameters with these types, and receives their checked values. */
#pragma once

#include <vernier/abi/core.h>

enum {
  VERNIER_TYPE_BOOLEAN = 0,
  VERNIER_TYPE_INTEGER = 1,
  VERNIER_TYPE_REAL = 2, /* A real is always finite. */
  VERNIER_TYPE_TEXT = 3,
  VERNIER_TYPE_PATH = 4, /* A path arrives as text, resolved against the file that named it. */
  VERNIER_TYPE_SLOT = 5, /* A slot names another plugin. Pass it to the setup's `create`. */
  VERNIER_TYPE_TABLE = 6,
  VERNIER_TYPE_LIST = 7, /* Only values have this type. Declare with VERNIER_PARAMETER_LIST. */
  /* Only declarations have this type. The user writes [[x, y], ...], or a string that holds such a
   * list, as in Nav2's files. The value arrives as a list of lists of two reals. Since ABI 1.1. */
  VERNIER_TYPE_POINTS = 8
};

enum {
  VERNIER_PARAMETER_REQUIRED = 1,
  VERNIER_PARAMETER_LIST = 2,   /* The value is a list of the declared type. */
  VERNIER_PARAMETER_RANGED = 4, /* `minimum` and `maximum` apply. */
  VERNIER_PARAMETER_ABOVE = 8   /* The minimum itself is refused. */
};

/* The library owns a declaration, and keeps it constant while the library is loaded. */
typedef struct vernier_parameter {
  uint32_t size;
  int32_t type;
  uint32_t flags;
  uint32_t length;  /* A list must have this many items. 0 allows any number. */
  const char* name; /* "*" takes every key that no other parameter names. If its type is text,
                     * it also takes numbers and booleans, which arrive as text. */
  const char* help;
  const char* unit;          /* The unit may be NULL. */
  const char* default_value; /* This is TOML, such as "1.5" or "\"astar\"", or NULL for none. */
  const char* choices;       /* Text has "this|that", or NULL for any. A slot has a plugin kind. */
  double minimum;
  double maximum;
  const struct vernier_parameter* const* fields; /* A table's fields end with NULL. */
} vernier_parameter;

/* The host owns a value, which is valid until `create` returns. */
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
