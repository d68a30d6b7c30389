// The UR10e carries 12 kg. Orocos KDL judges the torques, with the URDF as urdfdom reads it.
#include <fmt/format.h>

#include "experiments.hpp"
#include "job_problems.hpp"
#include "text/text.hpp"

#ifdef VERNIER_HAS_KDL
#include <urdf_parser/urdf_parser.h>

#include <kdl/chainidsolver_recursive_newton_euler.hpp>

namespace vernier::test {
namespace {

constexpr double payload = 12;

class TorqueJudge {
 public:
  /// The payload is a point, `out` metres along the tool's z axis.
  TorqueJudge(const JobRobot& robot, double out) {
    const auto model = urdf::parseURDFFile(robot.urdf);
    add_segments(*model->getLink(robot.tool));
    chain_.addSegment(KDL::Segment(KDL::Joint(KDL::Joint::None), KDL::Frame(KDL::Vector(0, 0, out)),
                                   KDL::RigidBodyInertia(payload)));
  }

  struct Verdict {
    /// This is the greatest share of an effort that is used.
    double share = 0;
    /// The whole trajectory fits if it lasts so many times as long.
    double stretch = 1;
  };

  /// Plays the trajectory at 16 instants of each step.
  Verdict judge(const Path& trajectory) const {
    const Controller controller(trajectory);
    Verdict verdict;
    for (std::size_t step = 0; step + 1 < trajectory.size(); ++step) {
      for (int k = 0; k <= 16; ++k) {
        const auto at = [&](int order) { return controller.derivative(order, step, k / 16.0); };
        const State rest(trajectory.dimension);
        const KDL::JntArray whole = torques(at(0), at(1), at(2));
        const KDL::JntArray still = torques(at(0), rest, rest);
        for (unsigned j = 0; j < whole.rows(); ++j) {
          const double moving = whole(j) - still(j);
          const double room = efforts_[j] - (moving < 0 ? -still(j) : still(j));
          verdict.share = std::max(verdict.share, std::abs(whole(j)) / efforts_[j]);
          verdict.stretch =
              std::max(verdict.stretch, room > 0 ? std::sqrt(std::abs(moving) / room) : no_limit);
        }
      }
    }
    return verdict;
  }

 private:
  static KDL::Frame frame_of(const urdf::Pose& pose) {
    const auto& turn = pose.rotation;
    return {KDL::Rotation::Quaternion(turn.x, turn.y, turn.z, turn.w),
            KDL::Vector(pose.position.x, pose.position.y, pose.position.z)};
  }

  void add_segments(const urdf::Link& link) {
    if (!link.parent_joint) return;
    add_segments(*link.getParent());
    const urdf::Joint& joint = *link.parent_joint;
    const KDL::Frame origin = frame_of(joint.parent_to_joint_origin_transform);
    KDL::RigidBodyInertia inertia;
    if (const auto& own = link.inertial) {
      inertia = frame_of(own->origin) *
                KDL::RigidBodyInertia(own->mass, KDL::Vector::Zero(),
                                      KDL::RotationalInertia(own->ixx, own->iyy, own->izz, own->ixy,
                                                             own->ixz, own->iyz));
    }
    const bool is_fixed = joint.type == urdf::Joint::FIXED;
    const KDL::Vector axis = origin.M * KDL::Vector(joint.axis.x, joint.axis.y, joint.axis.z);
    chain_.addSegment(KDL::Segment(
        is_fixed ? KDL::Joint(KDL::Joint::None) : KDL::Joint(origin.p, axis, KDL::Joint::RotAxis),
        origin, inertia));
    if (!is_fixed) efforts_.push_back(joint.limits->effort);
  }

  KDL::JntArray torques(const State& position, const State& velocity,
                        const State& acceleration) const {
    const auto array_of = [](const State& values) {
      KDL::JntArray array(static_cast<unsigned>(values.size()));
      std::ranges::copy(values, array.data.data());
      return array;
    };
    KDL::JntArray result(chain_.getNrOfJoints());
    KDL::ChainIdSolver_RNE(chain_, KDL::Vector(0, 0, -9.81))
        .CartToJnt(array_of(position), array_of(velocity), array_of(acceleration),
                   KDL::Wrenches(chain_.getNrOfSegments()), result);
    return result;
  }

  KDL::Chain chain_;
  State efforts_;
};

void carry_with(JobRobot robot, double acceleration, const std::string& keys, double jerk,
                const Scope& scope) {
  if (acceleration > 0) robot.acceleration.assign(6, acceleration);
  const TorqueJudge judge(robot, robot.grasp_height - robot.box[2] / 2);
  double evenly = 0;
  double fitted = 0;
  double worst = 0;
  int overloaded = 0;
  int faulty = 0;
  std::vector<double> seconds;
  for (int seed = scope.first_seed; seed <= scope.last_seed; ++seed) {
    const LowCarry carry = carry_between_posts(robot, seed, payload, 0.03);
    JobCell cell = robot.cell(carry.objects, "", keys);
    cell.limits[2].assign(6, jerk);
    const host::Result plain = host::Pipeline(cell.config, ignore_warning).plan(carry.query);
    if (!plain.solved()) continue;
    const host::Result limited =
        host::Pipeline(cell.config.with("stage.1.effort_scale=1"), ignore_warning)
            .plan(carry.query);
    if (!limited.solved()) {
      fmt::print("  seed {}: {}\n", seed, limited.message);
      continue;
    }
    seconds.push_back(limited.time_s);
    worst = std::max(worst, judge.judge(limited.path).share);
    faulty += Controller(limited.path).fault(cell.limits).empty() ? 0 : 1;
    const double stretch = judge.judge(plain.path).stretch;
    if (stretch == 1 || stretch == no_limit) continue;
    ++overloaded;
    evenly += stretch * cycle_time(plain);
    fitted += cycle_time(limited);
  }
  fmt::print("{:14}{:28}{:7}{:12}{:8}{:14.4f}{:15.1f}%{:8.1f}\n",
             acceleration > 0 ? fmt::to_string(acceleration) : "5 to 12",
             text::replace_all(keys, "\n", ", "), seconds.size(), overloaded, faulty, worst,
             100 * (1 - fitted / evenly), 1e3 * median(seconds));
  std::fflush(stdout);
}

}  // namespace

void carry_a_load(const Scope& scope) {
  if (std::ranges::count(scope.job_robots, "ur10e") == 0) return;
  const JobRobot robot("ur10e");
  fmt::print("{:14}{:28}{:>7}{:>12}{:>8}{:>14}{:>16}{:>8}\n", "acceleration", "keys", "solved",
             "overloaded", "faulty", "most of limit", "under even fit", "ms");
  for (const double acceleration : {0.0, 15.0, 40.0})
    carry_with(robot, acceleration, "", no_limit, scope);
  carry_with(robot, 15, "max_jerk = 300", 300, scope);
  carry_with(robot, 15, "max_jerk = 300\nrate = 500", 300, scope);
}

}  // namespace vernier::test
#else
void vernier::test::carry_a_load(const Scope& /*scope*/) {
  fmt::print("skipped: KDL was not found\n");
}
#endif
