/* This header defines versions, statuses, and how an object offers several interfaces.
 *
 * These rules hold for every header in this folder, unless a function says otherwise.
 *  - A struct that begins with `size` may gain members at its end. Its writer sets `size` to
 *    sizeof. Its reader tests VERNIER_HAS before it touches a member that is newer than the struct.
 *    A new member never lies in the padding at the old end, because `size` covers that padding.
 *    Every other struct is fixed for good.
 *  - A pointer argument is valid only during the call. Results go to a sink, which is a struct of
 *    callbacks that copy what they are given.
 *  - Strings are UTF-8 and end in a zero byte.
 *  - No exception or longjmp leaves a call.
 *
 * These tags say which threads may call a function. A tag on a struct covers all of its functions.
 *   [one-thread]      One thread at a time calls the instance, and it may be another thread for
 *                     each call. This is the rule for a function that has no tag.
 *   [thread-safe]     Any number of threads may call the function at once.
 *   [calling-thread]  Only the thread that was handed the struct may call its functions.
 *   [host-only]       Only the host calls the function, and no other call runs meanwhile.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define VERNIER_ABI_MAJOR 1
#define VERNIER_ABI_MINOR 2

#define VERNIER_HAS(pointer, type, member) \
  ((pointer)->size >= offsetof(type, member) + sizeof((pointer)->member))

/* A call that fails first passes the cause to the context's `explain`. */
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
  VERNIER_BAD_INPUT = 9 /* A parameter or file is wrong, and the user can correct it. */
};

/* An interface is a table of functions, with the `self` to pass as their first argument. It is
 * valid while its object lives. */
typedef struct vernier_interface {
  void* self;
  const void* table; /* This is NULL if the interface is not offered. */
} vernier_interface;

/* An object is an instance of a plugin. */
typedef struct vernier_object {
  void* self;
  /* Looks up an interface by an id of the form "name/revision". `find` itself is NULL when there is
   * no object. [thread-safe] */
  vernier_interface (*find)(void* self, const char* id);
} vernier_object;
