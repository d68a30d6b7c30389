#include <algorithm>
#include <cmath>
#include <vernier/vernier.hpp>

#include "range_finder.hpp"

namespace vernier::range_finder {
namespace {

/// At this many cells the default rays are still less than a cell apart, so they miss none.
constexpr double default_range_in_cells = 150;
constexpr double default_range_in_radii = 4;

void declare_unit(Parameters& unit) {
  unit.real("offset", "Where the unit is mounted: ahead of the robot's centre, and to its left")
      .list(2)
      .defaults_to("[0, 0]")
      .unit("m");
  unit.real("heading", 0, "The middle of its field of view, anticlockwise from straight ahead")
      .between(-360, 360)
      .unit("degrees");
  unit.real("field_of_view", 360, "The angle that it sweeps").above(0).at_most(360).unit("degrees");
}

Unit read_unit(Value table, double range) {
  constexpr double degree = full_turn / 360;
  const std::vector<double> offset = table["offset"].reals();
  if (std::hypot(offset[0], offset[1]) >= range) {
    table["offset"].refuse("the unit is mounted farther from the centre than its range");
  }
  return {{offset[0], offset[1]},
          table["heading"].real() * degree,
          table["field_of_view"].real() * degree};
}

std::shared_ptr<const Grid> true_world(const Setup& setup) {
  if (auto grid = setup.map().find<Grid>()) return grid;
  throw InputError(setup.parameters().where() + ": range_finder needs a map of cells");
}

double robot_radius(const Setup& setup) {
  const auto robot = setup.robot().find<Robot>();
  return robot ? robot->space().radius : 0;
}

/// No real robot is a point, or has a scanner that sees the world in coarse squares.
bool is_abstract_world(const Setup& setup) {
  const Frame frame = true_world(setup)->frame();
  return robot_radius(setup) == 0 || std::max(frame.cell_width(), frame.cell_height()) > 0.25;
}

double default_range(const Setup& setup) {
  const Frame frame = true_world(setup)->frame();
  return std::max(default_range_in_cells * std::min(frame.cell_width(), frame.cell_height()),
                  default_range_in_radii * robot_radius(setup));
}

Settings read_settings(const Setup& setup) {
  Settings settings{
      .range = setup.has("range") ? setup["range"].real() : default_range(setup),
      .min_range = setup["min_range"].real(),
      .rays = static_cast<int>(setup["rays"].integer()),
      .noise = setup["noise"].real(),
      .dropout = setup["dropout"].real(),
      .is_ideal = setup.has("ideal") ? setup["ideal"].boolean() : is_abstract_world(setup)};
  if (settings.min_range >= settings.range) setup["min_range"].refuse("must be less than range");

  const Unit sole = read_unit(setup.parameters(), settings.range);
  if (setup.has("unit")) {
    if (sole.offset != Point{} || sole.heading != 0 ||
        std::abs(sole.field_of_view - full_turn) > 1e-9) {
      setup["unit"].refuse("give offset, heading and field_of_view in each unit, not beside them");
    }
    for (const Value table : setup["unit"].items()) {
      settings.units.push_back(read_unit(table, settings.range));
    }
  }
  if (settings.units.empty()) settings.units.push_back(sole);
  return settings;
}

class RangeFinderPlugin final : public Sensor {
 public:
  static void describe(Description& about) {
    about.name = "range_finder";
    about.summary = "A simulated laser range finder, of one unit or several merged into one scan";
    about.needs_grid = true;
    about.real("range", "How far it sees. By default 150 cells, or 4 robot radii if that is more")
        .above(0)
        .unit("m");
    about.real("min_range", 0, "Anything nearer reads as -infinity").at_least(0).unit("m");
    about.integer("rays", 1000, "Rays in a full turn; a narrower field of view has its share")
        .between(4, 100'000);
    about.real("noise", 0, "Standard deviation of a range as a fraction of it: 0.01 is 1%")
        .between(0, 0.2);
    about.real("dropout", 0, "The share of rays that give no reading (NaN)").between(0, 1);
    about
        .boolean("ideal", false,
                 "Scans also tell a navigator the size and alignment of the map's cells, which no "
                 "real scanner can. By default it is true only for a robot with no radius, or on "
                 "cells wider than 0.25")
        .defaults_to("");
    declare_unit(about);
    declare_unit(about.table("unit", "Several units, merged into one body-centred scan").list());
  }

  explicit RangeFinderPlugin(const Setup& setup)
      : finder_(true_world(setup), read_settings(setup)) {}

  Scan scan(Pose pose, Context context) override { return finder_.scan(pose, context.seed()); }

 private:
  RangeFinder finder_;
};

}  // namespace
}  // namespace vernier::range_finder

VERNIER_PLUGIN(vernier::range_finder::RangeFinderPlugin)
