#include "common/clouds/filter.hpp"

#include <numbers>

#include "common/solids/solid.hpp"

namespace vernier::clouds {
namespace {

using collision::Box;
using collision::Solid;

struct KnownSolid {
  Solid solid;
  Transform pose;
};

/// For each point, whether it is within `reach` of a known solid.
std::vector<bool> find_near(const Points& points, const Transform& pose,
                            const std::vector<KnownSolid>& known, double reach) {
  // A sensor gives neighbours one after another, so the box of a short run is small.
  constexpr std::size_t run = 128;
  const std::size_t count = points.size() / 3;
  std::vector<Box> runs((count + run - 1) / run);
  for (std::size_t i = 0; i < count; ++i) runs[i / run].add(collision::vertex_at(points, i));
  std::vector<bool> is_near(count);
  for (const auto& [solid, solid_pose] : known) {
    const Transform to_solid = solid_pose.inverse() * pose;
    const Box around = solid.box().moved(to_solid.inverse()).grown(reach);
    for (std::size_t first = 0; first < count; first += run) {
      if (runs[first / run].overlap(around).empty()) continue;
      for (std::size_t i = first; i < std::min(first + run, count); ++i) {
        if (!is_near[i])
          is_near[i] = solid.is_within(to_solid * collision::vertex_at(points, i), reach);
      }
    }
  }
  return is_near;
}

}  // namespace

std::vector<Shape> filter_points(const std::vector<Shape>& sets, const std::vector<Shape>& known,
                                 double distance, double voxel) {
  std::vector<KnownSolid> solids;
  for (const Shape& shape : known) {
    if (!shape.is_point_set()) solids.push_back({Solid(shape), shape.pose});
  }
  std::vector<Shape> kept_sets;
  // The eighths of the cubes that were split, which join the cubes of their own size.
  Points eighths;
  Shape member;
  for (auto next = sets.begin(); next != sets.end() || !eighths.empty();) {
    Points points = std::exchange(eighths, {});
    for (double& length : member.dimensions) length /= 2;
    if (points.empty() || (next != sets.end() && next->dimensions == member.dimensions)) {
      member = *next++;
      points.insert(points.end(), member.vertices.begin(), member.vertices.end());
    }
    const double size = member.dimensions[0];
    const bool is_cube = member.type == ShapeType::box;
    const std::vector<bool> is_near = find_near(
        points, member.pose, solids, distance + (is_cube ? size * std::numbers::sqrt3 / 2 : size));
    Points kept;
    for (std::size_t i = 0; i < is_near.size(); ++i) {
      const Vector3 centre = collision::vertex_at(points, i);
      if (!is_near[i]) kept.insert(kept.end(), centre.begin(), centre.end());
      for (unsigned corner = 0; corner < 8 && is_near[i] && is_cube && size > voxel; ++corner) {
        std::ranges::copy(Box{centre, centre}.grown(size / 4).corner(corner),
                          std::back_inserter(eighths));
      }
    }
    if (!kept.empty()) kept_sets.push_back(point_set(member, std::move(kept)));
  }
  return kept_sets;
}

}  // namespace vernier::clouds
