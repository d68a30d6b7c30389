// Writes warnings, and files that appear whole or not at all.
#pragma once

#include <string>
#include <string_view>
#include <vector>
#include <vernier/host/log.hpp>

namespace vernier::host {

/// Writes all of the bytes. Returns 0, or the errno that stopped it.
int write_all(int descriptor, std::string_view bytes);

/// Gives a warning to the log. If the log is empty or throws, the warning goes to standard error.
void warn(const Log& log, const std::string& message);

/// A file that is written beside its destination, and replaces the destination on `commit`. A pipe
/// or device is written directly. Faults throw an InputError that names the file.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Without a commit, nothing is left behind.
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();

 private:
  void flush();
  [[noreturn]] void fail(int error) const;

  std::string path_;
  std::string destination_;
  std::string temporary_;
  std::string pending_;
  int descriptor_ = -1;
};

/// Throws an InputError if one of the outputs is this input.
void require_not_overwritten(const std::string& input, const std::vector<std::string>& outputs);

void write_file(const std::string& path, std::string_view bytes);

}  // namespace vernier::host
