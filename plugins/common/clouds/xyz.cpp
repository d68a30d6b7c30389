// Points as lines of text, with blanks, commas or semicolons between their numbers.
#include <fmt/core.h>

#include "common/clouds/cloud_file.hpp"
#include "common/meshes/encoding.hpp"
#include "common/text/text.hpp"

namespace vernier::clouds {
namespace {

using Cells = std::vector<std::string_view>;

void split_at(std::string_view line, char separator, Cells& cells) {
  for (std::size_t begin = 0; begin <= line.size();) {
    const std::size_t end = std::min(line.find(separator, begin), line.size());
    std::string_view cell = text::trim(line.substr(begin, end - begin));
    if (cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"'))
      cell = cell.substr(1, cell.size() - 2);
    cells.push_back(cell);
    begin = end + 1;
  }
}

/// A comma is a decimal mark where the numbers are parted by something else.
void split_line(std::string_view line, Cells& cells) {
  cells.clear();
  if (line.find(';') != line.npos) return split_at(line, ';', cells);
  bool is_parted_by_commas = false;
  for (std::string_view rest = line; !text::trim(rest).empty();) {
    const std::string_view word = cells.emplace_back(text::take_word(rest));
    is_parted_by_commas |=
        word.starts_with(',') || word.ends_with(',') || std::ranges::count(word, ',') > 1;
  }
  if (!is_parted_by_commas) return;
  cells.clear();
  split_at(line, ',', cells);
}

/// The columns that a heading gives to x, y and z, if it names them all.
std::optional<std::array<std::size_t, 3>> named_columns(const Cells& heading) {
  std::array<std::size_t, 3> columns{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto found = std::ranges::find(heading, std::string(1, "xyz"[axis]), text::lower);
    if (found == heading.end()) return std::nullopt;
    columns[axis] = static_cast<std::size_t>(found - heading.begin());
  }
  return columns;
}

}  // namespace

Points read_xyz(meshes::Source& source) {
  const std::string content = source.text();
  std::array<std::size_t, 3> columns{0, 1, 2};
  Points points;
  Cells cells;
  bool may_have_heading = true;
  for (text::Lines lines(content); const auto whole = lines.next();) {
    source.at_line(lines.number());
    const std::string_view line = text::trim(*whole);
    if (line.empty() || line.starts_with('#')) continue;
    // CloudCompare writes its heading as a comment, and a .pts file begins with its count.
    const bool is_comment = line.starts_with("//");
    split_line(line.substr(is_comment ? 2 : 0), cells);
    if (is_comment || (may_have_heading && std::ranges::none_of(cells, [](auto cell) {
                         return meshes::parse_real(cell).has_value();
                       }))) {
      if (points.empty()) columns = named_columns(cells).value_or(columns);
      may_have_heading &= is_comment;
      continue;
    }
    if (points.empty() && cells.size() == 1 && text::parse<std::size_t>(line)) continue;
    may_have_heading = false;
    for (const std::size_t column : columns) {
      const auto number = column < cells.size() ? meshes::parse_real(cells[column]) : std::nullopt;
      if (!number) source.refuse("expected the numbers x, y and z, not " + meshes::quote(line));
      points.push_back(*number);
    }
    if (points.size() / 3 % 65536 == 0) source.check_limit("points", points.size() / 3);
  }
  source.check_limit("points", points.size() / 3);
  return points;
}

}  // namespace vernier::clouds
