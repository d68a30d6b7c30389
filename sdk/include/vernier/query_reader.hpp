// A reader of another program's query files. The contracts are in abi/query_reader.h.
#pragma once

#include <vernier/abi/query_reader.h>

#include <string>
#include <vector>
#include <vernier/detail/bridge.hpp>

namespace vernier {

/// One query of a file, or the reason why it cannot be read.
struct QueryEntry {
  /// Its line in the file, from 1, or 0 for the file as a whole.
  std::size_t line = 0;
  /// One JSON object, as on a line of a .jsonl file of queries.
  std::string json{};
  /// If this is not empty, the query is refused with it as the cause, and the others go on.
  std::string fault{};
};

/// The class also needs `static bool reads(extension, content)`, by which the host picks it.
class QueryReader {
 public:
  virtual ~QueryReader() = default;
  /// Returns the file's queries in order. Throws InputError for a fault in the file as a whole.
  virtual std::vector<QueryEntry> read(const std::string& path, Context context) = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<QueryReader, Lazy> {
  static constexpr const char* id = VERNIER_QUERY_READER_ID;
  static constexpr const char* kind = "query";
  static constexpr vernier_query_reader table{
      sizeof(vernier_query_reader), [](void* self, const vernier_context* context, const char* path,
                                       const vernier_query_sink* sink) noexcept {
        return guarded(context, [&] {
          for (const QueryEntry& entry : as<QueryReader>(self).read(path, Context(context)))
            sink->put(sink->self, entry.line, entry.json.c_str(), entry.fault.c_str());
        });
      }};

  struct Proxy final : QueryReader, Remote<vernier_query_reader> {
    using Remote::Remote;
    std::vector<QueryEntry> read(const std::string& path, Context context) override {
      std::vector<QueryEntry> entries;
      const vernier_query_sink sink{
          &entries, [](void* self, std::size_t line, const char* json, const char* fault) noexcept {
            as<std::vector<QueryEntry>>(self).push_back({line, json, fault});
          }};
      raise(table_->read(self_, context.raw(), path.c_str(), &sink));
      return entries;
    }
  };
};

}  // namespace detail
}  // namespace vernier
