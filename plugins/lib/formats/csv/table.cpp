#include "lib/formats/csv/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "text/text.hpp"

namespace vernier::csv {
namespace {

/// Cuts one cell off the front of the text, and leaves what ends it. A quote that does not open a
/// cell, or is never closed, stays text, so that it cannot swallow the rows after it.
std::string take_cell(std::string_view& text, char separator) {
  std::string cell;
  const std::size_t first = text.find_first_not_of(' ');
  if (first != std::string_view::npos && (text[first] == '"' || separator == ' '))
    text.remove_prefix(first);
  while (text.starts_with('"')) {
    const std::size_t close = text.find('"', 1);
    if (close == std::string_view::npos) break;
    cell += text.substr(1, close - 1);
    text.remove_prefix(close + 1);
    if (text.starts_with('"')) cell += '"';
  }
  const std::size_t end = std::min(text.find_first_of(std::string{separator, '\n'}), text.size());
  cell += text.substr(0, end);
  text.remove_prefix(end);
  return std::string(text::trimmed(cell));
}

std::vector<Row> split_with(std::string_view text, char separator, std::size_t line) {
  std::vector<Row> rows;
  while (!text.empty()) {
    const std::string_view before = text;
    Row row{line};
    // A spreadsheet's errors, such as #N/A, are no comments.
    const std::string_view word = text.substr(0, text.find_first_of(std::string{separator, '\n'}));
    const bool is_error = word == "#N/A" || word == "#NAME?" ||
                          (word.ends_with('!') &&
                           word.find_first_not_of("#/0!ABCDEFILMNRUV") == std::string_view::npos);
    if (text.starts_with('#') && !is_error)
      text.remove_prefix(std::min(text.find('\n'), text.size()));
    for (bool more = true; more;) {
      row.cells.push_back(take_cell(text, separator));
      more = text.starts_with(separator);
      if (!text.empty()) text.remove_prefix(1);
    }
    line += static_cast<std::size_t>(std::count(before.begin(), before.end() - text.size(), '\n'));
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

/// Says whether a cell could be read either way, as 1,234 and 1.234 could.
bool could_be_thousands(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("+-");
  const std::size_t mark = cell.find_first_of(",.");
  return mark != std::string_view::npos && mark + 4 == cell.size() && mark > first &&
         mark - first <= 3 && cell[first] != '0' &&
         cell.find_first_not_of("0123456789", mark + 1) == std::string_view::npos;
}

}  // namespace

std::vector<Row> split_rows(std::string_view text) {
  // Excel names the separator in this way.
  if (text::lower_case(text.substr(0, 4)) == "sep=" && text.size() > 5 && text[5] == '\n') {
    return split_with(text.substr(6), text[4], 2);
  }
  // Commas come late: beside another separator they are decimal commas.
  const std::string_view sample = text.substr(0, 1 << 14);
  char best = ',';
  std::ptrdiff_t most = 0;
  for (const char separator : {';', '\t', '|', ',', ' '}) {
    const std::vector<Row> rows = split_with(sample, separator, 1);
    const auto count = std::count_if(rows.begin(), rows.end(),
                                     [](const Row& row) { return row.cells.size() >= 2; });
    const bool is_last_resort = separator == ' ' && most > 0;
    if (count > 2 * most && !is_last_resort) {
      best = separator;
      most = count;
    }
  }
  return split_with(text, best, 1);
}

std::optional<double> number_in(std::string_view cell) {
  const std::optional<double> number = text::parse_localised(cell);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

char decimal_mark(std::span<const Row> rows, std::span<const std::size_t> columns,
                  const std::string& path) {
  std::string doubtful;
  for (const Row& row : rows) {
    for (const std::size_t column : columns) {
      if (column >= row.cells.size()) continue;
      const std::string& cell = row.cells[column];
      const std::size_t mark = cell.find_first_of(",.");
      if (mark == std::string::npos || !number_in(cell)) continue;
      if (!could_be_thousands(cell)) return cell[mark];
      if (cell[mark] == ',' && doubtful.empty())
        doubtful = fmt::format("{}:{}: '{}'", path, row.line, cell);
    }
  }
  if (doubtful.empty()) return '.';
  throw InputError(doubtful +
                   " could have a decimal comma or a thousands separator; save the numbers "
                   "with a decimal point and without separators");
}

double number_at(const Row& row, std::size_t column, char mark) {
  const std::string cell = column < row.cells.size() ? row.cells[column] : "";
  const std::optional<double> number = number_in(cell);
  if (!number || (could_be_thousands(cell) && cell.find(mark) == std::string::npos))
    throw InputError(fmt::format("'{:.40}' in column {} is not a plain number", cell, column + 1));
  return *number;
}

}  // namespace vernier::csv
