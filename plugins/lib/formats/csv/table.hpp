// Rows and numbers of a CSV file, as spreadsheets write them.
#pragma once

#include <optional>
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

/// Returns a file's text. Throws Error if it cannot be read, or if a line is past the limit.
std::string read_checked(const std::string& path, Files files, Context context);

/// Finds the separator, which is a comma, a semicolon, a tab, a bar or a run of blanks. Returns the
/// rows with their cells trimmed, and without blank rows and comments.
std::vector<Row> split_rows(std::string_view text);

/// Reads a finite number with a decimal point or a decimal comma.
std::optional<double> number_in(std::string_view cell);

/// Says whether a cell could be read either way, as 1,234 and 1.234 could.
bool could_be_thousands(std::string_view cell);

}  // namespace vernier::csv
