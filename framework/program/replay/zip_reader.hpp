// Reads the entries of a zip file that may be damaged, or made to do harm.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "io/limits.hpp"

struct zip;

namespace vernier::host {

/// Each member throws an InputError that names the file.
class ZipReader {
 public:
  /// Refuses a file whose entries together are past the limit `record_bytes`, without reading them.
  ZipReader(const std::string& path, const Limits& limits);

  std::string read(const std::string& entry);
  /// Writes an entry as a plain file, whatever its attributes say.
  void extract(const std::string& entry, const std::string& path);
  /// Reads every entry, and so finds any damage.
  void test();

  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  void read(std::uint64_t index, const std::function<void(std::string_view)>& take);
  std::uint64_t index_of(const std::string& entry) const;

  std::string path_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  Limits limits_;
  /// This counts the bytes that have been extracted, since one entry may be asked for many times.
  double extracted_ = 0;
};

}  // namespace vernier::host
