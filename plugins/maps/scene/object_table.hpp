// An object as a table of keys: a [[map.object]], or what a change adds.
#pragma once

#include "lib/formats/clouds/octomap_file.hpp"
#include "lib/formats/models/model_files.hpp"
#include "maps/scene/scene_state.hpp"

namespace vernier::models {

/// In metres.
inline constexpr double standard_point_radius = 0.005;

/// Which points to drop, which can be done only once the robot and the other objects are known.
struct PointFilter {
  /// In metres, as is an octomap's smallest voxel.
  double distance = 0;
  double voxel = 0;
  /// The planned joints when the sensor looked. Empty if the table does not say.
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

/// All of these throw InputError.
Transform placement_of(Value table, Context context);
Vector3 scale_in(Value table);
clouds::UnknownSpace unknown_space_in(Value table);
/// The object's name is empty if neither the table nor its file gives one. `points` stand in for a
/// shape if their data is not null.
TableObject read_object_table(Value table, std::span<const float> points, ModelFiles& files);

}  // namespace vernier::models
