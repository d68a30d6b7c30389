/* Versions, statuses, and the way one object offers several interfaces.
 *
 * These rules hold for every header here unless a function says otherwise.
 *  - A struct that begins with `size` may gain members at its end. Its writer sets `size` to
 *    sizeof; its reader tests VERNIER_HAS before it touches a member newer than the struct. A new
 *    member never lies in the padding at the old end, which `size` covers. Every other struct is
 *    fixed for good.
 *  - A pointer argument is lent for the call. Results go to a sink, which copies them at once.
 *  - Strings are UTF-8 and end in a zero byte.
 *  - An instance is called by one thread at a time, which may differ from call to call.
 *  - No exception or longjmp leaves a call. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define VERNIER_ABI_MAJOR 1
#define VERNIER_ABI_MINOR 2

#define VERNIER_HAS(pointer, type, member) \
  ((pointer)->size >= offsetof(type, member) + sizeof((pointer)->member))

/* A call that fails gives its cause to the context's `explain` first. */
typedef int32_t vernier_status;
enum {
  VERNIER_OK = 0,
  VERNIER_NO_PATH = 1,
  VERNIER_TIMEOUT = 2,
  VERNIER_CANCELLED = 3,
  VERNIER_INVALID_START = 4,
  VERNIER_INVALID_GOAL = 5,
  VERNIER_INVALID_QUERY = 6,
  VERNIER_INVALID_PATH = 7,
  VERNIER_PLUGIN_ERROR = 8,
  VERNIER_BAD_INPUT = 9 /* a parameter or file is wrong, and the user can mend it */
};

/* A table of functions, and the first argument to pass to each. Valid while its object lives. */
typedef struct vernier_interface {
  void* self;
  const void* table; /* NULL: not offered */
} vernier_interface;

/* An instance of a plugin. */
typedef struct vernier_object {
  void* self;
  /* Looks up an interface by an id of the form "name/revision". Any thread.
   * NULL when there is no object. */
  vernier_interface (*find)(void* self, const char* id);
} vernier_object;
