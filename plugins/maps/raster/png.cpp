// Grey PNG images of up to 16 bits. A transparent pixel has no data.
#include <filesystem>
#include <vernier/grid.hpp>

#include "common/image/image.hpp"
#include "raster.hpp"

namespace vernier::raster {

Raster read_png(const Source& source) {
  const image::Image picture = image::read(source.path, source.files, source.context);
  Raster raster = source.sized(picture.width, picture.height);
  raster.samples.resize(static_cast<std::size_t>(picture.width) * picture.height, blocked);
  for (std::size_t pixel = 0; pixel < raster.samples.size(); ++pixel) {
    if (!picture.is_opaque(pixel)) continue;
    const unsigned grey = picture.sample(pixel);
    for (int channel = 1; channel < picture.colours(); ++channel) {
      if (picture.sample(pixel, channel) != grey) {
        source.refuse("it is a colour picture, not a band of elevations or costs");
      }
    }
    raster.samples[pixel] = static_cast<float>(grey);
  }

  const auto metadata = std::filesystem::path(source.path).replace_extension(".yaml");
  if (std::error_code error; std::filesystem::exists(metadata, error)) {
    source.context.warn(source.path + ": it is read as terrain; if it is a ROS map's image, name " +
                        metadata.filename().string() + " instead");
  }
  return raster;
}

}  // namespace vernier::raster
