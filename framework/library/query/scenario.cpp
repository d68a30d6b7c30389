// Moving AI scenarios: bucket, map, width, height, start x and y, goal x and y, optimal length.
#include <fmt/core.h>

#include <algorithm>

#include "io/input.hpp"
#include "io/words.hpp"
#include "query/source.hpp"

namespace vernier::host {
namespace {

QueryRecord read_scenario_line(const std::vector<std::string>& words, const std::string& where) {
  constexpr std::size_t columns = 9;
  if (words.size() < columns) {
    return {{},
            where,
            fmt::format("{}: a scenario line has {} columns, and this has {}", where, columns,
                        words.size())};
  }
  // Counted from the end, because the map's name may hold spaces.
  std::array<double, 6> numbers{};
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const std::string& word = words[words.size() - 7 + i];
    const auto number = parse_number(word);
    if (!number) return {{}, where, fmt::format("{}: '{:.40}' is not a number", where, word)};
    numbers[i] = *number;
  }
  return {{State{numbers[2], numbers[3]}, State{numbers[4], numbers[5]}},
          where,
          "",
          GridPoint{numbers[0], numbers[1]}};
}

}  // namespace

std::vector<QueryRecord> read_scenario(const std::string& path, const Limits& limits) {
  LineReader lines(path, limits);
  std::vector<QueryRecord> records;
  bool has_version = false;
  while (auto line = lines.next()) {
    std::vector<std::string> words =
        split(replace_all(std::string(trimmed(*line)), "\t", " "), ' ');
    std::erase(words, "");
    if (words.empty()) continue;
    if (records.empty() && lower_case(words[0]) == "version") {
      if (words.size() != 2 || parse_number(words[1]) != 1.0) {
        throw InputError(lines.where() + ": only version 1 of the scenario format is known");
      }
      has_version = true;
      continue;
    }
    records.push_back(read_scenario_line(words, lines.where()));
    if (!has_version && !records.front().fault.empty()) {
      throw InputError(lines.where() + ": a Moving AI scenario begins with \"version 1\"");
    }
  }
  return records;
}

}  // namespace vernier::host
