// What the writer and the reader of a record agree on. docs/records.md describes the format.
#pragma once

#include <functional>
#include <string>
#include <vernier/host/query.hpp>

namespace vernier::host {

inline constexpr int record_version = 1;

/// A record keeps the file at the absolute path /a/b as root/a/b.
inline std::string recorded_name(const std::string& absolute_path) {
  return "root" + absolute_path;
}

/// Names an answer by the question, and by the absolute path of the file that it was about.
inline std::string answer_key(const std::string& file, const std::string& question) {
  return file + ": " + question;
}

/// Returns the CRC-32 of a file, or an empty string if it cannot be read.
std::string checksum_of(const std::string& file);

/// It gets the text of a key, which it may change, and the path that the text would be. `is_path`
/// is false for an object's keys, since only the map knows which of those are paths.
using PathVisitor = std::function<void(std::string& text, const std::string& path, bool is_path)>;
void visit_paths(Query& query, const PathVisitor& visit);

}  // namespace vernier::host
