#include "lib/formats/image/image.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>

#include "lib/formats/image/formats.hpp"

namespace vernier::image {

void Source::admit(std::int64_t width, std::int64_t height, double least_file_bytes) const {
  if (width <= 0 || height <= 0) refuse(fmt::format("the image is {} x {} pixels", width, height));
  if (least_file_bytes > static_cast<double>(bytes.size())) {
    refuse(fmt::format("the header promises {} x {} pixels, but the file holds only {} bytes",
                       width, height, bytes.size()));
  }
  files.check_limit("cells", static_cast<double>(width) * static_cast<double>(height), name,
                    context);
}

Image decode(std::string_view bytes, const std::string& name, Files files, Context context) {
  const Source source{bytes, name, files, context};
  if (bytes.empty()) source.refuse("the file is empty");
  if (bytes.starts_with("\x89PNG")) return decode_png(source);
  if (bytes.starts_with("BM")) return decode_bmp(source);
  // An editor may have put a byte-order mark before a plain PGM.
  if (bytes.starts_with("\xEF\xBB\xBFP")) bytes.remove_prefix(3);
  if (bytes.starts_with('P')) return decode_pnm({bytes, name, files, context});
  if (bytes.starts_with("\xFF\xD8")) return decode_jpeg(source);
  if (bytes.starts_with("II") || bytes.starts_with("MM")) return decode_tiff(source);
  source.refuse("this is not a PGM, PPM, PBM, PNG, BMP, JPEG or TIFF image");
}

Image read(const std::string& path, Files files, Context context) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) throw InputError(fmt::format("{}: cannot read the image: {}", path, error.message()));
  files.check_limit("file_bytes", static_cast<double>(size), path, context);
  std::string bytes(size, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes))) {
    throw InputError(fmt::format("{}: cannot read the image", path));
  }
  // A plain PGM is text, which an editor may have saved as UTF-16.
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    bytes = files.read_text(path, context);
  }
  return decode(bytes, path, files, context);
}

}  // namespace vernier::image
