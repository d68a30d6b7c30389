// A fixed-wing drone: a robot of your own that steers. It offers three interfaces. Robot gives its
// states, Geometry gives the checker and the pictures its body, and Steering gives its curves.
#include <vernier/steering.hpp>
#include <vernier/vernier.hpp>

#include "dubins.hpp"

using vernier::StateView;

class FixedWing : public vernier::Robot, public vernier::Geometry, public vernier::Steering {
 public:
  static void describe(vernier::Description& about) {
    about.name = "fixed_wing";
    about.summary = "A drone that flies forwards. Its states are [x, y, z, yaw]";
    about.real("turning_radius", 8, "The radius of its tightest turn").above(0).unit("m");
    about.real("slope", 0.25, "The most that it climbs or sinks in a metre").above(0);
    about.real("span", 4, "The width of its wings").above(0).unit("m");
    about.real("airspace", "The greatest x, y and z. The least are 0").list(3).above(0).required();
  }

  explicit FixedWing(const vernier::Setup& setup)
      : level_{{}, setup["turning_radius"].real()}, slope_(setup["slope"].real()) {
    using enum vernier::Motion;
    const std::vector<double> most = setup["airspace"].reals();
    space_.joints = {{"x", 0, most[0]},
                     {"y", 0, most[1]},
                     {"z", 0, most[2]},
                     {"yaw", -std::numbers::pi, std::numbers::pi, 1, true, true}};

    // Three slides and a turn carry the airframe, which is a body, a wing and a tail.
    const double span = setup["span"].real();
    const auto box = [span](double x, double length, double width, double height) {
      return vernier::Shape{.pose = vernier::Transform::shift({x * span, 0, 0}),
                            .dimensions = {length * span, width * span, height * span}};
    };
    links_.bodies = {
        {.name = "east", .motion = prismatic, .axis = {1, 0, 0}, .variable = 0},
        {.name = "north", .parent = "east", .motion = prismatic, .axis = {0, 1, 0}, .variable = 1},
        {.name = "up", .parent = "north", .motion = prismatic, .variable = 2},
        {.name = "airframe",
         .parent = "up",
         .shapes = {box(-0.1, 0.7, 0.1, 0.1), box(0, 0.16, 1, 0.02), box(-0.4, 0.1, 0.35, 0.02)},
         .motion = revolute,
         .variable = 3}};
  }

  const vernier::Space& space() const override { return space_; }
  const vernier::Assembly& assembly() const override { return links_; }

  vernier::Path connect(StateView from, StateView to) const override {
    const Flight way = flight(from, to);
    vernier::Path chords;
    chords.add(from);
    for (const double fraction : way.chord_ends()) {
      const vernier::State state = way.at(fraction);
      chords.add(fraction < 1 - 1e-12 ? state : space_.unwrap(to, state));
    }
    return chords;
  }
  double distance(StateView from, StateView to) const override { return flight(from, to).length(); }
  vernier::State interpolate(StateView from, StateView to, double fraction) const override {
    return flight(from, to).at(fraction);
  }

  const char* violation(StateView from, StateView to) const override {
    // A chord is a little shorter than its arc, and so a little steeper.
    const double ground = std::hypot(to[0] - from[0], to[1] - from[1]);
    if (std::abs(to[2] - from[2]) > 1.001 * slope_ * ground + 1e-9) return "is too steep";
    return level_.objection(std::array{from[0], from[1], from[3]}, std::array{to[0], to[1], to[3]});
  }

 private:
  Flight flight(StateView from, StateView to) const {
    return {from, to, level_.turning_radius, slope_};
  }

  /// Seen from above, the drone keeps the rules of a car that has no reverse.
  vernier::Chassis level_;
  double slope_;
  vernier::Space space_;
  vernier::Assembly links_;
};

VERNIER_PLUGIN(FixedWing)
