#include "checkers/fcl/convex_pieces.hpp"

namespace vernier::collision {
namespace {

ConvexPiece piece_of(const CoarseHull& hull, const SphereNode& bounds) {
  return {bounds, ShapeType::mesh, hull.vertices, static_cast<float>(hull.inflation)};
}

/// Tries the middles of some long chords of the hull. If they miss a dent in which a neighbouring
/// link moves, the screen suspects many free states, and planning is slow.
bool seems_concave(const Solid& solid, double gap) {
  constexpr std::size_t chords = 128;
  const auto& vertices = solid.coarse_hull()->vertices;
  const double radius = norm(solid.box().half());
  if (radius < 4 * gap) return false;
  for (std::size_t i = 0; i < chords; ++i) {
    const auto [ax, ay, az] = vertices[i % vertices.size()];
    const auto [bx, by, bz] = vertices[scramble(i + 1) % vertices.size()];
    const Vector3 a{ax, ay, az};
    const Vector3 b{bx, by, bz};
    if (norm(a - b) > radius && !solid.is_within(0.5 * (a + b), gap)) return true;
  }
  return false;
}

}  // namespace

ConvexPiece hull_of(const Solid& solid, const SphereNode& root) {
  if (const CoarseHull* hull = solid.coarse_hull()) return piece_of(*hull, root);
  return {root, solid.type(), {}, solid.type() == ShapeType::sphere ? root.radius : 0};
}

std::vector<ConvexPiece> split_if_concave(const Solid& solid, const SphereTree& tree, double gap) {
  if (solid.coarse_hull() == nullptr || !seems_concave(solid, gap)) return {};
  const double rounding = 1e-6 * (norm(solid.box().centre()) + norm(solid.box().half()));
  std::vector<ConvexPiece> pieces;
  for (const SphereNode& node : tree) {
    if (node.children != 0) continue;
    const Vector3 centre{node.centre[0], node.centre[1], node.centre[2]};
    const Vector3 half{node.half[0], node.half[1], node.half[2]};
    const std::vector<double> points =
        extreme_points(solid, Box{centre - half, centre + half}.grown(rounding));
    if (!points.empty()) pieces.push_back(piece_of(CoarseHull(points, gap / 5), node));
  }
  return pieces;
}

}  // namespace vernier::collision
