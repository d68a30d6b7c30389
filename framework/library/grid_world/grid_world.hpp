// A map of cells, with its changes and its costs. DiscWorld and VehicleWorld add the robot.
#pragma once

#include <span>
#include <vernier/geography.hpp>

#include "grid_world/regions.hpp"
#include "world/world.hpp"

namespace vernier::host {

extern const WorldKind grid_world_kind;

class GridWorld : public World, PathCosts {
 public:
  const Grid& map() const { return *map_grid_; }
  /// The grid that planners search: the checker's, which the robot's size inflates, or else the
  /// map.
  const Grid& planning_grid() const { return inflated_ ? *inflated_ : *map_grid_; }
  /// Null if the map does not say why cells are blocked.
  const BlockCauses* causes() const { return causes_.get(); }
  /// Null if the map has no place on a planet.
  const Geography* geography() const { return geography_.get(); }
  /// On the planning grid. It is valid until the next change.
  const Regions& regions() const;
  /// The same robot and kind of checker on another map, which must outlive that world.
  std::unique_ptr<GridWorld> on_other_map(Object map, CallContext& call) const;
  /// Gives each cell a new cost, row by row, so that only those that differ are logged as changed.
  /// Throws `invalid_query`, and then changes nothing.
  void replace_costs(std::span<const float> costs, CallContext& call);

  /// The same for a window, which its frame places.
  void paste(const CostGrid& window, CallContext& call);

  void change(const Query& query, CallContext& call) override;
  /// It leaves longitude and latitude unconverted, so that an end which cannot be placed fails only
  /// its own query, and not the whole config.
  void check_query(const Query& query, Context context) const override;
  Task resolve(const Query& query, Context context) const override;
  void require_valid(const State& state, End end, CallContext& call) const override;
  std::string hint_for(const Endpoints& ends, CallContext& call) const override;
  /// The exact integral of cell cost.
  double cost(const Path& path, double length) const override;
  std::string summary() const override;
  View draw(const Subject& subject) const override;
  std::string to_viewer(const Subject& subject) const override;

 protected:
  GridWorld(const WorldParts& parts, CallContext& call);

  /// For a query whose ends are in the map's coordinates.
  virtual Task resolve_on_map(const Query& query, Context context) const {
    return World::resolve(query, context);
  }
  /// Draws the centres of the cells in the largest connected region.
  std::function<State(std::mt19937_64&)> sampler() const override;
  bool has_inflated_grid() const { return inflated_ != nullptr; }
  /// Whether a path may begin inside the inflation: the config's `robot.escape`.
  bool may_escape() const { return may_escape_; }

 private:
  double cost_of(const Path& path) const override { return cost(path, length(path)); }
  double least_per_length() const override { return planning_grid().state().min_cost; }
  std::shared_ptr<GridEditor> editor() const;
  /// For a map or a window from memory. It warns once, since updates come many times a second.
  void warn_if_published_costmap(const CostGrid& given, Context context);

  std::shared_ptr<const Grid> map_grid_;
  /// Null when the checker offers no grid.
  std::shared_ptr<const Grid> inflated_;
  std::shared_ptr<BlockCauses> causes_;
  std::shared_ptr<const Geography> geography_;
  bool may_escape_ = false;
  bool has_warned_of_costmap_ = false;
  /// Both are for this revision of the map. Hints are kept by the regions of their two ends.
  mutable std::uint64_t known_revision_ = 0;
  mutable std::optional<Regions> regions_;
  mutable std::map<std::pair<std::uint32_t, std::uint32_t>, std::string> hints_;
};

/// For what exists only on maps of cells, such as drives and GeoJSON. Null for any other world.
inline const GridWorld* as_grid(const World& world) {
  return dynamic_cast<const GridWorld*>(&world);
}

}  // namespace vernier::host
