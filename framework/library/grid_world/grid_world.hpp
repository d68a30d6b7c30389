// A robot on a map of cells, with the map's changes and its costs.
#pragma once

#include <span>
#include <vernier/elevation.hpp>
#include <vernier/geography.hpp>

#include "cells/regions.hpp"
#include "world/world.hpp"

namespace vernier::host {

extern const WorldKind grid_world_kind;

/// Makes a world with the same robot and kind of checker on another grid, which must outlive it.
std::unique_ptr<World> world_on_grid(const World& world, Object grid, CallContext& call);

class GridWorld final : public World, PathCosts {
 public:
  GridWorld(const WorldParts& parts, CallContext& call);

  const Grid& map() const { return *grid(); }
  /// Returns null if the map does not say why cells are blocked.
  const BlockCauses* causes() const { return causes_.get(); }

  bool may_escape() const override { return may_escape_; }
  bool has_point_on_map() const override { return form_ != StateForm::other; }

  std::shared_ptr<World> rebuilt(const WorldParts& parts, CallContext& call) const override {
    return std::make_shared<GridWorld>(parts, call);
  }
  void change(const Query& query, CallContext& call) override;
  RollBack checkpoint(std::span<const Query> queries, CallContext& call) override;
  void replace_costs(std::span<const float> costs, CallContext& call) override;
  void paste(const CostGrid& window, CallContext& call) override;

  Step resolve(const Query& query, Context context) const override;
  /// It leaves longitude and latitude unconverted, so that an end which cannot be placed fails only
  /// its own query, and not the whole config.
  void check_query(const Query& query, Context context) const override;
  void require_valid(const State& state, End end, CallContext& call) const override;

  std::string caution() const override;
  std::string hint_for(const Endpoints& ends, CallContext& call) const override;
  std::string summary() const override;

  double length(const Path& path) const override;
  /// For a robot at one place on the map, this is the exact integral of the cells' costs, plus
  /// any that depend on direction.
  double cost(const Path& path, double length) const override;
  std::vector<int> directions(const Path& path) const override;
  std::vector<double> heights(const Path& path) const override;
  std::vector<std::string> joint_names() const override;

 private:
  /// What a state means on the map. Of any `other` robot, only its checker knows that.
  enum class StateForm { position, position_and_heading, other };

  static StateForm form_of(Object robot, const Space& space);
  /// Resolves a query whose ends are in the map's coordinates.
  Step resolve_on_map(const Query& query, Context context) const;
  double cost_of(const Path& path) const override { return cost(path, length(path)); }
  double least_per_length() const override { return planning_grid()->state().min_cost; }
  bool has_inflated_grid() const { return planning_grid() != grid(); }
  std::shared_ptr<GridEditor> editor() const;
  void warn_of_length_unit(Context context) const;
  /// Looks at a map or a window from memory. It warns once, since updates come many times a second.
  void warn_if_published_costmap(const CostGrid& given, Context context);

  StateForm form_;
  std::shared_ptr<BlockCauses> causes_;
  std::shared_ptr<const Geography> geography_;
  std::shared_ptr<const Elevation> elevation_;
  bool may_escape_ = false;
  bool has_warned_of_costmap_ = false;
  /// The regions and the hints are for this revision of the map. A hint's key is its two regions.
  mutable std::optional<std::uint64_t> known_revision_;
  mutable Regions regions_;
  mutable std::map<std::pair<std::uint32_t, std::uint32_t>, std::string> hints_;
};

}  // namespace vernier::host
