#include "lib/formats/clouds/filter.hpp"

#include <numbers>

#include "lib/collision/box_tree.hpp"
#include "lib/collision/solid.hpp"

namespace vernier::clouds {
namespace {

using collision::Solid;
using geometry::Box;

/// The shapes that a filter knows of, without the point sets.
class KnownSolids {
 public:
  KnownSolids(const std::vector<Shape>& shapes, Context context) : cancel_(context) {
    for (const Shape& shape : shapes) {
      if (shape.is_point_set()) continue;
      Known& known = known_.emplace_back(Known{&shape});
      if (shape.type != ShapeType::mesh) known.box = known.solid.emplace(shape).box();
      for (std::size_t i = 0; i < shape.vertices.size() / 3; ++i)
        known.box.add(geometry::vertex_at(shape.vertices, i));
    }
  }

  /// For each point, whether it is within `reach` of a solid. The points are in a frame at `pose`.
  std::vector<bool> find_near(const Points& points, const Transform& pose, double reach) {
    // In metres. It covers the rounding of a point on its way into a solid's frame.
    constexpr double slack = 1e-6;
    std::vector<Transform> to_solid;
    std::vector<Box> boxes;
    for (const Known& known : known_) {
      to_solid.push_back(known.shape->pose.inverse() * pose);
      boxes.push_back(known.box.moved(to_solid.back().inverse()).grown(reach + slack));
    }
    const collision::BoxTree broad_phase(boxes);
    std::vector<bool> is_near(points.size() / 3);
    for (std::size_t i = 0; i < is_near.size(); ++i) {
      cancel_.step();
      const Vector3 point = geometry::vertex_at(points, i);
      is_near[i] = broad_phase.any_of(point, [&](std::uint32_t index) {
        cancel_.step();
        Known& known = known_[index];
        if (!known.solid) known.solid.emplace(*known.shape, cancel_);
        return known.solid->is_within(to_solid[index] * point, reach);
      });
    }
    return is_near;
  }

 private:
  struct Known {
    const Shape* shape;
    /// In the shape's own frame.
    Box box{};
    /// A mesh is slow to prepare, and so waits until a point comes near it.
    std::optional<Solid> solid{};
  };

  std::vector<Known> known_;
  base::CancelCheck cancel_;
};

}  // namespace

std::vector<Shape> filter_points(const std::vector<Shape>& sets, const std::vector<Shape>& known,
                                 double distance, double voxel, Context context) {
  KnownSolids solids(known, context);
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
    const std::vector<bool> is_near = solids.find_near(
        points, member.pose, distance + (is_cube ? size * std::numbers::sqrt3 / 2 : size));
    Points kept;
    for (std::size_t i = 0; i < is_near.size(); ++i) {
      const Vector3 centre = geometry::vertex_at(points, i);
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
