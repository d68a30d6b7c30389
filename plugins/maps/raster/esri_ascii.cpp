// ESRI ASCII grids: a header of keys and values, then the samples from the top row down.
#include <fmt/core.h>

#include <array>
#include <map>

#include "numbers.hpp"
#include "raster.hpp"

namespace vernier::raster {
namespace {

class AsciiReader {
 public:
  AsciiReader(const Source& source, std::string_view content)
      : source_(source), content_(content), rest_(content) {}

  Raster read() {
    read_header();
    if (header_.empty()) source_.refuse("it is no GeoTIFF or PNG, and has no ESRI ASCII header");
    Raster raster = source_.sized(need("ncols"), need("nrows"));
    const double dx = cell_size("dx");
    const double dy = cell_size("dy");
    raster.placement = {{edge("xllcorner", "xllcenter", dx),
                         edge("yllcorner", "yllcenter", dy) + dy * raster.height},
                        {dx, 0},
                        {0, -dy}};
    raster.no_data = narrow(header_.contains("nodata_value") ? need("nodata_value") : -9999);
    read_samples(raster);
    return raster;
  }

 private:
  [[noreturn]] void refuse_word(std::string_view word, std::string_view cause) const {
    const std::string_view before = content_.substr(0, word.data() - content_.data());
    const auto line = std::count(before.begin(), before.end(), '\n') + 1;
    throw InputError(fmt::format("{}:{}: '{}' {}", source_.path, line, word.substr(0, 40), cause));
  }

  void read_header() {
    constexpr std::array keys{"ncols",     "nrows",    "xllcorner", "yllcorner", "xllcenter",
                              "yllcenter", "cellsize", "dx",        "dy",        "nodata_value"};
    for (;;) {
      std::string_view after = rest_;
      const std::string_view word = text::take_word(after);
      if (word.empty() || parse_number(word)) return;
      const std::string key = text::lower(word);
      if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
        refuse_word(word, "is neither a number nor a key of an ESRI ASCII header");
      }
      const auto value = parse_number(text::take_word(after));
      if (!value || (!std::isfinite(*value) && key != "nodata_value")) {
        refuse_word(word, "needs a number after it");
      }
      if (!header_.emplace(key, *value).second) refuse_word(word, "is given twice");
      rest_ = after;
    }
  }

  double need(const std::string& key) const {
    const auto found = header_.find(key);
    if (found == header_.end()) source_.refuse("the header has no " + key);
    return found->second;
  }

  double cell_size(const std::string& axis) const {
    const std::string key = header_.contains(axis) ? axis : "cellsize";
    if (need(key) <= 0) source_.refuse(key + " must be above zero");
    return need(key);
  }

  double edge(const std::string& corner, const std::string& center, double step) const {
    if (!header_.contains(center)) return need(corner);
    if (header_.contains(corner))
      source_.refuse("the header has both " + corner + " and " + center);
    return need(center) - step / 2;
  }

  void read_samples(Raster& raster) {
    const std::size_t count = static_cast<std::size_t>(raster.width) * raster.height;
    const std::string promise =
        fmt::format("the header promises {} x {} values", raster.width, raster.height);
    if (count > (rest_.size() + 1) / 2) source_.refuse(promise + ", but the file is too short");
    raster.samples.reserve(count);
    for (auto word = text::take_word(rest_); !word.empty(); word = text::take_word(rest_)) {
      const auto value = parse_number(word);
      if (!value) refuse_word(word, "is not a number");
      if (raster.samples.size() == count) refuse_word(word, "is one too many: " + promise);
      raster.samples.push_back(narrow(*value));
      if (raster.samples.size() % (1 << 16) == 0) source_.context.throw_if_stopped();
    }
    if (raster.samples.size() < count) {
      source_.refuse(fmt::format("{}, but the file holds {}", promise, raster.samples.size()));
    }
  }

  const Source& source_;
  std::string_view content_;
  std::string_view rest_;
  std::map<std::string, double> header_;
};

}  // namespace

Raster read_esri_ascii(const Source& source) {
  const std::string content = source.files.read_text(source.path, source.context);
  return AsciiReader(source, content).read();
}

}  // namespace vernier::raster
