// Bounds on what the host and its plugins will read.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace vernier::host {

struct LimitInfo {
  const char* name;
  double standard;
  double most;
  const char* help;
};

inline constexpr std::array<LimitInfo, 12> limit_table{{
    {"cells", 1e9, 2147483647, "Cells in a map"},
    {"triangles", 5e7, 1e9, "Triangles in a robot or a scene"},
    {"points", 5e7, 1e9, "Points in a cloud, or nodes in an octomap"},
    {"joints", 1000, 1e5, "Joints in a robot"},
    {"steps", 10000, 1e7, "Steps in a job"},
    {"path_points", 2e5, 1e8, "Points in a tool path"},
    {"nesting", 100, 240, "Depth of nested lists, tables and elements"},
    {"include_depth", 16, 200, "Depth of configs that include others"},
    {"yaml_aliases", 1e6, 1e12, "Values that the aliases of one YAML file expand to"},
    {"line_length", 1 << 24, 1e12, "Bytes in a line of a config, YAML or query file"},
    {"file_bytes", 4294967296, 1e15, "Bytes in a file that is read whole"},
    {"record_bytes", 1 << 30, 1e15, "Bytes in a record, once it is unpacked"},
}};

class Limits {
 public:
  Limits();
  /// Returns limits that refuse nothing, for text that the host wrote itself.
  static Limits none();

  /// Returns a limit's value, or infinity for a name that this host does not know.
  double operator[](std::string_view name) const;
  void set(std::string_view name, double value);
  /// If the amount is past the limit, throws an InputError that says how to raise the limit.
  void check(std::string_view name, double amount, const std::string& where) const;

 private:
  std::array<double, limit_table.size()> values_{};
};

}  // namespace vernier::host
