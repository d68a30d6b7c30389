#include <vernier/grid_window.hpp>
#include <vernier/vernier.hpp>

#include "checkers/grid/blockage.hpp"
#include "checkers/grid/footprint.hpp"
#include "checkers/grid/motion.hpp"
#include "checkers/grid/near_cells.hpp"
#include "checkers/grid/overlap.hpp"

namespace vernier::grid_checker {
namespace {

InflationRule read_rule(const Setup& setup) {
  // For a vehicle, the inflation blocks only the cells where no heading could be free. Measured
  // between centres, its inscribed circle does just that.
  const auto vehicle = setup.robot().find<Vehicle>();
  if (setup.robot().find<Geometry>())
    throw InputError("it cannot check a robot with links; an arm needs a 3-D scene");
  if (const std::size_t joints = setup.space().dimension(); joints != (vehicle ? 3 : 2)) {
    throw InputError("it checks a disc or a vehicle, and this robot has " + std::to_string(joints) +
                     " joints; name another checker in [checker]");
  }
  const InflationRule rule{
      vehicle ? plane::inscribed_radius(vehicle->chassis().footprint) : setup.space().radius,
      !vehicle && setup["measure"].text() == "edges",
      setup["inflate_unknown"].boolean(),
      setup["inflation_radius"].real(),
      setup["cost_scaling_factor"].real(),
      setup["inflation_weight"].real(),
      vehicle != nullptr};
  if (rule.inflation_radius > 0 && rule.inflation_radius <= rule.radius) {
    setup.context().warn(setup["inflation_radius"].where() +
                         ": inflation_radius is measured from the obstacle, so it adds no cost "
                         "unless it is above the robot's radius");
  }
  return rule;
}

class GridChecker final : public Checker,
                          public TubeChecker,
                          public Distances,
                          public RestingContacts,
                          public InflatedGrid {
  /// While an overlap is excused, the centre may be in the inflation, and keeps off solid cells.
  struct BareCells {
    Frame frame;
    const ClearanceMap& clearance;
    float cost(Cell cell) const { return clearance.is_solid(cell) ? blocked : 1; }
  };

  /// Calls `use` with the cells that the robot's centre must keep off.
  template <class Use>
  auto with_centre_cells(const Use& use) const {
    return overlap_.footprints().empty() ? with_cells(*this, use)
                                         : use(BareCells{frame(), *clearance_});
  }

 public:
  static void describe(Description& about) {
    about.name = "grid";
    about.summary =
        "Checks a disc or a polygon on a map of cells, whose obstacles it inflates exactly";
    about.needs_grid = true;
    about.takes_vehicles = true;
    about.choice("measure", "centres|edges",
                 "Between which points of two cells their distance is taken. With edges, the whole "
                 "disc stays off the whole of each blocked cell, as a polygon always does");
    about.boolean("inflate_unknown", true,
                  "If false, unknown cells are not entered, but push nothing away");
    about
        .real("inflation_radius", 0,
              "Cells up to this far from an obstacle cost more, as in Nav2's inflation layer")
        .between(0, 1e12)
        .unit("length");
    about
        .real("cost_scaling_factor", 3,
              "How fast that cost falls: at a distance d it is inflation_weight * "
              "exp(-cost_scaling_factor * (d - radius))")
        .between(0, 1e12)
        .unit("1 / length");
    about.real("inflation_weight", 4, "That cost at the robot's radius. Open floor costs 1")
        .between(0, 1e6);
  }

  explicit GridChecker(const Setup& setup)
      : InflatedGrid(setup.grid(), setup.map().find<BlockCauses>(), read_rule(setup)) {
    if (const auto vehicle = setup.robot().find<Vehicle>()) {
      chassis_ = vehicle->chassis();
      clearance_.emplace(setup.grid(), setup.map().find<BlockCauses>(),
                         Footprint::useful_range(chassis_.footprint, frame()));
      footprint_.emplace(chassis_.footprint, !chassis_.holonomic, *clearance_);
      near_cells_.emplace(*this, vehicle->chassis().footprint, 0);
    } else {
      near_cells_.emplace(*this, std::vector<Point>(), setup.space().radius);
    }
  }

  std::size_t first_blocked(States states, Context /*context*/) const override {
    return with_centre_cells([&](const auto& cells) {
      const auto is_free = [&](StateView state) {
        return free_cell_at(cells, cells.frame.to_grid(to_point(state))) &&
               std::ranges::none_of(footprints(), [&](const Footprint& each) {
                 return each.touched_cell(state).has_value();
               });
      };
      std::size_t i = 0;
      while (i < states.count && is_free(states[i])) ++i;
      return i;
    });
  }

  std::optional<Contact> check_path(States path, Context /*context*/) const override {
    std::optional<Contact> contact =
        with_centre_cells([&](const auto& cells) { return first_contact(cells, path); });
    if (!footprint_ || path.count == 0) return contact;
    // Each further test takes only the motions before the contact, and so can only find an earlier.
    const auto test_before = [&](const auto& test) {
      if (contact) path.count = contact->segment + 1;
      if (contact && contact->segment == 0) return;
      if (const std::optional<Contact> earlier = test()) contact = earlier;
    };
    for (const Footprint& each : footprints())
      test_before([&] { return each.first_contact(path); });
    if (chassis_.holonomic) return contact;
    test_before([&] {
      return with_centre_cells(
          [&](const auto& cells) { return first_contact_of_tangents(cells, path); });
    });
    return contact;
  }

  std::size_t first_unproved(States path, std::span<const double> radii,
                             Context /*context*/) const override {
    return with_centre_cells([&](const auto& cells) {
      std::size_t i = 0;
      while (i < radii.size() &&
             is_tube_free(cells, to_point(path[i]), to_point(path[i + 1]), radii[i]) &&
             std::ranges::all_of(
                 footprints(),
                 [&](const Footprint& each) {
                   return each.is_tube_free(path[i], path[i + 1], radii[i]);
                 }))
        ++i;
      return i;
    });
  }

  std::vector<NearPair> nearest_pairs(States states, const DistanceRequest& request,
                                      Context context) const override {
    return near_cells_->find(states, request, context);
  }

  std::string why_blocked(StateView state, Context context) const override {
    if (footprint_) return describe_blockage(*this, *footprint_, state, context);
    return describe_blockage(*this, to_point(state), context);
  }

  void update(Context /*context*/) override {
    follow_map();
    if (clearance_) clearance_->follow_map();
    forget();
  }

  bool excuse(StateView /*state*/, bool /*is_start*/, Context /*context*/) override {
    return false;
  }

  bool excuse_overlap(StateView start, Context context) override {
    forget();
    return footprint_ && frame().contains(frame().to_grid(to_point(start))) &&
           overlap_.excuse(start, is_free(start, context), chassis_, *clearance_);
  }

  void excuse_padding(bool is_excused) override { overlap_.excuse_padding(is_excused); }
  void forget() override { overlap_.forget(); }

 private:
  /// Returns the polygons that must be free. A disc has none, since the inflation decides on it.
  std::span<const Footprint> footprints() const {
    if (const auto excused = overlap_.footprints(); !excused.empty()) return excused;
    return {footprint_ ? &*footprint_ : nullptr, footprint_ ? 1U : 0U};
  }

  Chassis chassis_;
  std::optional<ClearanceMap> clearance_;
  std::optional<Footprint> footprint_;
  Overlap overlap_;
  std::optional<NearCells> near_cells_;
};

}  // namespace
}  // namespace vernier::grid_checker

VERNIER_PLUGIN(vernier::grid_checker::GridChecker)
