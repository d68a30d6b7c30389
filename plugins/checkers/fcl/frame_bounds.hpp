// Measures the volumes that enclose the parts of each frame.
#pragma once

#include "checkers/fcl/model.hpp"

namespace vernier::collision {

/// These bounds are those of a Frame, but cover only its links.
struct LinkBounds {
  Box box{};
  double radius = 0;
  double axis_distance = 0;
};

/// Returns the bounds for each frame. It reads every vertex, but links never change.
std::vector<LinkBounds> measure_links(const Model& model);

/// Sets each frame's bounds and padding, and the model's reach, from the links and what they carry.
void measure_frames(Model& model, const std::vector<LinkBounds>& link_bounds);

}  // namespace vernier::collision
