// Reads the file of a query's `through`: a table with one point of a tool path in each row.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numbers>
#include <vernier/plugin.hpp>
#include <vernier/rotation.hpp>

#include "queries/tool_path_csv/columns.hpp"
#include "text/angles.hpp"
#include "text/text.hpp"

namespace vernier::tool_path_csv {
namespace {

std::ptrdiff_t count_numbers(const csv::Row& row) {
  return std::ranges::count_if(
      row.cells, [](const std::string& cell) { return csv::number_in(cell).has_value(); });
}

/// Returns a row as the host takes it: a position, and then a normal or a quaternion.
std::vector<double> numbers_of(const csv::Row& row, const Columns& columns, char mark) {
  std::vector<double> numbers;
  numbers.reserve(columns.indices.size());
  for (const std::size_t column : columns.indices)
    numbers.push_back(csv::number_at(row, column, mark));
  if (columns.turn == Columns::Turn::none) return numbers;
  Vector3 three{numbers[3], numbers[4], numbers[5]};
  if (columns.turn == Columns::Turn::roll_pitch_yaw) {
    if (columns.angle_unit.starts_with("deg")) {
      three = std::numbers::pi / 180 * three;
    } else if (!columns.angle_unit.starts_with("rad") && look_like_degrees(three)) {
      throw InputError(
          "the angles look like degrees; give their unit in their titles, as in 'roll (deg)' or "
          "'roll (rad)'");
    }
    numbers.resize(3);
    for (const double part : quaternion_of(Transform::roll_pitch_yaw(three)))
      numbers.push_back(part);
  } else if (columns.turn == Columns::Turn::normal) {
    if (!std::isnormal(norm(three))) throw InputError("the normal has no direction");
    std::ranges::copy(1 / norm(three) * three, numbers.begin() + 3);
  }
  return numbers;
}

class Reader final : public QueryReader {
 public:
  static void describe(Description& about) {
    about.name = "tool_path_csv";
    about.summary = "A table with one point of a tool path in each row, for a query's `through`";
  }

  /// The host asks for this reader by its name.
  static bool reads(std::string_view /*extension*/, std::string_view /*content*/) { return false; }

  explicit Reader(const Setup& setup) : files_(setup.files()) {}

  std::vector<QueryEntry> read(const std::string& path, Context context) override {
    // Titles and comments take a few lines, and the host counts the points themselves.
    constexpr double spare_lines = 1000;
    const std::string content = files_.read_lines(path, context);
    const auto lines = static_cast<double>(std::ranges::count(content, '\n'));
    files_.check_limit("path_points", lines - spare_lines, path, context);
    const std::vector<csv::Row> rows = csv::split_rows(content);
    const auto where = [&](const csv::Row& row) { return fmt::format("{}:{}", path, row.line); };

    std::optional<Columns> columns;
    auto first = rows.begin();
    for (; first != rows.end() && !columns && count_numbers(*first) < 3; ++first)
      columns = columns_by_title(*first, where(*first));
    if (first == rows.end()) throw InputError(path + ": it has no row with a point's x, y and z");
    const std::size_t width = (columns ? first - 1 : first)->cells.size();
    if (columns && columns->turn == Columns::Turn::none && count_numbers(*first) >= 6)
      context.warn(where(*(first - 1)) +
                   ": no titles name an orientation, so only x, y and z are read");
    // What is skipped before a table without titles must not be its titles, or a damaged point.
    for (const csv::Row& row : std::span(rows.begin(), columns ? rows.begin() : first)) {
      if (row.cells.size() == width || (count_numbers(row) == 2 && row.cells.size() < width)) {
        throw InputError(
            fmt::format("{}: '{:.60}' is neither a point nor titles that name x, y and z",
                        where(row), fmt::to_string(fmt::join(row.cells, ", "))));
      }
    }
    if (!columns) columns = columns_by_value({first, rows.end()}, where(*first));
    const char mark = csv::decimal_mark({first, rows.end()}, columns->indices, path);

    std::string points;
    for (const csv::Row& row : std::span(first, rows.end())) {
      try {
        if (row.cells.size() > width)
          throw InputError(fmt::format("{} cells, where {} are expected; are there decimal commas?",
                                       row.cells.size(), width));
        points += fmt::format("{}[{}]", points.empty() ? "" : ",",
                              fmt::join(numbers_of(row, *columns, mark), ","));
      } catch (const InputError& error) {
        throw InputError(where(row) + ": " + error.what());
      }
    }
    const std::string unit = columns->unit.empty() ? "null" : text::double_quoted(columns->unit);
    return {{.json = fmt::format(R"({{"through": {{"unit": {}, "poses": [{}]}}}})", unit, points)}};
  }

 private:
  Files files_;
};

}  // namespace
}  // namespace vernier::tool_path_csv

VERNIER_PLUGIN(vernier::tool_path_csv::Reader)
