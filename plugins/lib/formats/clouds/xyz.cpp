// Points as lines of text, with blanks, commas or semicolons between their numbers.
#include <fmt/format.h>

#include "lib/formats/clouds/cloud_file.hpp"
#include "lib/formats/meshes/encoding.hpp"
#include "text/text.hpp"

namespace vernier::clouds {
namespace {

using Cells = std::vector<std::string_view>;

void split_at(std::string_view line, char separator, Cells& cells) {
  for (std::size_t begin = 0; begin <= line.size();) {
    const std::size_t end = std::min(line.find(separator, begin), line.size());
    std::string_view cell = text::trimmed(line.substr(begin, end - begin));
    if (cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"'))
      cell = cell.substr(1, cell.size() - 2);
    cells.push_back(cell);
    begin = end + 1;
  }
}

/// A comma is a decimal mark where the numbers are separated by something else.
void split_line(std::string_view line, Cells& cells) {
  cells.clear();
  if (line.find(';') != line.npos) return split_at(line, ';', cells);
  bool is_separated_by_commas = false;
  for (std::string_view rest = line; !text::trimmed(rest).empty();) {
    const std::string_view word = cells.emplace_back(text::take_word(rest));
    is_separated_by_commas |=
        word.starts_with(',') || word.ends_with(',') || std::ranges::count(word, ',') > 1;
  }
  if (!is_separated_by_commas) return;
  cells.clear();
  split_at(line, ',', cells);
}

using Columns = std::array<std::size_t, 3>;

/// Whether a letter stands as a word of its own in a cell, as x does in "pos_x" and in "X [m]".
bool has_word(std::string_view cell, char letter) {
  const std::string padded = " " + text::lower_case(cell) + " ";
  const auto is_letter = [&](std::size_t at) { return padded[at] >= 'a' && padded[at] <= 'z'; };
  for (std::size_t at = 1; at + 1 < padded.size(); ++at) {
    if (padded[at] == letter && !is_letter(at - 1) && !is_letter(at + 1)) return true;
  }
  return false;
}

/// The columns that a heading gives to x, y and z, if it leaves no doubt about them.
std::optional<Columns> named_columns(std::string_view line, std::size_t cells_in_row) {
  Cells heading;
  split_line(line, heading);
  if (heading.size() != cells_in_row) return std::nullopt;
  Columns columns{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const char letter = "xyz"[axis];
    const auto mentions = [&](std::string_view cell) { return has_word(cell, letter); };
    auto found = std::ranges::find(heading, std::string(1, letter), text::lower_case);
    if (found == heading.end() && std::ranges::count_if(heading, mentions) == 1)
      found = std::ranges::find_if(heading, mentions);
    if (found == heading.end()) return std::nullopt;
    columns[axis] = static_cast<std::size_t>(found - heading.begin());
  }
  return columns;
}

/// What comes before the first point.
struct Preamble {
  Columns columns(std::size_t cells_in_row, const meshes::Source& source) const {
    if (!heading.empty()) {
      if (const auto named = named_columns(heading, cells_in_row)) return *named;
      source.refuse(
          fmt::format("the heading {} must name x, y and z among the {} columns of this row",
                      meshes::quote(heading), cells_in_row));
    }
    // CloudCompare and NumPy write the heading as a comment.
    return named_columns(last_comment, cells_in_row).value_or(Columns{0, 1, 2});
  }

  std::string_view heading;
  std::string_view last_comment;
};

bool has_number(const Cells& cells) {
  return std::ranges::any_of(cells, [](auto cell) { return meshes::parse_real(cell).has_value(); });
}

}  // namespace

Points read_xyz(meshes::Source& source) {
  const std::string content = source.text();
  Preamble preamble;
  std::optional<Columns> columns;
  // A .pts file gives the number of points before each scan.
  std::optional<std::size_t> announced;
  Points points;
  Cells cells;
  for (text::Lines lines(content); const auto whole = lines.next();) {
    source.at_line(lines.number());
    const std::size_t comment = std::min(whole->find('#'), whole->find("//"));
    const std::string_view line = text::trimmed(whole->substr(0, comment));
    if (line.empty()) {
      if (const std::size_t words = whole->find_first_not_of("#/ \t"); words != whole->npos)
        preamble.last_comment = whole->substr(words);
      continue;
    }
    split_line(line, cells);
    if (!columns && preamble.heading.empty() && !has_number(cells)) {
      preamble.heading = line;
      continue;
    }
    if (cells.size() == 1 && points.size() / 3 == announced.value_or(0)) {
      if (const auto count = text::parse<std::uint32_t>(line)) {
        announced = points.size() / 3 + *count;
        continue;
      }
    }
    if (!columns) columns = preamble.columns(cells.size(), source);
    for (const std::size_t column : *columns) {
      const auto number = column < cells.size() ? meshes::parse_real(cells[column]) : std::nullopt;
      if (!number) source.refuse("expected the numbers x, y and z, not " + meshes::quote(line));
      points.push_back(*number);
    }
    if (points.size() / 3 % 65536 == 0) source.check_limit("points", points.size() / 3);
  }
  source.check_limit("points", points.size() / 3);
  if (announced && *announced != points.size() / 3)
    source.refuse(fmt::format("announces {} points, but holds {}", *announced, points.size() / 3));
  return points;
}

}  // namespace vernier::clouds
