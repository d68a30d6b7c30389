// Rows and numbers of a CSV file, as spreadsheets write them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include <vernier/context.hpp>
#include <vernier/files.hpp>

namespace vernier::csv {

struct Row {
  std::size_t line = 0;
  std::vector<std::string> cells{};
};

/// Finds the separator, which is a comma, a semicolon, a tab, a bar or a run of blanks. Returns the
/// rows with their cells trimmed, and without blank rows and comments.
std::vector<Row> split_rows(std::string_view text);

/// Reads a finite number with a decimal point or a decimal comma.
std::optional<double> number_in(std::string_view cell);

/// Finds the character that some columns have before their decimals. 1,234 alone does not tell, so
/// it throws InputError if there are only such numbers.
char decimal_mark(std::span<const Row> rows, std::span<const std::size_t> columns,
                  const std::string& path);

/// Reads a cell of a file with that decimal mark. Throws InputError, which names the column but not
/// the row, unless it is a plain number.
double number_at(const Row& row, std::size_t column, char mark);

}  // namespace vernier::csv
