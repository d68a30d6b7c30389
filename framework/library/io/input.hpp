// Finding and reading files. Faults throw an InputError that names the file.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/encoding.hpp"
#include "io/limits.hpp"

namespace vernier::host {

/// Where a written path leads from a directory. It may begin with ~ or $VARIABLE, and may have been
/// written on Windows: with backslashes, or in another letter case.
std::string resolve_path(const std::string& written, const std::string& directory);
std::string directory_of(const std::string& path);
/// In lower case, with its dot.
std::string extension_of(const std::string& path);
bool path_exists(const std::string& path);

/// An open file, or standard input for "-".
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  const std::string& name() const { return name_; }
  /// Zero when it is not a regular file.
  std::size_t size() const { return size_; }
  /// Appends what is ready, waiting for at least a byte. False at the end; a signal throws
  /// `cancelled`.
  bool read_more(std::string& bytes);

 private:
  std::string name_;
  int descriptor_;
  std::size_t size_ = 0;
};

/// The whole file as UTF-8 with "\n" line ends.
std::string read_text(const std::string& path, const Limits& limits);
/// The same, but it stops at the first line that is past the limit on length.
std::string read_lines(const std::string& path, const Limits& limits);
/// The same for about the first 64 KiB; empty for a binary file.
std::string read_start(const std::string& path);

/// Reads a stream line by line, as UTF-8, in bounded memory.
class LineReader {
 public:
  LineReader(const std::string& path, const Limits& limits) : file_(path), limits_(limits) {}

  /// Nothing at the end. Throws InputError for a line past the limit; the next call skips its rest.
  std::optional<std::string> next();
  /// "file:line" of the line read last.
  std::string where() const;

 private:
  /// The offset of the first line end at or after `from`, or npos.
  std::size_t find_end(std::size_t from) const;
  std::optional<std::string> next_raw();

  InputFile file_;
  Limits limits_;
  std::optional<Encoding> encoding_;
  std::string buffer_;
  std::size_t begin_ = 0;
  std::size_t line_ = 0;
  bool ended_ = false;
  bool skipping_ = false;
  bool after_return_ = false;
};

}  // namespace vernier::host
