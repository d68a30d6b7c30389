#include <random>

#include "common/solids/proximity.hpp"
#include "support/catch.hpp"

namespace vernier::collision {
namespace {

/// A cube of side 2 about a point, as loose triangles.
void add_cube(Mesh& mesh, const Vector3& centre, double scale = 1) {
  const Box box{centre - Vector3{scale, scale, scale}, centre + Vector3{scale, scale, scale}};
  for (const unsigned corner : {0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                                2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5}) {
    mesh.triangles.push_back(static_cast<std::uint32_t>(mesh.triangles.size()));
    for (const double x : box.corner(corner)) mesh.vertices.push_back(x);
  }
}

Solid solid_of(const Mesh& mesh) {
  return Solid({ShapeType::mesh, {}, {}, mesh.vertices, mesh.triangles});
}

TEST_CASE("containment holds on rays through edges and corners") {
  Mesh mesh;
  add_cube(mesh, {});
  SECTION("with the triangles facing out") {}
  SECTION("with one facing in") { std::swap(mesh.triangles[33], mesh.triangles[34]); }
  add_cube(mesh, {-5, 0, 0}, 2);
  const Solid solid = solid_of(mesh);
  for (const double y : {-1.0, 0.0, 0.5, 1.0}) {
    for (const double z : {-1.0, 0.0, 0.5, 1.0}) {
      CHECK_FALSE(solid.contains({-2, y, z}));
      CHECK(solid.contains({-5, y, z}));
    }
  }
  CHECK(solid.signed_distance({0, 0.25, 0.25}) == Approx(-0.75));
}

TEST_CASE("shells that overlap are solid and a cavity and an open mesh are not") {
  Mesh overlapping;
  add_cube(overlapping, {});
  add_cube(overlapping, {0.5, 0.5, 0.5});
  CHECK(solid_of(overlapping).contains({0.2, 0.3, 0.4}));

  Mesh room;
  add_cube(room, {}, 2);
  add_cube(room, {}, -1);
  CHECK_FALSE(solid_of(room).contains({0.2, 0.3, 0.4}));
  CHECK(solid_of(room).contains({1.5, 0.3, 0.4}));

  Mesh open;
  add_cube(open, {});
  open.triangles.erase(open.triangles.begin(), open.triangles.begin() + 3);
  CHECK_FALSE(solid_of(open).contains({0.2, 0.3, 0.4}));
}

TEST_CASE("the gap to a ball is never above the distance and never far below") {
  Mesh cube;
  add_cube(cube, {});
  const Solid ball({ShapeType::sphere, {}, {0.1}});
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-2, 2);
  for (const Solid& solid : {solid_of(cube), Solid({ShapeType::box, {}, {2, 1, 0.002}}),
                             Solid({ShapeType::cylinder, {}, {0.7, 2}})}) {
    int wrong = 0;
    for (int i = 0; i < 2000; ++i) {
      const Transform pose = Transform::shift({any(random), any(random), any(random)}) *
                             Transform::roll_pitch_yaw({any(random), any(random), any(random)});
      const double truth = solid.signed_distance(pose.translation) - 0.1;
      const double width =
          gap(solid.hull(solid.node(0)), ball.hull(ball.node(0)), pose.inverse(), 0, 99).width;
      wrong += truth > 0 ? width > truth + 1e-12 || width < 0.96 * truth - 1e-5 : width > 0;
    }
    CHECK(wrong == 0);
  }
}

}  // namespace
}  // namespace vernier::collision
