// A rectangular cart that may face any way, so it is planned for as the disc around it.
#include <algorithm>
#include <cmath>
#include <vernier/vernier.hpp>

class Cart : public vernier::Robot {
 public:
  static void describe(vernier::Description& about) {
    about.name = "@NAME@";
    about.summary = "A rectangular cart";
    about.needs_grid = true;
    about.real("length", 0.6, "From front to back").above(0).unit("length");
    about.real("width", 0.4, "From side to side").above(0).unit("length");
  }

  explicit Cart(const vernier::Setup& setup) {
    const vernier::Frame frame = setup.grid()->frame();
    vernier::Joint x{"x", frame.origin.x, frame.origin.x, frame.unit_x};
    vernier::Joint y{"y", frame.origin.y, frame.origin.y, frame.unit_y};
    const double width = frame.width;
    const double height = frame.height;
    for (const vernier::GridPoint corner :
         {vernier::GridPoint{width, 0}, {0, height}, {width, height}}) {
      const vernier::Point point = frame.to_world(corner);
      x.lower = std::min(x.lower, point.x);
      x.upper = std::max(x.upper, point.x);
      y.lower = std::min(y.lower, point.y);
      y.upper = std::max(y.upper, point.y);
    }
    space_.joints = {x, y};
    space_.radius = std::hypot(setup["length"].real(), setup["width"].real()) / 2;
  }

  const vernier::Space& space() const override { return space_; }

 private:
  vernier::Space space_;
};

VERNIER_PLUGIN(Cart)
