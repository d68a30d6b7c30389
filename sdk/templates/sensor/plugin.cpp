// A ring of range sensors, simulated by marching along each ray.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <vernier/vernier.hpp>

class Ring : public vernier::Sensor {
 public:
  static void describe(vernier::Description& about) {
    about.name = "@NAME@";
    about.summary = "A ring of range sensors";
    about.needs_grid = true;
    about.integer("rays", 180, "Rays in the ring").between(4, 10000);
    about.real("range", 8, "How far they see").above(0).unit("length");
  }

  explicit Ring(const vernier::Setup& setup)
      : map_(setup.map().find<vernier::Grid>()),  // Not setup.grid(), which is inflated.
        rays_(static_cast<std::size_t>(setup["rays"].integer())),
        range_(setup["range"].real()) {}

  vernier::Scan scan(vernier::Pose pose, vernier::Context /*context*/) override {
    const vernier::GridView grid = map_->view();
    const vernier::Frame& frame = grid.frame;
    const double step = std::min(frame.cell_width(), frame.cell_height()) / 10;
    vernier::Scan scan{pose, 0, 2 * std::numbers::pi / static_cast<double>(rays_), 0, range_};
    scan.ranges.assign(rays_, std::numeric_limits<float>::infinity());
    for (std::size_t ray = 0; ray < rays_; ++ray) {
      const double dx = std::cos(scan.bearing(ray)) / frame.unit_x;
      const double dy = std::sin(scan.bearing(ray)) / frame.unit_y;
      for (int i = 1; i * step <= range_; ++i) {
        const double reach = i * step;
        if (vernier::free_cell_at(grid, frame.to_grid({pose.x + reach * dx, pose.y + reach * dy})))
          continue;
        scan.ranges[ray] = static_cast<float>(reach);
        break;
      }
    }
    return scan;
  }

 private:
  std::shared_ptr<const vernier::Grid> map_;
  std::size_t rays_;
  double range_;
};

VERNIER_PLUGIN(Ring)
