// The numerical solver against Orocos KDL's Levenberg-Marquardt solver, on the same poses.
#include <fmt/format.h>

#include <numbers>

#ifdef VERNIER_HAS_KDL
#include <kdl/chainiksolverpos_lma.hpp>
#endif

#include "arm/reference_arm.hpp"
#include "experiments.hpp"

namespace vernier::test {
namespace {

using Solver = std::function<std::optional<State>(const host::LinkPose& pose, const State& guess)>;

struct IkProblem {
  host::LinkPose pose;
  State guess;
};

#ifdef VERNIER_HAS_KDL
KDL::Frame kdl_frame(const Transform& pose) {
  const auto& r = pose.rotation;
  const auto [x, y, z] = pose.translation;
  return {KDL::Rotation(r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7], r[8]),
          KDL::Vector(x, y, z)};
}

void add_segments(const Assembly& links, const std::string& name, KDL::Chain& chain) {
  const Body& link = *std::ranges::find(links.bodies, name, &Body::name);
  if (link.parent.empty()) return;
  add_segments(links, link.parent, chain);
  const KDL::Frame origin = kdl_frame(link.origin);
  const KDL::Vector axis = origin.M * KDL::Vector(link.axis[0], link.axis[1], link.axis[2]);
  chain.addSegment(KDL::Segment(link.variable < 0 ? KDL::Joint(KDL::Joint::None)
                                                  : KDL::Joint(origin.p, axis, KDL::Joint::RotAxis),
                                origin));
}

/// One call, with KDL's own defaults. It knows no limits, so its answer is only turned into them.
class KdlSolver {
 public:
  KdlSolver(const Assembly& links, const std::string& tool) {
    add_segments(links, tool, chain_);
    solver_.emplace(chain_);
  }

  std::optional<State> operator()(const host::LinkPose& pose, const State& guess) {
    KDL::JntArray from(chain_.getNrOfJoints());
    KDL::JntArray to(chain_.getNrOfJoints());
    std::ranges::copy(guess, from.data.data());
    const auto [x, y, z, w] = pose.quaternion;
    const KDL::Frame goal(KDL::Rotation::Quaternion(x, y, z, w),
                          KDL::Vector(pose.position[0], pose.position[1], pose.position[2]));
    if (solver_->CartToJnt(from, goal, to) < 0) return std::nullopt;
    return State(to.data.data(), to.data.data() + guess.size());
  }

 private:
  KDL::Chain chain_;
  std::optional<KDL::ChainIkSolverPos_LMA> solver_;
};
#endif

bool fits_limits(const State& state, const Space& space) {
  for (std::size_t j = 0; j < state.size(); ++j) {
    const Joint& joint = space.joints[j];
    const double middle = (joint.lower + joint.upper) / 2;
    const double value = middle + std::remainder(state[j] - middle, 2 * std::numbers::pi);
    if (value < joint.lower - 1e-9 || value > joint.upper + 1e-9) return false;
  }
  return true;
}

/// Prints a row, and returns its median.
double measure_solver(const std::string& name, const Solver& solve,
                      const std::vector<IkProblem>& problems, const ReferenceArm& reference,
                      const Space& space) {
  std::vector<double> times;
  int solved = 0;
  int in_time = 0;
  for (const auto& [pose, guess] : problems) {
    const double begin = cpu_seconds();
    const std::optional<State> state = solve(pose, guess);
    times.push_back(1e6 * (cpu_seconds() - begin));
    if (!state || !fits_limits(*state, space)) continue;
    const PoseError error = reference.error(pose, *state);
    if (error.distance > 1e-4 || error.angle > 1e-3) continue;
    ++solved;
    in_time += times.back() <= 1000 ? 1 : 0;
  }
  const double percent = 100.0 / static_cast<double>(problems.size());
  fmt::print("{:22}{:9.2f}%{:11.2f}%{:11.1f}{:11.1f}", name, percent * solved, percent * in_time,
             median(times), quantile(times, 0.999));
  return median(times);
}

}  // namespace

void compare_solvers(const Scope& scope) {
  constexpr int count = 10000;
  fmt::print("{:22}{:>10}{:>12}{:>11}{:>11}{:>8}\n", fmt::format("{} poses", count), "solved",
             "within 1 ms", "median us", "99.9% us", "ratio");
  for (const std::string& robot : scope.robots) {
    const host::Config config = host::Config::parse("planner = 'lazy_grid'\n" + real_robot(robot));
    host::Pipeline pipeline(config, ignore_warning);
    const Plugins plugins(config);
    const Space space = plugins.robot().find<Robot>()->space();
    const ReferenceArm reference(real_urdf(robot), joint_names(space));
    std::mt19937 random(1);
    const std::string tool = pipeline.forward_kinematics(random_state(space, random)).link;
    std::vector<IkProblem> problems;
    problems.reserve(count);
    for (int i = 0; i < count; ++i) {
      problems.push_back(
          {reference.pose(tool, random_state(space, random)), random_state(space, random)});
    }

    const Solver ours = [&](const host::LinkPose& pose, const State& guess) {
      const auto states = pipeline.inverse_kinematics({{pose.position, pose.quaternion}}, guess);
      return states.empty() ? std::nullopt : std::optional(states.front());
    };
    [[maybe_unused]] const double own_median =
        measure_solver(robot + ", numerical", ours, problems, reference, space);
#ifdef VERNIER_HAS_KDL
    fmt::print("\n");
    KdlSolver kdl(plugins.robot().find<Geometry>()->assembly(), tool);
    fmt::print("{:8.1f}\n",
               measure_solver(robot + ", KDL's LMA", std::ref(kdl), problems, reference, space) /
                   own_median);
#else
    fmt::print("\nskipped: KDL was not found\n");
#endif
  }
}

}  // namespace vernier::test
