// Finds which columns of a table hold a tool path's positions and orientations.
#pragma once

#include <span>

#include "lib/formats/csv/table.hpp"

namespace vernier::tool_path_csv {

struct Columns {
  /// Three numbers without titles are `unnamed`, and the host tells by their values what they are.
  enum class Turn { none, quaternion, roll_pitch_yaw, normal, unnamed };

  /// These are the columns of x, y and z, and then those of the orientation. A quaternion's are in
  /// the order x, y, z, w.
  std::vector<std::size_t> indices{};
  Turn turn = Turn::none;
  /// This is the unit in the titles of the angles. It may be empty.
  std::string angle_unit{};
  /// This is the unit of length that the titles give, such as "mm", or is empty.
  std::string unit{};
};

/// Reads a row of titles. Returns nullopt unless it names x, y and z. Throws InputError if it names
/// only a part of an orientation. `where` is the file and the line.
std::optional<Columns> columns_by_title(const csv::Row& row, const std::string& where);

/// Tells the columns by their number and their values. Throws InputError if that cannot be done.
Columns columns_by_value(std::span<const csv::Row> rows, const std::string& where);

}  // namespace vernier::tool_path_csv
