// Planners on a grid that a test or benchmark edits, called through the plugin boundary.
#pragma once

#include <limits>
#include <optional>
#include <random>
#include <vernier/planner.hpp>
#include <vernier/segment.hpp>

#include "support/support.hpp"

namespace vernier::terrain {

inline constexpr double no_route = std::numeric_limits<double>::infinity();

inline std::shared_ptr<CostGrid> level_grid(const Frame& frame) {
  return std::make_shared<CostGrid>(frame, std::vector<float>(frame.cell_count(), 1));
}

/// Level ground that says it is a drive's coarse prior, in squares of a side.
inline std::shared_ptr<CostGrid> level_prior(const Frame& frame, int side) {
  struct Prior : CostGrid {
    Prior(const CostGrid& grid, int square) : CostGrid(grid), block(square) {}
    GridState state() const override {
      GridState state = CostGrid::state();
      state.block = block;
      return state;
    }
    int block;
  };
  return std::make_shared<Prior>(*level_grid(frame), side);
}

inline std::shared_ptr<CostGrid> copy_of(const Grid& grid) {
  return std::make_shared<CostGrid>(
      grid.frame(), std::vector<float>(grid.costs(), grid.costs() + grid.frame().cell_count()));
}

inline Box box_of(Cell cell) { return {cell.x, cell.y, cell.x + 1, cell.y + 1}; }

/// The same draws from a seed with every standard library.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  int below(int count) { return static_cast<int>(engine_() % static_cast<std::uint64_t>(count)); }
  double unit() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }
  Cell cell(const Frame& frame) { return {below(frame.width), below(frame.height)}; }
  Cell free_cell(const GridView& grid) {
    for (;;) {
      if (const Cell drawn = cell(grid.frame); grid.is_free(drawn)) return drawn;
    }
  }

 private:
  std::mt19937_64 engine_;
};

class Rig {
 public:
  explicit Rig(const std::shared_ptr<CostGrid>& grid) : grid_(grid), plugins_(grid) {}
  explicit Rig(const test::Drawing& rows) : Rig(test::draw_grid(rows)) {}

  CostGrid& grid() { return *grid_; }

  void set(Box box, float cost) {
    grid_->set(box, cost);
    update();
  }
  /// After edits that were made to the grid directly.
  void update() { plugins_.update(); }

  /// From the body of a [planner] table.
  std::shared_ptr<Planner> planner(const std::string& toml) {
    return plugins_.create("planner", toml).find<Planner>();
  }

  std::optional<Path> plan(Planner& planner, GridPoint start, GridPoint goal, Context context,
                           double horizon = no_route) const {
    const Point from = grid_->frame().to_world(start);
    const Point to = grid_->frame().to_world(goal);
    return planner.plan({State{from.x, from.y}, State{to.x, to.y}, horizon}, context);
  }

  /// As the host's final check measures it. Throws for a path that is blocked.
  double cost(const std::optional<Path>& path) const {
    if (!path) return no_route;
    const GridView view = grid_->view();
    double total = 0;
    for (std::size_t i = 1; i < path->size(); ++i) {
      total += segment_cost(view, view.frame.to_grid(to_point((*path)[i - 1])),
                            view.frame.to_grid(to_point((*path)[i])))
                   .cost;
    }
    if (total == no_route) throw Error(Status::invalid_path, "the path is blocked");
    return total;
  }

  /// Also throws for a path with the wrong ends.
  double cost(Planner& planner, GridPoint start, GridPoint goal) const {
    const auto path = plan(planner, start, goal, probe_.context());
    if (path && (to_point(path->front()) != grid_->frame().to_world(start) ||
                 to_point(path->back()) != grid_->frame().to_world(goal))) {
      throw Error(Status::invalid_path, "the path has the wrong ends");
    }
    return cost(path);
  }

 private:
  std::shared_ptr<CostGrid> grid_;
  test::Plugins plugins_;
  test::Probe probe_;
};

inline const std::string astar = "plugin = 'grid_search'\nsearcher = 'astar'\n";
inline const std::string dstar_lite = "plugin = 'grid_search'\nsearcher = 'dstar_lite'\n";
inline const std::string uniform = "plugin = 'field_dstar'\n";
inline const std::string multires = "plugin = 'multires_field_dstar'\n";
inline const std::string corridor = multires + "corridor = true\n";
inline const std::string paper = "mode = 'paper'\n";

/// Both planners in both modes, with coarse cells small enough to matter on a drawn map.
inline const std::vector<std::string> field_planners{
    uniform,
    uniform + paper,
    multires + "coarse_factor = 5",
    multires + "coarse_factor = 8\nfine_edges = 'endpoints'",
    multires + paper + "coarse_factor = 4",
    multires + paper + "coarse_factor = 3\nfine_edges = 'interpolate'"};

}  // namespace vernier::terrain
