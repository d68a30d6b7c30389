// A temporary folder that goes away with its owner.
#pragma once

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <string>
#include <vernier/error.hpp>

#include "io/input.hpp"

namespace vernier::host {

class ScratchFolder {
 public:
  /// Throws InputError if the folder cannot be made.
  ScratchFolder() : path_(plain_path(std::filesystem::temp_directory_path() / "vernier-XXXXXX")) {
    if (mkdtemp(path_.data()) == nullptr)
      throw InputError(path_ + ": cannot make a temporary folder");
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    // A forked child must leave its parent's folder alone.
    if (getpid() == owner_) std::filesystem::remove_all(path_, ignored);
  }

  const std::string& path() const { return path_; }

 private:
  std::string path_;
  pid_t owner_ = getpid();
};

}  // namespace vernier::host
