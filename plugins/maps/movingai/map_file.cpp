#include "maps/movingai/map_file.hpp"

#include <fmt/format.h>

#include <array>

#include "text/text.hpp"

namespace vernier::movingai {
namespace {

/// A character that stands for no terrain has the cost 0.
constexpr std::array<float, 256> terrain_costs = [] {
  std::array<float, 256> costs{};
  for (const unsigned char c : std::string_view(".GSgs")) costs[c] = 1;
  for (const unsigned char c : std::string_view("@OTWotw")) costs[c] = blocked;
  return costs;
}();

class MapReader {
 public:
  MapReader(std::string_view content, const std::string& file) : lines_(content), file_(file) {}

  Frame read_header() {
    Frame frame{.origin = {-0.5, -0.5}, .y_down = true};
    for (;;) {
      std::string_view line = next_line();
      const std::string key = text::lower_case(text::take_word(line));
      const std::string value = text::lower_case(text::trimmed(line));
      if (key == "map" && value.empty()) break;
      if (key == "width" || key == "height") {
        const auto side = text::parse<int>(value);
        if (!side || *side <= 0)
          refuse("the " + key + " must be a whole number from 1 to 2^31 - 1");
        (key == "width" ? frame.width : frame.height) = *side;
      } else if (key != "type" || value != "octile") {
        refuse("expected 'type octile', 'height N', 'width N' or 'map'");
      }
    }
    if (frame.cell_count() == 0) refuse("'height' and 'width' must come before 'map'");
    if (frame.cell_count() > lines_.rest().size()) {
      refuse(fmt::format("the header promises {} x {} cells, but only {} characters follow",
                         frame.width, frame.height, lines_.rest().size()));
    }
    return frame;
  }

  std::vector<float> read_rows(const Frame& frame) {
    std::vector<float> costs(frame.cell_count());
    for (int y = 0; y < frame.height; ++y) {
      const std::string_view row = next_line();
      if (row.empty()) refuse(fmt::format("the map ends after {} of {} rows", y, frame.height));
      if (std::ssize(row) != frame.width) {
        refuse(fmt::format("this row has {} cells, but the width is {}", row.size(), frame.width));
      }
      for (int x = 0; x < frame.width; ++x) {
        const float cost = terrain_costs[static_cast<unsigned char>(row[x])];
        if (cost == 0) refuse(fmt::format("column {} is none of . G S @ O T W", x + 1));
        costs[frame.index({x, y})] = cost;
      }
    }
    if (!next_line().empty()) refuse(fmt::format("the height is only {} rows", frame.height));
    return costs;
  }

 private:
  /// Returns the next line that is not blank, or "" at the end of the file.
  std::string_view next_line() {
    while (const auto line = lines_.next()) {
      if (const std::string_view trimmed = text::trimmed(*line); !trimmed.empty()) return trimmed;
    }
    return {};
  }
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(
        fmt::format("{}:{}: {}", file_, std::max<std::size_t>(lines_.number(), 1), cause));
  }

  text::Lines lines_;
  const std::string& file_;
};

}  // namespace

CostGrid parse_map(std::string_view content, const std::string& file, Files files,
                   Context context) {
  MapReader reader(content, file);
  const Frame frame = reader.read_header();
  files.check_limit("cells", static_cast<double>(frame.cell_count()), file, context);
  return {frame, reader.read_rows(frame)};
}

}  // namespace vernier::movingai
