// Reads an object from a table of keys, which is a [[map.object]] or what a change adds.
#pragma once

#include "lib/formats/clouds/octomap_file.hpp"
#include "lib/formats/models/model_files.hpp"
#include "maps/scene/scene.hpp"

namespace vernier::scene {

/// The radius in metres of the ball at each point of a cloud, unless a table gives another.
inline constexpr double standard_point_radius = 0.005;

/// Says which points to drop. They are dropped once the robot and the other objects are known.
struct PointFilter {
  /// Points within this many metres of the robot or of another object are dropped.
  double distance = 0;
  /// The side of an octomap's smallest voxel, in metres.
  double voxel = 0;
  /// The planned joints' values when the sensor looked. It is empty if the table does not say.
  State robot_state{};
  std::string where{};
};

struct TableObject {
  SceneObject object;
  std::optional<PointFilter> filter{};
};

void declare_placement(Parameters& table, const std::string& what);
void declare_unknown_space(Parameters& table, const std::string& what);
void declare_object(Parameters& object);

/// Reads `position` and `rpy` or `quaternion`. Throws InputError for a bad orientation.
Transform placement_of(Value table, Context context);
Vector3 scale_in(Value table);
clouds::UnknownSpace unknown_space_in(Value table);
/// The object's name is empty if neither the table nor its file gives one. `points` stand in for a
/// shape if their data is not null. Throws InputError for a fault in the table or its file.
TableObject read_object_table(Value table, std::span<const float> points,
                              models::ModelFiles& files);

}  // namespace vernier::scene
