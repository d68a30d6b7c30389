// Files that appear whole or not at all.
#pragma once

#include <string>
#include <string_view>

namespace vernier::host {

/// Writes all of the bytes. Returns 0, or the errno that stopped it.
int write_all(int descriptor, std::string_view bytes);

/// Writes beside its destination, and takes that one's place on `commit`. A pipe or device is
/// written directly. Faults throw an InputError that names the file.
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
