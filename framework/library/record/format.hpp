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

/// Returns a hash of a file's content, or nothing if it cannot be read.
std::string checksum_of(const std::string& file);

/// Lets `visit` change the text of each key of a query that may be a file's path. It also gets that
/// path, resolved.
void visit_paths(Query& query,
                 const std::function<void(std::string& text, const std::string& path)>& visit);

}  // namespace vernier::host
