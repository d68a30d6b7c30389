/* A reader of another program's query files. Since ABI 1.2.
 *
 * The host picks a reader by its descriptor's `reads`. It makes the reader with default parameters,
 * before there is a map or a robot. */
#pragma once

#include <vernier/abi/context.h>

#define VERNIER_QUERY_READER_ID "vernier.query_reader/1"

typedef struct vernier_query_sink {
  void* self;
  /* Takes the next query. `line` is its line in the file, from 1, or 0 for the file as a whole.
   * `json` is one JSON object, as on a line of a .jsonl file of queries. For a query that cannot be
   * read, `fault` gives the cause, and `json` is empty or gives the id. Else `fault` is empty. */
  void (*put)(void* self, size_t line, const char* json, const char* fault);
} vernier_query_sink;

typedef struct vernier_query_reader {
  uint32_t size;
  /* Puts the file's queries in order. A fault in the file as a whole is VERNIER_BAD_INPUT. */
  vernier_status (*read)(void* self, const vernier_context* context, const char* path,
                         const vernier_query_sink* sink);
} vernier_query_reader;
