// Finds and reads text files. A fault throws an InputError that names the file.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vernier/host/log.hpp>

#include "io/limits.hpp"
#include "io/words.hpp"

namespace vernier::host {

/// Returns where a written path leads from a directory. The path may begin with ~ or $VARIABLE, and
/// may have been written on Windows: with backslashes, or in another letter case.
std::string resolve_path(const std::string& written, const std::string& directory);
/// Replaces a ~ or a $VARIABLE at the start of a path.
std::string expand_prefix(const std::string& path);
/// Returns an absolute path without "." and "..". It does not follow links.
std::string plain_path(const std::string& path);
std::string directory_of(const std::string& path);
bool path_exists(const std::string& path);

/// Warns that the line at `where` was read as Windows-1252, which is a guess.
void warn_of_encoding(const std::string& where, const Log& log);

/// An open text file, or standard input for "-".
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  const std::string& name() const { return name_; }
  /// Returns the size in bytes, or 0 if this is not a regular file.
  std::size_t size() const { return size_; }
  /// Waits for more of the file and appends it, with UTF-16 and UTF-32 turned into UTF-8. Returns
  /// false at the end. A signal makes it throw `cancelled`.
  bool read_more(std::string& text);

 private:
  std::string name_;
  int descriptor_;
  std::size_t size_ = 0;
  bool has_begun_ = false;
  std::optional<text::Decoder> decoder_;
};

/// Returns the whole file as UTF-8 with "\n" line ends.
std::string read_text(const std::string& path, const Limits& limits, const Log& log = {});
/// Reads as `read_text` does, and also refuses a line that is past the limit on length.
std::string read_lines(const std::string& path, const Limits& limits, const Log& log = {});
/// Returns about the first 64 KiB as text, with no warnings. It is empty for a binary file.
std::string read_start(const std::string& path);

/// Reads a stream line by line, as UTF-8, in bounded memory.
class LineReader {
 public:
  LineReader(const std::string& path, const Limits& limits, Log log = {})
      : file_(path), limits_(limits), log_(std::move(log)) {}

  /// Returns nullopt at the end. Throws InputError for a line that is past the limit on length, and
  /// the next call then skips the rest of that line.
  std::optional<std::string> next();
  /// Returns "file:line" of the line that was read last.
  std::string where() const;

 private:
  /// Reads until the buffer holds the whole of the next line, and returns where that line ends.
  std::size_t find_end();

  InputFile file_;
  Limits limits_;
  Log log_;
  std::string buffer_;
  /// The offset in the buffer at which the next line begins.
  std::size_t begin_ = 0;
  std::size_t line_ = 0;
  bool ended_ = false;
  bool skipping_ = false;
  bool after_return_ = false;
  bool has_warned_ = false;
};

}  // namespace vernier::host
