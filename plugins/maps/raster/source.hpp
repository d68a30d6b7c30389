// A Source is a file that is being read, under the host's limits.
#pragma once

#include <fmt/format.h>

#include <filesystem>
#include <string>
#include <vernier/files.hpp>
#include <vernier/frame.hpp>

#include "text/text.hpp"

namespace vernier::raster {

/// Its members throw InputError.
struct Source {
  std::string path;
  Files files;
  Context context;

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(path + ": " + cause);
  }
  void warn(const std::string& cause) const { context.warn(path + ": " + cause); }
  void check_limit(const char* limit, double amount) const {
    files.check_limit(limit, amount, path, context);
  }

  /// Returns the extension in lower case, with its dot.
  std::string extension() const { return text::extension_of(path); }

  double bytes() const {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (error) refuse(error.message());
    return static_cast<double>(size);
  }
};

}  // namespace vernier::raster
