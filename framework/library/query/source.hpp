// Where queries come from.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>
#include <vernier/query_reader.hpp>

#include "loader/call_context.hpp"
#include "loader/registry.hpp"
#include "query/query_table.hpp"

namespace vernier::host {

/// A fault in one line becomes a record with a `fault`. A fault in the whole file throws
/// InputError.
class QuerySource {
 public:
  virtual ~QuerySource() = default;
  /// Returns nullopt at the end.
  virtual std::optional<QueryRecord> next() = 0;
  /// Returns the number of queries, or nullopt for a stream.
  virtual std::optional<std::size_t> total() const = 0;
};

/// Opens files of queries. The host reads JSON, and plugins read every other format.
class QueryFiles {
 public:
  explicit QueryFiles(const CheckedConfig& config = CheckedConfig(ConfigNode()), Hooks hooks = {});
  QueryFiles(const QueryFiles&) = delete;
  QueryFiles& operator=(const QueryFiles&) = delete;
  virtual ~QueryFiles() = default;

  /// "-" and a path with no extension are JSON Lines. Throws Error for a fault in the whole file.
  std::unique_ptr<QuerySource> open(const std::string& path);
  /// Reads a whole file, and also throws InputError for a fault in any one query.
  std::vector<QueryRecord> read_all(const std::string& path);

 protected:
  /// Returns what the file's reader found, or nullopt if no plugin recognises the file. It leaves
  /// its warnings in `warnings_`.
  virtual std::optional<std::vector<QueryEntry>> run_reader(const std::string& path);

  Hooks hooks_;
  std::vector<std::string> warnings_;

 private:
  Limits limits_;
  /// The registry's warnings about libraries that it could not load.
  std::vector<std::string> skipped_;
  Registry registry_;
};

std::unique_ptr<QuerySource> listed_queries(std::vector<QueryRecord> records);
std::unique_ptr<QuerySource> stream_json_lines(const std::string& path, const Limits& limits,
                                               const Log& log);
/// Opens a JSON file that holds one query, a list of them, or one on each line.
std::unique_ptr<QuerySource> open_json(const std::string& path, const Limits& limits,
                                       const Log& log);

}  // namespace vernier::host
