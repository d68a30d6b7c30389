#include "layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <vernier/error.hpp>

#include "text/coordinate_names.hpp"
#include "text/text.hpp"

namespace vernier::csv {
namespace {

using text::lower_case;
using text::trimmed;

/// A column's end (0 for the start, 1 for the goal) and its joint.
using Title = std::pair<std::size_t, std::string>;

std::string_view without_unit(std::string_view title) {
  return trimmed(title.substr(0, title.find_first_of("([")));
}

/// Returns what is left of a title that begins or ends with a word.
std::optional<std::string> beside_word(std::string_view title, std::string_view word) {
  constexpr std::string_view gaps = " _-.:\n";
  const std::string plain = lower_case(title);
  if (!plain.starts_with(word) && !plain.ends_with(word)) return std::nullopt;
  std::string_view rest = plain.starts_with(word) ? title.substr(word.size())
                                                  : title.substr(0, title.size() - word.size());
  rest.remove_prefix(std::min(rest.find_first_not_of(gaps), rest.size()));
  return std::string(rest.substr(0, rest.find_last_not_of(gaps) + 1));
}

bool is_yaw(const std::string& name) { return std::ranges::count(yaw_names, lower_case(name)) > 0; }

bool is_in_degrees(std::string_view title) {
  const std::string unit =
      lower_case(title.substr(std::min(title.find_first_of("(["), title.size())));
  return unit.find("deg") != std::string::npos || unit.find("\u00b0") != std::string::npos;
}

/// Marks a heading whose column's title says that it is in degrees.
std::string with_unit(const std::string& joint, std::string_view title) {
  return joint + (is_yaw(joint) && is_in_degrees(title) ? "_deg" : "");
}

/// Reads a title such as "start_x", "Goal Y (m)", "sx" or "start_elbow".
std::optional<Title> read_title(std::string_view title) {
  const std::string plain = lower_case(title);
  if (plain.starts_with('s') || plain.starts_with('g')) {
    if (const std::string rest = plain.substr(1); rest == "x" || rest == "y" || is_yaw(rest))
      return Title{plain[0] == 's' ? 0 : 1, rest};
  }
  if (const auto joint = beside_word(title, "start")) return Title{0, *joint};
  if (const auto joint = beside_word(title, "goal")) return Title{1, *joint};
  return std::nullopt;
}

bool is_coordinate(const std::string& name) {
  const auto is_among = [&](const auto& names) {
    return std::ranges::count(names, lower_case(name)) > 0;
  };
  return is_among(x_names) || is_among(y_names) || is_among(longitude_names) ||
         is_among(latitude_names);
}

/// Finds the columns whose title is a word beside a name that `is_wanted`: "from_lon", "x2",
/// "end_yaw".
std::vector<Column> columns_under(std::string_view word, const Row& row,
                                  bool (*is_wanted)(const std::string&)) {
  std::vector<Column> columns;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const auto name = beside_word(without_unit(row.cells[i]), word);
    if (name && is_wanted(*name)) columns.push_back({i, with_unit(*name, row.cells[i])});
  }
  return columns;
}

struct GisColumns {
  std::vector<Column> coordinates;
  std::vector<Column> headings;
};

/// Finds the columns under the first word that has any coordinate. Other titles with such a word,
/// like "end_time" or "total", are not columns of an end.
GisColumns gis_columns(std::initializer_list<std::string_view> words, const Row& row) {
  for (const std::string_view word : words) {
    if (std::vector<Column> found = columns_under(word, row, is_coordinate); !found.empty())
      return {std::move(found), columns_under(word, row, is_heading)};
  }
  return {};
}

/// Adds the columns of tables from GIS programs, which have other words than start and goal.
void add_gis_columns(Layout& layout, const Row& row) {
  const bool counts_from_0 = !columns_under("0", row, is_coordinate).empty();
  const std::array found{
      gis_columns({"from", "origin", "orig", "source", "src", "begin", counts_from_0 ? "0" : "1"},
                  row),
      gis_columns({"end", "to", "destination", "dest", "dst", "target", counts_from_0 ? "1" : "2"},
                  row)};
  // x0,x1,y0,y1 could as well be the points x and y.
  const auto is_numbered = [&](const Column& column) {
    return row.cells[column.index].find_first_of("012") != std::string::npos;
  };
  const std::vector<Column>& from = found[0].coordinates;
  const std::vector<Column>& to = found[1].coordinates;
  if (!from.empty() && !to.empty() && is_numbered(from.back()) &&
      from.back().index > to.front().index)
    return;
  for (std::size_t end = 0; end < found.size(); ++end) {
    std::vector<Column>& columns = layout.ends[end];
    if (found[end].coordinates.empty() ||
        std::ranges::any_of(columns, is_coordinate, &Column::joint))
      continue;
    // A heading under "start" or "goal" still belongs to its end.
    std::erase_if(columns, [](const Column& column) { return !is_heading(column.joint); });
    std::ranges::copy(found[end].coordinates, std::back_inserter(columns));
    std::ranges::copy(found[end].headings, std::back_inserter(columns));
    layout.by_position = false;
  }
}

/// Returns the place of a column that is numbered rather than named: "start_3" or "start_q3".
std::optional<double> column_number(const Column& column) {
  const std::string joint = lower_case(column.joint);
  return text::parse_number(joint.starts_with('q') ? joint.substr(1) : joint);
}

std::optional<Layout> read_header(const Row& row, const std::string& where) {
  Layout layout{.by_position = true, .width = row.cells.size()};
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const auto title = read_title(without_unit(row.cells[i]));
    if (lower_case(trimmed(row.cells[i])) == "id") layout.id = i;
    if (!title) continue;
    std::vector<Column>& columns = layout.ends[title->first];
    columns.push_back({i, with_unit(title->second, row.cells[i])});
    layout.by_position = layout.by_position && column_number(columns.back());
  }
  const auto is_incomplete = [&] { return layout.ends[0].empty() || layout.ends[1].empty(); };
  if (is_incomplete()) add_gis_columns(layout, row);
  if (is_incomplete()) return std::nullopt;
  for (std::vector<Column>& columns : layout.ends) {
    std::set<std::string> joints;
    for (const Column& column : columns) {
      if (joints.insert(lower_case(column.joint)).second) continue;
      throw InputError(
          fmt::format("{}: the column '{}' is there twice", where, row.cells[column.index]));
    }
    std::stable_sort(columns.begin(), columns.end(), [](const Column& a, const Column& b) {
      return column_number(a) < column_number(b);
    });
  }
  return layout;
}

Layout halves(const Row& row, const std::string& where) {
  const std::size_t count = row.cells.size();
  if (count % 2 != 0) {
    throw InputError(
        fmt::format("{}: {} columns cannot be a start and a goal; add a header such as "
                    "start_x,start_y,goal_x,goal_y",
                    where, count));
  }
  Layout layout{.by_position = true, .width = count};
  for (std::size_t i = 0; i < count; ++i) layout.ends[2 * i / count].push_back({i, "?"});
  return layout;
}

bool is_numeric(const Row& row) {
  return row.cells.size() >= 2 &&
         std::all_of(row.cells.begin(), row.cells.end(),
                     [](const auto& cell) { return number_in(cell).has_value(); });
}

}  // namespace

bool is_heading(const std::string& joint) {
  return is_yaw(text::replace_all(lower_case(joint), "_deg", ""));
}

Layout take_layout(std::vector<Row>& rows, const std::string& path) {
  const auto where = [&](const Row& row) { return fmt::format("{}:{}", path, row.line); };

  // Titles may stand above the header, or above the numbers when there is none.
  std::optional<Layout> layout;
  auto row = rows.begin();
  for (; row != rows.end() && !layout && !is_numeric(*row); ++row) {
    layout = read_header(*row, where(*row));
  }
  if (!layout && !rows.empty()) {
    const auto suspect = std::find_if(rows.begin(), row, [&](const Row& above) {
      return row == rows.end() || above.cells.size() >= row->cells.size();
    });
    if (suspect != row) {
      throw InputError(where(*suspect) +
                       ": this row is neither numbers nor a header that names a "
                       "start and a goal, such as start_x,start_y,goal_x,goal_y");
    }
    layout = halves(*row, where(*row));
  }
  rows.erase(rows.begin(), row);
  return layout.value_or(Layout());
}

}  // namespace vernier::csv
