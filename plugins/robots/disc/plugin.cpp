#include <vernier/vernier.hpp>

#include "lib/kinematics/position_joints.hpp"

namespace vernier::disc {
namespace {

class Disc final : public Robot {
 public:
  static void describe(Description& about) {
    about.name = "disc";
    about.summary = "A round robot, or a point, that moves freely in the plane";
    about
        .real("radius", 0,
              "With any safety margin. In the unit of the map's lengths: metres, but feet on a "
              "raster in feet, and cells on a Moving AI map")
        .at_least(0);
  }

  explicit Disc(const Setup& setup) {
    space_.joints = kinematics::position_joints(setup.map().find<Grid>().get());
    space_.radius = setup["radius"].real();
  }

  const Space& space() const override { return space_; }

 private:
  Space space_;
};

}  // namespace
}  // namespace vernier::disc

VERNIER_PLUGIN(vernier::disc::Disc)
