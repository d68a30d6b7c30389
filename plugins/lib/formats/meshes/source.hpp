// A mesh or point cloud file that is being read: its content, the config's limits, and messages
// about it.
#pragma once

#include <set>
#include <string>
#include <vernier/files.hpp>

#include "lib/base/cancel_check.hpp"

namespace vernier::meshes {

class Source {
 public:
  Source(std::string path, Files files, Context context)
      : path_(std::move(path)), files_(files), context_(context), cancel_(context) {}

  const std::string& path() const { return path_; }
  Files files() const { return files_; }
  Context context() const { return context_; }

  /// Returns the content as UTF-8 with "\n" line ends.
  std::string text() const { return files_.read_text(path_, context_); }
  /// Returns the file's size in bytes, and refuses one that is past the limit.
  std::size_t size() const;
  /// Returns the content as stored, up to `most` bytes of it, from the byte at `first` on.
  std::string bytes(std::size_t most = std::string::npos, std::size_t first = 0) const;

  /// Call it for each record that is read. Throws Error once the context is cancelled.
  void step() const { cancel_.step(); }
  /// Sets the line that later messages name, which counts as a step. Zero names none.
  void at_line(std::size_t line) {
    line_ = line;
    step();
  }

  [[noreturn]] void refuse(const std::string& cause) const;
  /// Each distinct cause is reported once, at its first line.
  void warn(const std::string& cause);
  /// Warns that lines, curves or points, which `what` names, have no surface.
  void warn_of_no_surface(const std::string& what);
  /// Warns of a symptom of an interrupted copy, which can leave zeros in place of the data.
  void warn_of_zeros(const std::string& symptom);
  /// Refuses an amount past one of the config's limits.
  void check_limit(const char* name, std::size_t amount) const;

 private:
  std::string where() const;

  std::string path_;
  Files files_;
  Context context_;
  mutable base::CancelCheck cancel_;
  std::size_t line_ = 0;
  std::set<std::string> warned_;
};

/// Returns a piece of a file in quotes, shortened and without control characters, for a message.
std::string quote(std::string_view text);

}  // namespace vernier::meshes
