// Finds which columns of a table hold the start and the goal.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "lib/formats/csv/table.hpp"

namespace vernier::csv {

struct Column {
  std::size_t index = 0;
  /// This is empty for a column that holds the name of a state.
  std::string joint{};
};

struct Layout {
  /// The columns of the start, and those of the goal.
  std::array<std::vector<Column>, 2> ends{};
  /// Says whether the columns give joints by their order instead of by name.
  bool by_position = false;
  /// The most cells that a row may have.
  std::size_t width = 0;
  std::optional<std::size_t> id{};
};

/// Says whether a column's joint is a vehicle's heading, in radians or in degrees.
bool is_heading(const std::string& joint);

/// Removes the titles and the header from the rows, and returns the layout of the rest. Throws
/// InputError if the rows show no start and goal.
Layout take_layout(std::vector<Row>& rows, const std::string& path);

}  // namespace vernier::csv
