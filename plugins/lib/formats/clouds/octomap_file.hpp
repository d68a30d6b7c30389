// OctoMap's occupancy trees, as cubes. Both readers throw InputError.
#pragma once

#include "lib/formats/clouds/point_set.hpp"
#include "lib/formats/meshes/source.hpp"

namespace vernier::clouds {

/// This says what to make of the space that no sensor has seen.
enum class UnknownSpace { free, blocked };

/// This holds a tree's stream of nodes, and what a file's header or a ROS message says about it.
struct OctomapData {
  /// This is the kind of tree, such as "OcTree".
  std::string id;
  /// This is the edge of the smallest voxel, in metres.
  double resolution = 0;
  /// A binary tree has two bits for each node, as in a .bt file. Any other has each node's
  /// probability, as in an .ot file.
  bool is_binary = false;
  std::string nodes{};
};

/// Reads a .bt or an .ot file, and tells them apart by content.
OctomapData read_octomap_file(meshes::Source& source);

/// Returns one point set for each size of cube that is blocked, the largest first. `source` is for
/// messages and limits.
std::vector<Shape> blocked_cubes(const OctomapData& data, UnknownSpace unknown,
                                 const meshes::Source& source);

}  // namespace vernier::clouds
