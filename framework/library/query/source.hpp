// Where queries come from.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "query/query_table.hpp"

namespace vernier::host {

/// A fault in one line becomes a record with a `fault`. A fault in the whole file throws
/// InputError.
class QuerySource {
 public:
  virtual ~QuerySource() = default;
  /// Nothing at the end.
  virtual std::optional<QueryRecord> next() = 0;
  /// Nothing for a stream.
  virtual std::optional<std::size_t> total() const = 0;
};

std::unique_ptr<QuerySource> listed_queries(std::vector<QueryRecord> records);
/// Picks the format by extension. "-", a pipe and a file with none are JSON Lines.
std::unique_ptr<QuerySource> open_queries(const std::string& path, const Limits& limits);

std::unique_ptr<QuerySource> stream_json_lines(const std::string& path, const Limits& limits);
/// A JSON file that holds one query, a list of them, or one on each line.
std::unique_ptr<QuerySource> open_json(const std::string& path, const Limits& limits);
std::vector<QueryRecord> read_scenario(const std::string& path, const Limits& limits);
std::vector<QueryRecord> read_csv(const std::string& path, const Limits& limits);
/// A MoveIt motion plan request.
QueryRecord read_request(const std::string& path, const Limits& limits);

}  // namespace vernier::host
