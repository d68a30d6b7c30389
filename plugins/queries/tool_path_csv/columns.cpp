#include "queries/tool_path_csv/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <numeric>
#include <vernier/error.hpp>

#include "text/text.hpp"

namespace vernier::tool_path_csv {
namespace {

using Turn = Columns::Turn;

/// A Title is a column's name without its unit, in lower case and with only letters and digits.
struct Title {
  std::string name;
  std::string unit;
};

std::string letters_of(std::string_view words) {
  std::string plain = text::lower_case(text::replace_all(std::string(words), "\u00b0", "deg"));
  std::erase_if(plain, [](unsigned char c) { return std::isalnum(c) == 0; });
  return plain;
}

Title read_title(std::string_view cell) {
  std::size_t cut = cell.find_first_of("([");
  const std::size_t gap = cell.find_last_of("_ /");
  for (const char* unit : {"m", "mm", "cm", "in", "deg", "rad"}) {
    if (cut == std::string_view::npos && gap != std::string_view::npos &&
        letters_of(cell.substr(gap)) == unit)
      cut = gap;
  }
  cut = std::min(cut, cell.size());
  return {letters_of(cell.substr(0, cut)), letters_of(cell.substr(cut))};
}

/// A Naming gives the titles of a group of columns: one of the prefixes, and then each of the
/// parts. A prefix of three letters or more may itself follow other words, as in "target-POS_X".
struct Naming {
  Turn turn;
  std::vector<std::string> prefixes;
  std::vector<std::string> parts;
};

const std::array<Naming, 6> namings{
    {{Turn::none, {"", "p", "t", "pos", "position", "point", "tcp"}, {"x", "y", "z"}},
     {Turn::quaternion, {"q", "quat", "quaternion", "rot", "orientation"}, {"x", "y", "z", "w"}},
     // ABB numbers the parts from the scalar.
     {Turn::quaternion, {"q"}, {"2", "3", "4", "1"}},
     {Turn::roll_pitch_yaw, {""}, {"roll", "pitch", "yaw"}},
     {Turn::normal, {"n", "norm", "normal"}, {"x", "y", "z"}},
     {Turn::normal, {""}, {"i", "j", "k"}}}};

/// Returns the column of each of a naming's parts that the titles have.
std::vector<std::size_t> find_columns(const std::vector<Title>& titles, const Naming& naming) {
  std::vector<std::size_t> found;
  for (const std::string& part : naming.parts) {
    const auto column = std::ranges::find_if(titles, [&](const Title& title) {
      return std::ranges::any_of(naming.prefixes, [&](const std::string& prefix) {
        return prefix.size() < 3 ? title.name == prefix + part
                                 : title.name.ends_with(prefix + part);
      });
    });
    if (column != titles.end()) found.push_back(static_cast<std::size_t>(column - titles.begin()));
  }
  return found;
}

double value_in(const csv::Row& row, std::size_t column) {
  return column < row.cells.size() ? csv::number_in(row.cells[column]).value_or(NAN) : NAN;
}

/// Tells whether some columns are a vector of length 1 in every row that can be read.
bool are_unit(std::span<const csv::Row> rows, std::size_t first, std::size_t count) {
  return std::ranges::none_of(rows, [&](const csv::Row& row) {
    double square = 0;
    for (std::size_t i = first; i < first + count; ++i) square += std::pow(value_in(row, i), 2);
    return std::abs(square - 1) > 0.03;
  });
}

/// Tells whether the first column numbers the rows.
bool is_numbered(std::span<const csv::Row> rows) {
  const double first = value_in(rows[0], 0);
  return (first == 0 || first == 1) && rows.size() > 1 &&
         std::ranges::adjacent_find(rows, [](const csv::Row& row, const csv::Row& next) {
           return value_in(next, 0) != value_in(row, 0) + 1;
         }) == rows.end();
}

}  // namespace

std::optional<Columns> columns_by_title(const csv::Row& row, const std::string& where) {
  std::vector<Title> titles(row.cells.size());
  std::ranges::transform(row.cells, titles.begin(), read_title);
  Columns columns{find_columns(titles, namings[0])};
  if (columns.indices.size() < 3) return std::nullopt;
  columns.unit = titles[columns.indices[0]].unit;
  std::optional<std::size_t> stray;
  for (const Naming& naming : std::span(namings).subspan(1)) {
    const std::vector<std::size_t> found = find_columns(titles, naming);
    if (found.size() == naming.parts.size()) {
      columns.turn = naming.turn;
      columns.is_in_degrees = titles[found[0]].unit.starts_with("deg");
      columns.indices.insert(columns.indices.end(), found.begin(), found.end());
      return columns;
    }
    if (found.size() > 1 || (!found.empty() && naming.parts[0] != "i")) stray = found[0];
  }
  // These stand for other angles, or for a rotation vector, depending on the robot's maker.
  for (std::size_t i = 0; i < titles.size(); ++i) {
    for (const char* name : {"rx", "a", "w"}) {
      if (titles[i].name == name) stray = i;
    }
  }
  if (!stray) return columns;
  throw InputError(
      fmt::format("{}: the column '{:.40}' is of no orientation that can be read; the titles must "
                  "be qx, qy, qz "
                  "and qw, or roll, pitch and yaw, or nx, ny and nz",
                  where, row.cells[*stray]));
}

Columns columns_by_value(std::span<const csv::Row> rows, const std::string& where) {
  const std::size_t width = rows[0].cells.size();
  const bool may_be_normal = width == 7 && is_numbered(rows) && are_unit(rows, 4, 3);
  const bool has_label = !csv::number_in(rows[0].cells[0]);
  const std::size_t first = width == 4 || width == 8 || may_be_normal || has_label ||
                                    (width == 7 && is_numbered(rows) && !are_unit(rows, 3, 4))
                                ? 1
                                : 0;
  Columns columns{std::vector<std::size_t>(width - first)};
  std::iota(columns.indices.begin(), columns.indices.end(), first);
  const std::size_t count = columns.indices.size();
  if (count == 6) columns.turn = are_unit(rows, first + 3, 3) ? Turn::normal : Turn::roll_pitch_yaw;
  if (count == 7) columns.turn = Turn::quaternion;
  const bool is_doubtful = (width == 4 && !has_label && !is_numbered(rows)) ||
                           (count == 7 && !are_unit(rows, first + 3, 4));
  if ((count == 3 || columns.turn != Turn::none) && !is_doubtful) return columns;
  throw InputError(fmt::format(
      "{}: it is not clear what its {} columns hold; give them titles, such as x, y, z, nx, ny, nz",
      where, width));
}

}  // namespace vernier::tool_path_csv
