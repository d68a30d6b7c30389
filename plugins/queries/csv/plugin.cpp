// Reads queries from a table: one a row, with columns for the start and columns for the goal.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vernier/plugin.hpp>

#include "layout.hpp"
#include "text/text.hpp"

namespace vernier::csv {
namespace {

/// Returns a row's start (`end` is 0) or goal (`end` is 1) as JSON.
std::string read_end(const Row& row, const Layout& layout, std::size_t end, char mark) {
  std::vector<std::string> values;
  for (const Column& column : layout.ends[end]) {
    if (column.index >= row.cells.size() || row.cells[column.index].empty()) {
      // A disc needs no heading, and nor does a vehicle's goal.
      if (is_heading(column.joint)) continue;
      throw InputError(fmt::format("column {} is empty", column.index + 1));
    }
    const std::string& cell = row.cells[column.index];
    if (column.joint.empty() && layout.ends[end].size() == 1) return text::double_quoted(cell);
    const std::string key = layout.by_position ? "" : text::double_quoted(column.joint) + ": ";
    values.push_back(key + fmt::to_string(number_at(row, column.index, mark)));
  }
  const std::string all = fmt::format("{}", fmt::join(values, ", "));
  return layout.by_position ? "[" + all + "]" : "{" + all + "}";
}

QueryEntry read_row(const Row& row, const Layout& layout, char mark) {
  const bool has_id = layout.id && *layout.id < row.cells.size();
  const std::string id = has_id ? text::double_quoted(row.cells[*layout.id]) : "null";
  try {
    if (row.cells.size() > layout.width) {
      throw InputError(fmt::format("{} cells, where {} are expected; are there decimal commas?",
                                   row.cells.size(), layout.width));
    }
    const std::string start = read_end(row, layout, 0, mark);
    return {row.line, fmt::format(R"({{"id": {}, "start": {}, "goal": {}}})", id, start,
                                  read_end(row, layout, 1, mark))};
  } catch (const InputError& error) {
    return {row.line, fmt::format(R"({{"id": {}}})", id), error.what()};
  }
}

class Reader final : public QueryReader {
 public:
  static void describe(Description& about) {
    about.name = "csv_queries";
    about.summary = "A table with one query a row (.csv or .tsv)";
  }

  static bool reads(std::string_view extension, std::string_view /*content*/) {
    return extension == ".csv" || extension == ".tsv";
  }

  explicit Reader(const Setup& setup) : files_(setup.files()) {}

  std::vector<QueryEntry> read(const std::string& path, Context context) override {
    std::vector<Row> rows = split_rows(files_.read_lines(path, context));
    const Layout layout = take_layout(rows, path);
    std::vector<std::size_t> columns;
    for (const auto& end : layout.ends) {
      for (const Column& column : end) columns.push_back(column.index);
    }
    const char mark = decimal_mark(rows, columns, path);
    std::vector<QueryEntry> entries;
    entries.reserve(rows.size());
    for (const Row& row : rows) entries.push_back(read_row(row, layout, mark));
    return entries;
  }

 private:
  Files files_;
};

}  // namespace
}  // namespace vernier::csv

VERNIER_PLUGIN(vernier::csv::Reader)
