// A robot with a footprint and a heading, on a map of cells. Its states are x, y and yaw.
#pragma once

#include <vernier/vehicle.hpp>

#include "grid_world/grid_world.hpp"

namespace vernier::host {

class VehicleWorld final : public GridWorld {
 public:
  VehicleWorld(const WorldParts& parts, CallContext& call);

  const Chassis& chassis() const { return vehicle_->chassis(); }

  const char* objection(StateView from, StateView to) const override {
    return chassis().objection(from, to);
  }
  const char* objection_to_curve(const Bezier& cubic) const override;
  /// How far the robot's centre travels, whatever it turns.
  double length(const Path& path) const override;
  std::vector<int> directions(const Path& path) const override;
  std::vector<std::string> joint_names() const override { return {"x", "y", "yaw"}; }

 private:
  /// A goal may leave out its heading.
  Task resolve_on_map(const Query& query, Context context) const override;
  std::function<State(std::mt19937_64&)> sampler() const override;

  std::shared_ptr<const Vehicle> vehicle_;
};

/// Null for any other world.
inline const VehicleWorld* as_vehicle(const World& world) {
  return dynamic_cast<const VehicleWorld*>(&world);
}

}  // namespace vernier::host
