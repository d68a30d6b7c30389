// The map as a driving robot knows it: a prior, and true costs where it has looked.
#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <vector>
#include <vernier/cost_grid.hpp>

#include "drive/prior.hpp"

namespace vernier::host {

/// It has the true map's cells, but stores only tiles that the sensor has touched, until a planner
/// asks for all costs at once.
class Belief final : public Grid {
 public:
  /// What a round of sensing changed.
  struct News {
    bool new_obstacles = false;
    /// A cell got another finite cost, or turned out to be free.
    bool new_costs = false;
  };

  Belief(const Frame& frame, Prior prior);

  const Frame& frame() const override { return frame_; }
  GridState state() const override;
  const float* costs() const override;
  void read(Box box, float* out) const override;
  std::optional<std::span<const Box>> changes(std::uint64_t since) const override {
    return log_.since(since);
  }

  /// Records the true cost of a cell inside the map. The change log shows it after `publish`.
  void learn(Cell cell, float cost) {
    if (!seen_[frame_.index(cell)]) learn_new(cell, cost);
  }
  News publish();

  /// Takes every obstacle that only the prior vouches for as passable, at the greatest cost.
  /// Returns false when there was none.
  bool doubt_prior();

  std::size_t seen_count() const { return seen_count_; }
  /// Runs of cells that the sensor has seen, as x0 y0 x1 y1.
  std::vector<double> seen_runs() const;

 private:
  static constexpr int tile_side = 32;
  using Tile = std::array<float, static_cast<std::size_t>(tile_side) * tile_side>;

  void learn_new(Cell cell, float cost);
  void admit(float cost);
  std::size_t tile_of(Cell cell) const;
  static std::size_t place_in_tile(Cell cell);

  Frame frame_;
  Prior prior_;
  std::vector<bool> seen_;
  std::size_t seen_count_ = 0;
  std::vector<std::unique_ptr<Tile>> tiles_;
  mutable std::once_flag made_whole_;
  mutable std::vector<float> whole_;
  float min_cost_ = blocked;
  float max_cost_ = 0;
  std::vector<Cell> unpublished_;
  News news_;
  ChangeLog log_;
};

}  // namespace vernier::host
