#include "queries/tool_path_csv/columns.hpp"

#include <fmt/format.h>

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

/// An earlier prefix wins over a later one.
const std::array<Naming, 7> namings{
    {{Turn::none, {"", "tcp", "position", "pos", "point", "p", "t"}, {"x", "y", "z"}},
     {Turn::quaternion,
      {"q", "quaternion", "quat", "orientation", "rot", "o"},
      {"x", "y", "z", "w"}},
     // Where the parts are numbered, the scalar comes first.
     {Turn::quaternion, {"q"}, {"2", "3", "4", "1"}},
     {Turn::quaternion, {"q"}, {"1", "2", "3", "0"}},
     {Turn::roll_pitch_yaw, {""}, {"roll", "pitch", "yaw"}},
     {Turn::normal, {"n", "normal", "norm"}, {"x", "y", "z"}},
     {Turn::normal, {""}, {"i", "j", "k"}}}};

/// A Group holds the columns that have a naming's titles.
struct Group {
  std::vector<std::size_t> columns;
  /// This is the first title that is lacking. It is empty if the group is whole.
  std::string missing;
  std::string unit;
};

/// Returns the group with the most columns. Throws InputError if a whole group is ambiguous.
Group find_group(const std::vector<Title>& titles, const Naming& naming, const std::string& where) {
  Group best{{}, naming.parts[0], ""};
  for (const std::string& prefix : naming.prefixes) {
    Group group;
    std::string fault;
    for (const std::string& part : naming.parts) {
      const auto matches = [&](const Title& title) {
        return prefix.size() < 3 ? title.name == prefix + part
                                 : title.name.ends_with(prefix + part);
      };
      const auto title = std::ranges::find_if(titles, matches);
      if (title == titles.end()) {
        if (group.missing.empty()) group.missing = prefix + part;
        continue;
      }
      group.columns.push_back(static_cast<std::size_t>(title - titles.begin()));
      if (std::ranges::count_if(titles, matches) > 1)
        fault = fmt::format("more than one column could be '{}{}'", prefix, part);
      if (group.unit.empty()) group.unit = title->unit;
      if (!title->unit.empty() && title->unit != group.unit)
        fault = fmt::format("one column is in {}, and another in {}", group.unit, title->unit);
    }
    if (group.missing.empty() && !fault.empty())
      throw InputError(fmt::format("{}: {}", where, fault));
    if (group.missing.empty()) return group;
    if (group.columns.size() > best.columns.size()) best = group;
  }
  return best;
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

/// Tells whether the first column numbers the rows, in steps of at most `longest`.
bool is_numbered(std::span<const csv::Row> rows, double longest) {
  return rows.size() > 1 &&
         std::ranges::adjacent_find(rows, [&](const csv::Row& row, const csv::Row& next) {
           const double number = value_in(row, 0);
           const double step = value_in(next, 0) - number;
           return !(number >= 0 && number == std::round(number) && step >= 1 && step <= longest);
         }) == rows.end();
}

}  // namespace

std::optional<Columns> columns_by_title(const csv::Row& row, const std::string& where) {
  std::vector<Title> titles(row.cells.size());
  std::ranges::transform(row.cells, titles.begin(), read_title);
  const Group position = find_group(titles, namings[0], where);
  if (!position.missing.empty()) return std::nullopt;
  Columns columns{.indices = position.columns, .unit = position.unit};
  std::string fault;
  for (const Naming& naming : std::span(namings).subspan(1)) {
    const Group group = find_group(titles, naming, where);
    if (group.missing.empty()) {
      columns.turn = naming.turn;
      columns.angle_unit = group.unit;
      columns.indices.insert(columns.indices.end(), group.columns.begin(), group.columns.end());
      return columns;
    }
    // A lone i numbers the rows.
    if (group.columns.size() > (naming.parts[0] == "i" ? 1U : 0U))
      fault =
          fmt::format("it has '{:.40}' but no '{}'", row.cells[group.columns[0]], group.missing);
  }
  for (std::size_t i = 0; i < titles.size(); ++i) {
    if (titles[i].name == "rx" || titles[i].name == "a" || titles[i].name == "w")
      fault = fmt::format("robots' makers give '{:.40}' different meanings", row.cells[i]);
  }
  if (fault.empty()) return columns;
  throw InputError(
      fmt::format("{}: {}; an orientation's titles are qx, qy, qz and qw, or roll, pitch and yaw, "
                  "or nx, ny and nz",
                  where, fault));
}

Columns columns_by_value(std::span<const csv::Row> rows, const std::string& where) {
  const std::size_t width = rows[0].cells.size();
  const bool has_labels = std::ranges::none_of(
      rows, [](const csv::Row& row) { return csv::number_in(row.cells[0]).has_value(); });
  const bool has_index = has_labels || width == 8 || (width == 4 && is_numbered(rows, INFINITY)) ||
                         (width == 7 && is_numbered(rows, 1));
  Columns columns{std::vector<std::size_t>(width - (has_index ? 1 : 0))};
  std::iota(columns.indices.begin(), columns.indices.end(), has_index ? 1 : 0);
  const std::size_t count = columns.indices.size();
  const bool ends_in_quaternion = width >= 7 && are_unit(rows, width - 4, 4);
  if (count == 6 && !ends_in_quaternion) columns.turn = Turn::unnamed;
  if (count == 7 && ends_in_quaternion) columns.turn = Turn::quaternion;
  if (count == 3 || columns.turn != Turn::none) return columns;
  throw InputError(fmt::format(
      "{}: it is not clear what its {} columns hold; give them titles, such as x, y, z, nx, ny, nz",
      where, width));
}

}  // namespace vernier::tool_path_csv
