// An ESRI ASCII grid has a header of keys and values, then the samples from the top row down.
#include <fmt/format.h>

#include <array>
#include <map>

#include "formats.hpp"
#include "text/text.hpp"

namespace vernier::raster {
namespace {

class AsciiFile final : public RasterFile {
 public:
  explicit AsciiFile(const Source& source)
      : source_(source),
        content_(source.files.read_text(source.path, source.context)),
        rest_(content_) {
    read_keys();
    if (keys_.empty()) source_.refuse("it has no ESRI ASCII header, such as ncols 100");
    read_size();
    const double dx = cell_size("dx");
    const double dy = cell_size("dy");
    header.placement = {{edge("xllcorner", "xllcenter", dx),
                         edge("yllcorner", "yllcenter", dy) + dy * header.height},
                        {dx, 0},
                        {0, -dy}};
    header.no_data = narrow(keys_.contains("nodata_value") ? need("nodata_value") : -9999);
  }

  std::vector<float> read(Box box) override {
    const std::string promise =
        fmt::format("the header promises {} x {} values", header.width, header.height);
    if (area_of({0, 0, header.width, header.height}) > (rest_.size() + 1) / 2)
      source_.refuse(promise + ", but the file is too short");
    std::vector<float> samples;
    samples.reserve(area_of(box));
    std::string_view rest = rest_;
    for (int y = 0; y < header.height; ++y) {
      source_.context.throw_if_stopped();
      for (int x = 0; x < header.width; ++x) {
        const std::string_view word = text::take_word(rest);
        if (word.empty()) {
          source_.refuse(fmt::format("{}, but the file holds {}", promise,
                                     std::int64_t{y} * header.width + x));
        }
        const auto value = text::parse_localised(word);
        if (!value) refuse_word(word, "is not a number");
        if (x >= box.x0 && x < box.x1 && y >= box.y0 && y < box.y1)
          samples.push_back(narrow(*value));
      }
    }
    if (const auto word = text::take_word(rest); !word.empty())
      refuse_word(word,
                  text::parse_localised(word) ? "is one too many: " + promise : "is not a number");
    return samples;
  }

 private:
  [[noreturn]] void refuse_word(std::string_view word, std::string_view cause) const {
    const auto before = std::string_view(content_).substr(0, word.data() - content_.data());
    const auto line = std::count(before.begin(), before.end(), '\n') + 1;
    throw InputError(fmt::format("{}:{}: '{}' {}", source_.path, line, word.substr(0, 40), cause));
  }

  void read_keys() {
    for (;;) {
      std::string_view after = rest_;
      const std::string_view word = text::take_word(after);
      if (word.empty() || text::parse_localised(word)) return;
      const std::string key = text::lower_case(word);
      if (!is_esri_ascii_key(key)) {
        refuse_word(word, "is neither a number nor a key of an ESRI ASCII header");
      }
      const auto value = text::parse_localised(text::take_word(after));
      if (!value || (!std::isfinite(*value) && key != "nodata_value")) {
        refuse_word(word, "needs a number after it");
      }
      if (!keys_.emplace(key, *value).second) refuse_word(word, "is given twice");
      rest_ = after;
    }
  }

  double need(const std::string& key) const {
    const auto found = keys_.find(key);
    if (found == keys_.end()) source_.refuse("the header has no " + key);
    return found->second;
  }

  void read_size() {
    const double width = need("ncols");
    const double height = need("nrows");
    const auto is_count = [](double n) {
      return n >= 1 && n <= std::numeric_limits<int>::max() && n == std::floor(n);
    };
    if (!is_count(width) || !is_count(height)) {
      source_.refuse(
          fmt::format("its size, {} x {} cells, must be whole numbers above zero and below 2^31",
                      width, height));
    }
    header.width = static_cast<int>(width);
    header.height = static_cast<int>(height);
  }

  double cell_size(const std::string& axis) const {
    const std::string key = keys_.contains(axis) ? axis : "cellsize";
    if (need(key) <= 0) source_.refuse(key + " must be above zero");
    return need(key);
  }

  double edge(const std::string& corner, const std::string& center, double step) const {
    if (!keys_.contains(center)) return need(corner);
    if (keys_.contains(corner)) source_.refuse("the header has both " + corner + " and " + center);
    return need(center) - step / 2;
  }

  const Source& source_;
  std::string content_;
  /// This is the text after the header.
  std::string_view rest_;
  std::map<std::string, double> keys_;
};

}  // namespace

bool is_esri_ascii_key(std::string_view word) {
  constexpr std::array keys{"ncols",     "nrows",    "xllcorner", "yllcorner", "xllcenter",
                            "yllcenter", "cellsize", "dx",        "dy",        "nodata_value"};
  return std::find(keys.begin(), keys.end(), text::lower_case(word)) != keys.end();
}

std::unique_ptr<RasterFile> open_esri_ascii(const Source& source) {
  return std::make_unique<AsciiFile>(source);
}

}  // namespace vernier::raster
