// Exact inflation of obstacles by a disc, and a cost that falls with the distance from them. Both
// take time that is linear in the cells, whatever their radii.
#pragma once

#include <memory>
#include <vector>
#include <vernier/block_causes.hpp>

namespace vernier::inflation {

inline std::size_t cells_in(Box box) {
  return static_cast<std::size_t>(box.x1 - box.x0) * static_cast<std::size_t>(box.y1 - box.y0);
}

/// These are the plugin's parameters. Lengths are in the map's unit.
struct InflationRule {
  /// This is the robot's radius.
  double radius = 0;
  /// If this is true, two cells are as far apart as their nearest points, and not their centres.
  /// The host's DiscWorld::radius_between_centres follows this rule too.
  bool by_edges = false;
  bool inflates_unknown = true;
  double inflation_radius = 0;
  double cost_scaling_factor = 0;
  double weight = 0;
  /// Set this for a robot that must keep off unknown cells, even if they add no cost.
  bool always_blocks_near_unknown = false;

  bool has_cost() const { return inflation_radius > radius && weight > 0; }
  /// Returns whether a blocked cell keeps the robot at a distance, beside keeping its centre out.
  bool is_inflated(BlockCause cause) const {
    return cause != BlockCause::inflation && (inflates_unknown || cause != BlockCause::unknown);
  }
};

/// Blocks each cell that is within the robot's radius of a blocked one, and adds a cost beyond
/// that.
class Inflation {
 public:
  /// `causes` may be null.
  Inflation(std::shared_ptr<const Grid> map, std::shared_ptr<const BlockCauses> causes,
            InflationRule rule);

  const InflationRule& rule() const { return rule_; }
  BlockCause cause_at(Cell cell) const {
    return causes_ ? causes_->cause_at(cell) : BlockCause::obstacle;
  }
  const char* key_of(BlockCause cause) const { return causes_ ? causes_->key_of(cause) : ""; }

  /// Returns how far a cell affects others along each axis, in cells.
  Cell reach() const { return reach_; }
  /// Returns false if no cell affects another.
  bool inflates() const { return reach_.x > 0 || reach_.y > 0; }
  /// Returns the cells that those of a box can affect, which are also those that can affect them.
  Box around(Box box) const;
  /// Writes a box of the inflated map, row by row. It reads only the cells around that box.
  void read(Box box, float* out) const;

 private:
  void read_strip(Box box, float* out) const;
  std::vector<int> column_gaps(Box window, const std::vector<float>& costs,
                               const InflationRule& rule) const;
  void block_row(std::span<const int> gaps, float* costs) const;

  std::shared_ptr<const Grid> map_;
  std::shared_ptr<const BlockCauses> causes_;
  InflationRule rule_;
  Cell reach_{};
  /// The disc covers `half_widths_[i]` cells to each side in the row i from its centre. Rows past
  /// the disc hold -1.
  std::vector<int> half_widths_;
};

}  // namespace vernier::inflation
