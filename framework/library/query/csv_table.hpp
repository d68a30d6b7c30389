// Rows and numbers of a CSV file, as spreadsheets write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vernier::host {

struct CsvRow {
  std::size_t line = 0;
  std::vector<std::string> cells{};
};

struct CsvTable {
  /// A space stands for any run of blanks.
  char separator = ',';
  /// Without blank rows and comments, and with cells trimmed.
  std::vector<CsvRow> rows{};
};

/// Finds the separator: a comma, semicolon, tab, bar or blanks.
CsvTable split_csv(std::string_view text);

/// A number with a decimal point or a decimal comma.
std::optional<double> csv_number(std::string_view cell);

/// Whether a cell could be read either way: 1,234 or 1.234.
bool could_be_thousands(std::string_view cell);

}  // namespace vernier::host
