// The map as a disc robot's centre sees it.
#pragma once

#include <memory>
#include <mutex>
#include <vector>
#include <vernier/cost_grid.hpp>

#include "lib/inflation/inflation.hpp"

namespace vernier::inflation {

/// This grid is the map itself when the radius inflates nothing. Over a sparse map it is sparse
/// too, and holds no cells until `costs` is called.
class InflatedGrid : public Grid {
 public:
  /// `causes` may be null.
  InflatedGrid(std::shared_ptr<const Grid> map, std::shared_ptr<const BlockCauses> causes,
               const InflationRule& rule);

  const Frame& frame() const override { return map_->frame(); }
  GridState state() const override;
  const float* costs() const override;
  void read(Box box, float* out) const override;
  std::optional<std::span<const Box>> changes(std::uint64_t since) const override;

  const Grid& map() const { return *map_; }
  const Inflation& inflation() const { return inflation_; }
  /// Inflates again around the map's changes, and nowhere else.
  void follow_map();

 private:
  void make_whole() const;
  void refresh(Box box);

  std::shared_ptr<const Grid> map_;
  Inflation inflation_;
  bool sparse_;
  std::uint64_t map_revision_;
  ChangeLog log_;
  mutable std::once_flag made_whole_;
  mutable std::vector<float> whole_;
};

}  // namespace vernier::inflation
