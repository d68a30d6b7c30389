#include "raster.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <limits>

namespace vernier::raster {

void Source::refuse(const std::string& cause) const { throw InputError(path + ": " + cause); }

std::uintmax_t Source::bytes() const {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) refuse(error.message());
  files.check_limit("file_bytes", static_cast<double>(size), path, context);
  return size;
}

Raster Source::sized(double width, double height) const {
  if (!(width >= 1 && height >= 1) || width != std::floor(width) || height != std::floor(height)) {
    refuse(fmt::format("its size, {} x {} cells, must be whole numbers above zero", width, height));
  }
  files.check_limit("cells", width * height, path, context);
  return {static_cast<int>(width), static_cast<int>(height)};
}

float narrow(double value) {
  constexpr double most = std::numeric_limits<float>::max();
  return static_cast<float>(std::isfinite(value) ? std::clamp(value, -most, most) : value);
}

}  // namespace vernier::raster
