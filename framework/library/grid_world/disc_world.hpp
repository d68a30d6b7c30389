// A round robot on a map of cells. Its states are x and y.
#pragma once

#include "grid_world/grid_world.hpp"

namespace vernier::host {

class DiscWorld final : public GridWorld {
 public:
  DiscWorld(const WorldParts& parts, CallContext& call);

  void require_valid(const State& state, End end, CallContext& call) const override;
  std::optional<State> way_out(const Endpoints& ends) const override;
  std::optional<State> nearest_reachable(const Endpoints& ends, double tolerance) const override;
  std::string caution() const override;
  std::vector<std::string> joint_names() const override { return {}; }

  /// A radius that, measured between the centres of cells, blocks all that the checker blocks.
  double radius_between_centres() const;

 private:
  /// Words to add to the message for a start that is not free.
  std::string advice_on_escape(Point start) const;
};

inline bool has_disc(const World& world) {
  return dynamic_cast<const DiscWorld*>(&world) != nullptr;
}

}  // namespace vernier::host
