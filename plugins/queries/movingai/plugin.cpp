// Reads Moving AI scenarios. A line holds a bucket, a map, its width and height, x and y of the
// start and of the goal, and the optimal length.
#include <fmt/format.h>

#include <array>
#include <vernier/plugin.hpp>

#include "text/text.hpp"

namespace vernier::movingai {
namespace {

std::vector<std::string_view> words_of(std::string_view line) {
  // Files that were joined keep their byte order marks, and under DOS their end-of-file marks.
  while (line.starts_with("\xef\xbb\xbf")) line.remove_prefix(3);
  line = text::trimmed(line.substr(0, line.find_last_not_of('\x1a') + 1));
  std::vector<std::string_view> words;
  while (!line.empty()) words.push_back(text::take_word(line));
  return words;
}

QueryEntry read_query(const std::vector<std::string_view>& words, std::size_t line) {
  constexpr std::size_t columns = 9;
  if (words.size() < columns) {
    return {line, "",
            fmt::format("a scenario line has {} columns, and this has {}", columns, words.size())};
  }
  // The columns are counted from the end, because the map's name may hold spaces.
  std::array<double, 6> numbers{};
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const std::string_view word = words[words.size() - 7 + i];
    const auto number = text::parse_number(word);
    if (!number) return {line, "", fmt::format("'{:.40}' is not a number", word)};
    numbers[i] = *number;
  }
  const auto [width, height, start_x, start_y, goal_x, goal_y] = numbers;
  return {line, fmt::format(R"({{"start": [{}, {}], "goal": [{}, {}], "map_size": [{}, {}]}})",
                            start_x, start_y, goal_x, goal_y, width, height)};
}

class ScenarioReader final : public QueryReader {
 public:
  static void describe(Description& about) {
    about.name = "movingai_queries";
    about.summary = "A Moving AI scenario (.scen)";
  }

  static bool reads(std::string_view extension, std::string_view /*content*/) {
    return extension == ".scen";
  }

  explicit ScenarioReader(const Setup& setup) : files_(setup.files()) {}

  std::vector<QueryEntry> read(const std::string& path, Context context) override {
    const std::string content = files_.read_lines(path, context);
    text::Lines lines(content);
    const auto where = [&] { return fmt::format("{}:{}", path, lines.number()); };
    std::vector<QueryEntry> entries;
    bool has_version = false;
    while (const auto line = lines.next()) {
      const std::vector<std::string_view> words = words_of(*line);
      if (words.empty()) continue;
      if (entries.empty() && text::lower_case(words[0]) == "version") {
        if (words.size() != 2 || text::parse<double>(words[1]) != 1.0)
          throw InputError(where() + ": only version 1 of the scenario format is known");
        has_version = true;
        continue;
      }
      entries.push_back(read_query(words, lines.number()));
      if (!has_version && !entries.front().fault.empty())
        throw InputError(where() + ": a Moving AI scenario begins with \"version 1\"");
    }
    return entries;
  }

 private:
  Files files_;
};

}  // namespace
}  // namespace vernier::movingai

VERNIER_PLUGIN(vernier::movingai::ScenarioReader)
