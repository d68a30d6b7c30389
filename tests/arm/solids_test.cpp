#include <random>

#include "lib/collision/proximity.hpp"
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

void add_triangle(Mesh& mesh, const Triangle& triangle) {
  for (const Vector3& corner : triangle) {
    mesh.triangles.push_back(static_cast<std::uint32_t>(mesh.vertices.size() / 3));
    mesh.vertices.insert(mesh.vertices.end(), corner.begin(), corner.end());
  }
}

Triangle triangle_of(const Mesh& mesh, std::size_t index) {
  const auto at = [&](int i) { return vertex_at(mesh.vertices, mesh.triangles[3 * index + i]); };
  return {at(0), at(1), at(2)};
}

void add_backs(Mesh& mesh) {
  for (std::size_t i = mesh.triangles.size() / 3; i-- > 0;) {
    const auto [a, b, c] = triangle_of(mesh, i);
    add_triangle(mesh, {c, b, a});
  }
}

/// Replaces a triangle by four, which leaves a T-junction on each of its edges.
void subdivide(Mesh& mesh, std::size_t index) {
  const auto [a, b, c] = triangle_of(mesh, index);
  const Vector3 ab = a + 0.3 * (b - a);
  const Vector3 bc = 0.5 * (b + c);
  const Vector3 ca = c + 0.7 * (a - c);
  for (const Triangle& part : {Triangle{a, ab, ca}, {ab, b, bc}, {bc, c, ca}, {ab, bc, ca}}) {
    add_triangle(mesh, part);
  }
  const auto first = mesh.triangles.begin() + static_cast<std::ptrdiff_t>(3 * index);
  mesh.triangles.erase(first, first + 3);
}

TEST_CASE("a closed mesh is solid however untidy its faces are") {
  Mesh mesh;
  add_cube(mesh, {});
  SECTION("two-sided") { add_backs(mesh); }
  SECTION("two-sided, with the other diagonals on the back") {
    for (std::size_t i = 0; i < 12; i += 2) {
      const auto [a, b, c] = triangle_of(mesh, i);
      const Vector3 d = triangle_of(mesh, i + 1)[2];
      add_triangle(mesh, {d, c, b});
      add_triangle(mesh, {d, b, a});
    }
  }
  SECTION("two-sided, and touching a plain cube") {
    add_backs(mesh);
    add_cube(mesh, {-2, -2, 0});
  }
  SECTION("with every face twice, one of them flipped") {
    add_cube(mesh, {});
    std::swap(mesh.triangles[0], mesh.triangles[1]);
  }
  SECTION("with one face twice") { add_triangle(mesh, triangle_of(mesh, 11)); }
  SECTION("with a fin") { add_triangle(mesh, {{{1, 1, 1}, {1, 1, -1}, {3, 1, 0}}}); }
  SECTION("sharing an edge") { add_cube(mesh, {2, 2, 0}); }
  SECTION("sharing a face") { add_cube(mesh, {0, 0, -2}); }
  SECTION("sharing a wall that is written once") {
    add_cube(mesh, {0, 0, -2});
    mesh.triangles.erase(mesh.triangles.begin(), mesh.triangles.begin() + 6);
    std::swap(mesh.triangles[0], mesh.triangles[1]);
  }
  SECTION("with degenerate triangles") {
    add_triangle(mesh, {{{1, 1, 1}, {1, 1, 1}, {-1, 1, 1}}});
    add_triangle(mesh, {{{1, 1, 1}, {0.3, 1, 1}, {-1, 1, 1}}});
  }
  SECTION("with T-junctions") {
    for (const std::size_t index : {11, 10, 3, 0, 9, 12, 20}) subdivide(mesh, index);
  }
  SECTION("with hairline cracks along every edge, and a T-junction") {
    subdivide(mesh, 11);
    std::mt19937 random(1);
    for (double& x : mesh.vertices) x += std::uniform_real_distribution(-1e-5, 1e-5)(random);
  }
  // A far triangle, so that points outside the cube are within the mesh's box.
  add_triangle(mesh, {{{-9, 9, 9}, {-9, -9, 9}, {9, 9, 9}}});
  const Solid solid = solid_of(mesh);
  for (const double y : {-0.4, 0.0, 0.3}) {
    for (const double z : {-0.4, 0.0, 0.3}) {
      CHECK(solid.contains({0.1, y, z}));
      CHECK(solid.signed_distance({0.1, y, z}) < -0.5);
      CHECK_FALSE(solid.contains({-4, y, z}));
      CHECK(solid.signed_distance({0.1, y, 2}) == Approx(1).margin(1e-4));
    }
  }
}

TEST_CASE("a block of thousands of two-sided cells is solid") {
  constexpr int side = 16;
  Mesh mesh;
  for (int i = 0; i < side * side * side; ++i) {
    const std::array<int, 3> cell{i % side, i / side % side, i / side / side};
    add_cube(mesh, {2.0 * cell[0], 2.0 * cell[1], 2.0 * cell[2]});
  }
  add_backs(mesh);
  const Solid solid = solid_of(mesh);
  for (int i = 0; i < side; ++i) CHECK(solid.contains({2 * i + 0.1, 2 * i + 0.2, 2 * i + 0.3}));
}

TEST_CASE("free space that a mesh surrounds stays free") {
  Mesh mesh;
  SECTION("a two-sided box with no lid") {
    add_cube(mesh, {});
    mesh.triangles.resize(30);
    add_backs(mesh);
  }
  SECTION("a box whose lid is a millimetre ajar") {
    add_cube(mesh, {});
    for (std::size_t i = 30; i < 36; ++i) mesh.vertices[3 * i + 2] += 1e-3;
  }
  SECTION("a room of touching blocks") {
    for (int i = 0; i < 27; ++i) {
      const std::array<int, 3> cell{i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1};
      if (i != 13) add_cube(mesh, {2.0 * cell[0], 2.0 * cell[1], 2.0 * cell[2]});
    }
    CHECK(solid_of(mesh).contains({2.1, 0.2, 0.3}));
  }
  SECTION("a cavity with T-junctions") {
    add_cube(mesh, {}, 2);
    add_cube(mesh, {}, -1);
    for (const std::size_t index : {23, 22, 14, 11, 0}) subdivide(mesh, index);
    CHECK(solid_of(mesh).contains({1.5, 0.2, 0.3}));
  }
  CHECK_FALSE(solid_of(mesh).contains({0.1, 0.2, 0.3}));
}

TEST_CASE("a coarse hull holds every point, with few vertices and little inflation", "[simd]") {
  using namespace collision;
  const Vector3 size =
      GENERATE(Vector3{1, 1, 1}, Vector3{1, 0.01, 0.3}, Vector3{1, 1, 0}, Vector3{});
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  const auto direction = [&] {
    const Vector3 any{normal(random), normal(random), normal(random)};
    return 1 / norm(any) * any;
  };
  std::vector<double> points;
  for (int i = 0; i < 3000; ++i) {
    const Vector3 unit = direction();
    for (std::size_t axis = 0; axis < 3; ++axis) points.push_back(5 + size[axis] * unit[axis]);
  }
  CHECK(CoarseHull(points, 1e-3).inflation < 0.1);
  const CoarseHull hull(points, 0.1);
  CHECK(hull.vertices.size() < 100);
  CHECK(hull.inflation < 0.11);
  // One convex set holds another if it reaches as far in every direction.
  for (int i = 0; i < 300; ++i) {
    const Vector3 along = direction();
    double reach = -infinity;
    for (const auto& [x, y, z] : hull.vertices) reach = std::max(reach, dot(along, {x, y, z}));
    double farthest = -infinity;
    for (std::size_t k = 0; k < points.size() / 3; ++k)
      farthest = std::max(farthest, dot(along, vertex_at(points, k)));
    REQUIRE(farthest <= reach + hull.inflation);
  }
}

TEST_CASE("the separation from a sphere is never above the distance and never far below") {
  Mesh cube;
  add_cube(cube, {});
  const Solid sphere({ShapeType::sphere, {}, {0.1}});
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
          separation(solid.hull(solid.node(0)), sphere.hull(sphere.node(0)), pose.inverse(), 0, 99)
              .width;
      wrong += truth > 0 ? width > truth + 1e-12 || width < 0.96 * truth - 1e-5 : width > 0;
    }
    CHECK(wrong == 0);
  }
}

}  // namespace
}  // namespace vernier::collision
