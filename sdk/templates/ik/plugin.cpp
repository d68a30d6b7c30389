// An analytic solver for the arm in arm.urdf, whose three joints turn about z.
#include <cmath>
#include <vernier/vernier.hpp>

class PlanarSolver : public vernier::IkSolver {
 public:
  static void describe(vernier::Description& about) {
    about.name = "@NAME@";
    about.summary = "Solves a planar arm of three joints in closed form";
    about.needs_scene = true;
  }

  explicit PlanarSolver(const vernier::Setup& setup) {
    const auto robot = setup.robot().find<vernier::Geometry>();
    const std::vector<vernier::Body>& links = robot->assembly().bodies;
    if (links.size() != hand + 1 || setup.space().dimension() != 3)
      throw vernier::InputError("this solver is for an arm like that in arm.urdf");
    upper_arm_ = links[hand - 1].origin.translation[0];
    forearm_ = links[hand].origin.translation[0];
  }

  // Returns every solution, or none. The host sees to the limits, whole turns and collisions, and
  // where a goal leaves the orientation free, it asks about one orientation after another.
  vernier::Path solve(const vernier::IkRequest& request, vernier::Context) const override {
    const vernier::IkTarget& target = request.targets.front();
    if (request.targets.size() != 1 || target.link != hand)
      throw vernier::InputError("@NAME@ solves only for the link 'hand'");
    const auto [x, y, z] = target.pose.translation;
    const auto& rotation = target.pose.rotation;  // row by row
    const double cosine = (x * x + y * y - upper_arm_ * upper_arm_ - forearm_ * forearm_) /
                          (2 * upper_arm_ * forearm_);
    const bool is_in_plane = std::abs(z) < 1e-9 && rotation[8] > 1 - 1e-12;

    vernier::Path solutions;
    if (!is_in_plane || std::abs(cosine) > 1) return solutions;
    for (const double elbow : {std::acos(cosine), -std::acos(cosine)}) {
      const double shoulder =
          std::atan2(y, x) - std::atan2(forearm_ * std::sin(elbow), upper_arm_ + forearm_ * cosine);
      const double wrist = std::atan2(rotation[3], rotation[0]) - shoulder - elbow;
      solutions.add(vernier::State{shoulder, elbow, wrist});
    }
    return solutions;
  }

 private:
  static constexpr std::size_t hand = 3;  // its place among the links
  double upper_arm_ = 0;
  double forearm_ = 0;
};

VERNIER_PLUGIN(PlanarSolver)
