#include "checkers/fcl/frame_bounds.hpp"

namespace vernier::collision {
namespace {

/// Calls `visit` with the corners of the boxes a few levels down in a part's hierarchy.
template <class Visit>
void for_each_box_corner(const Part& part, const Visit& visit, std::uint32_t index = 0,
                         int levels = 4) {
  const Solid::Node& node = part.solid().node(index);
  if (levels == 0 || node.second_child == 0) {
    for (unsigned i = 0; i < 8; ++i) visit(part.pose * node.box.corner(i));
    return;
  }
  for_each_box_corner(part, visit, index + 1, levels - 1);
  for_each_box_corner(part, visit, node.second_child, levels - 1);
}

/// Calls `visit` with points, in the frame's coordinates, whose convex hull holds its parts of one
/// kind. A link is measured once, and so by every vertex. What it carries is measured by a few
/// boxes.
template <class Visit>
void for_each_corner(const Model& model, const Frame& frame, Part::Kind kind, const Visit& visit) {
  for (const std::uint32_t index : frame.parts) {
    const Part& part = model.parts[index];
    if (part.kind != kind) continue;
    if (kind == Part::Kind::carried || part.solid().type() != ShapeType::mesh) {
      for_each_box_corner(part, visit);
      continue;
    }
    const std::span<const double> vertices = part.solid().vertices();
    for (std::size_t i = 0; i < vertices.size() / 3; ++i) visit(part.pose * vertex_at(vertices, i));
  }
}

BoundingSphere workspace_of(const std::vector<Frame>& frames, std::size_t frame) {
  BoundingSphere sphere = frames[frame].bounding_sphere;
  for (; frame != 0; frame = frames[frame].parent) {
    sphere.radius +=
        frames[frame].prismatic ? infinity : norm({sphere.centre[0], sphere.centre[1], 0});
    sphere.centre = frames[frame].origin * Vector3{0, 0, sphere.centre[2]};
  }
  return sphere;
}

}  // namespace

std::vector<LinkBounds> measure_links(const Model& model) {
  std::vector<LinkBounds> all(model.frames.size());
  for (std::size_t index = 1; index < model.frames.size(); ++index) {
    LinkBounds& bounds = all[index];
    const Frame& frame = model.frames[index];
    for_each_corner(model, frame, Part::Kind::link,
                    [&](const Vector3& point) { bounds.box.add(point); });
    const Vector3 centre = bounds.box.centre();
    double radius_squared = 0;
    double axis_squared = 0;
    for_each_corner(model, frame, Part::Kind::link, [&](const Vector3& point) {
      radius_squared = std::max(radius_squared, dot(point - centre, point - centre));
      axis_squared = std::max(axis_squared, point[0] * point[0] + point[1] * point[1]);
    });
    bounds.radius = std::sqrt(radius_squared);
    bounds.axis_distance = std::sqrt(axis_squared);
  }
  return all;
}

void measure_frames(Model& model, const std::vector<LinkBounds>& link_bounds) {
  model.reach = 0;
  std::vector<double> chain(model.frames.size());
  for (std::size_t index = 1; index < model.frames.size(); ++index) {
    Frame& frame = model.frames[index];
    const LinkBounds& links = link_bounds[index];
    Box box = links.box;
    for_each_corner(model, frame, Part::Kind::carried,
                    [&](const Vector3& point) { box.add(point); });
    BoundingSphere& sphere = frame.bounding_sphere = {box.empty() ? Vector3{} : box.centre()};
    if (!links.box.empty()) sphere.radius = links.radius + norm(links.box.centre() - sphere.centre);
    frame.half = box.empty() ? Vector3{} : box.half();
    frame.axis_distance = links.axis_distance;
    for_each_corner(model, frame, Part::Kind::carried, [&](const Vector3& point) {
      sphere.radius = std::max(sphere.radius, norm(point - sphere.centre));
      frame.axis_distance = std::max(frame.axis_distance, norm({point[0], point[1], 0}));
    });
    frame.workspace = workspace_of(model.frames, index);
    frame.padding = 0;
    for (const std::uint32_t part : frame.parts)
      frame.padding = std::max(frame.padding, model.parts[part].padding);
    if (frame.parent != 0) chain[index] = chain[frame.parent] + norm(frame.origin.translation);
    model.reach = std::max(model.reach, chain[index] + norm(sphere.centre) + sphere.radius);
  }
}

}  // namespace vernier::collision
