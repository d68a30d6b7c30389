// Small robots and scenes, written inline.
#pragma once

#include <fmt/format.h>

#include "arm/oracle.hpp"
#include "arm/problems.hpp"
#include "lib/geometry/box.hpp"
#include "support/catch.hpp"

namespace vernier::test {

inline std::string urdf_link(const std::string& name, const std::string& shape = "",
                             const std::string& xyz = "0 0 0") {
  if (shape.empty()) return fmt::format("<link name='{}'/>\n", name);
  return fmt::format(
      "<link name='{}'><collision><origin "
      "xyz='{}'/><geometry><{}/></geometry></collision></link>\n",
      name, xyz, shape);
}

/// It turns about or slides along z, from -7 to 7, unless `more` says otherwise.
inline std::string urdf_joint(const std::string& name, const std::string& type,
                              const std::string& parent, const std::string& child,
                              const std::string& more = "") {
  const auto unless_given = [&](const std::string& tag, const std::string& attributes) {
    return more.find("<" + tag) == std::string::npos ? "<" + tag + " " + attributes + "/>" : "";
  };
  return fmt::format(
      "<joint name='{}' type='{}'><parent link='{}'/><child link='{}'/>{}{}{}</joint>\n", name,
      type, parent, child, more, unless_given("axis", "xyz='0 0 1'"),
      unless_given("limit", "lower='-7' upper='7' effort='1' velocity='2'"));
}

/// A rod, 1 m long and 2 cm thick, that swings about z from along x.
inline std::string rod_robot(const std::string& type = "revolute") {
  return urdf_link("base") + urdf_link("rod", "box size='1 0.02 0.02'", "0.5 0 0") +
         urdf_joint("swing", type, "base", "rod");
}

/// The rod, with a second one at its tip.
inline std::string two_rod_robot() {
  return rod_robot() + urdf_link("forearm", "box size='1 0.02 0.02'", "0.5 0 0") +
         urdf_joint("elbow", "revolute", "rod", "forearm", "<origin xyz='1 0 0'/>");
}

/// OBJ text for a cube about the origin. Several can be joined.
inline std::string cube_obj(double side, bool inside_out = false) {
  std::string text;
  const double half = inside_out ? -side / 2 : side / 2;
  for (int i = 0; i < 8; ++i) {
    text += fmt::format("v {} {} {}\n", i & 1 ? half : -half, i & 2 ? half : -half,
                        i & 4 ? half : -half);
  }
  return text +
         "f -8 -6 -5 -7\nf -4 -3 -1 -2\nf -8 -7 -3 -4\nf -6 -2 -1 -5\nf -8 -4 -2 -6\nf -7 -5 -1 "
         "-3\n";
}

/// The box around a body's meshes, in its parent's frame.
inline geometry::Box mesh_bounds(const Body& body) {
  geometry::Box box;
  for (const Shape& shape : body.shapes) {
    for (std::size_t i = 0; i < shape.vertices.size(); i += 3) {
      box.add(body.origin * shape.pose *
              Vector3{shape.vertices[i], shape.vertices[i + 1], shape.vertices[i + 2]});
    }
  }
  return box;
}

inline bool is_near(const Vector3& a, const Vector3& b) { return norm(a - b) < 1e-6; }

/// A folder with a robot, and the config around it.
class ArmCell : public TempDir {
 public:
  /// The links and joints of a URDF, and the config's text from within [robot] on.
  explicit ArmCell(const std::string& robot, std::string toml = "") : more(std::move(toml)) {
    write("robot.urdf", "<robot name='test'>\n" + robot + "</robot>\n");
  }

  host::Config config() const { return host::Config::parse(text(), path()); }
  std::string refusal() const { return test::refusal(text(), path()); }

  host::Result plan(const host::Endpoint& start, const host::Endpoint& goal) const {
    return host::Pipeline(config(), [](const std::string&) {}).plan({start, goal});
  }
  /// Why the state cannot be a start; empty if it can.
  std::string objection(const State& state) const { return plan(state, state).message; }

  std::string warnings() const {
    std::string all;
    const host::Pipeline pipeline(config(), [&](const std::string& line) { all += line + "\n"; });
    return all;
  }

  std::string plan_warnings(const host::Endpoint& start, const host::Endpoint& goal) const {
    std::string all;
    host::Pipeline(config(), [&](const std::string& line) {
      all += line + "\n";
    }).plan({start, goal});
    return all;
  }

  /// A MoveIt request, saved as request.yaml and read back.
  host::Query request(const std::string& yaml) const {
    return host::read_queries(write("request.yaml", yaml)).at(0);
  }
  host::Result answer(const std::string& yaml) const {
    return host::Pipeline(config(), [](const std::string&) {}).plan(request(yaml));
  }
  /// Runs a command of the program on the config.
  Outcome run(const std::string& command, const std::string& options = "") const {
    write("plan.toml", text());
    return shell(fmt::format("cd '{}'\nvernier {} plan.toml {}", path(), command, options));
  }

  Space space() const { return Plugins(config()).robot().find<Robot>()->space(); }
  /// Their meshes last until the next call of either.
  Assembly robot() { return loaded_.emplace(config()).robot().find<Geometry>()->assembly(); }
  Assembly scene() { return loaded_.emplace(config()).map().find<Geometry>()->assembly(); }

  std::string more;
  std::string planner = "plugin = 'lazy_grid'";

 private:
  std::string text() const {
    return fmt::format("[planner]\n{}\n[robot]\nurdf = 'robot.urdf'\n{}\n", planner, more);
  }

  std::optional<Plugins> loaded_;
};

}  // namespace vernier::test
