// A cart on a rail, which shows by its path whether a wall is where it should be.
#pragma once

#include "arm/cell.hpp"

namespace vernier::test {

/// A cube of 0.2 m that slides along x, from -3 to 3, at up to 2 m/s.
inline std::string slider_robot() {
  return urdf_link("base") + urdf_link("cart", "box size='0.2 0.2 0.2'") +
         urdf_joint("rail", "prismatic", "base", "cart",
                    "<axis xyz='1 0 0'/><limit lower='-3' upper='3' effort='1' velocity='2'/>");
}

/// A CollisionObject in YAML's flow style: a wall 0.2 m thick and 1 m square, centred at `xyz`.
inline std::string wall(const std::string& xyz = "1, 0, 0", const std::string& frame = "world",
                        const std::string& id = "wall", const std::string& more = "") {
  return fmt::format(
      "{{id: {}, header: {{frame_id: '{}'}}, primitives: [{{type: 1, dimensions: [0.2, 1, 1]}}], "
      "primitive_poses: [{{position: [{}]}}]{}}}",
      id, frame, xyz, more);
}

inline std::string world_with(const std::string& objects) {
  return "world: {collision_objects: [" + objects + "]}\n";
}

struct SliderCell : ArmCell {
  /// An empty scene or SRDF is left out. `links` adds to the URDF.
  explicit SliderCell(const std::string& scene = "", const std::string& srdf = "",
                      const std::string& links = "")
      : ArmCell(slider_robot() + links) {
    if (!srdf.empty())
      more += "srdf = '" + write("robot.srdf", "<robot name='test'>" + srdf + "</robot>") + "'\n";
    if (!scene.empty()) more += "[map]\nfile = '" + write("scene.yaml", scene) + "'\n";
  }

  /// Whether the cart can go from 0 to 2. Any answer but yes or no fails the test.
  bool gets_through() const {
    const host::Result result = plan(State{0}, State{2});
    INFO(result.message);
    REQUIRE((result.solved() || result.status == Status::no_path));
    return result.solved();
  }
};

}  // namespace vernier::test
