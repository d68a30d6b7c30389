#include "arm/job_judge.hpp"

#include <Eigen/Geometry>
#include <algorithm>
#include <map>
#include <numbers>
#include <set>
#include <stdexcept>

#include "arm/oracle.hpp"
#include "arm/problems.hpp"
#include "arm/reference_arm.hpp"

namespace vernier::test {
namespace {

using host::LinkPose;
using host::SceneChange;

Eigen::Vector3d position_of(const LinkPose& pose) { return Eigen::Vector3d(pose.position.data()); }

Eigen::Quaterniond rotation_of(const LinkPose& pose) {
  return Eigen::Quaterniond(pose.quaternion.data()).normalized();
}

Transform transform_of(const Vector3& position, const host::Quaternion& q) {
  return Transform::shift(position) * Transform::quaternion(q[0], q[1], q[2], q[3]);
}

/// Returns how far a pose is from the line between two others, along which the tool turns evenly.
PoseError off_line(const LinkPose& pose, const LinkPose& from, const LinkPose& to) {
  const Eigen::Vector3d travel = position_of(to) - position_of(from);
  const Eigen::Vector3d shift = position_of(pose) - position_of(from);
  const Eigen::Quaterniond first = rotation_of(from);
  const double turn = std::max(first.angularDistance(rotation_of(to)), 1e-9);
  const double share =
      std::clamp(travel.norm() > 1e-3 ? shift.dot(travel) / travel.squaredNorm()
                                      : first.angularDistance(rotation_of(pose)) / turn,
                 0.0, 1.0);
  return {(shift - share * travel).norm(),
          first.slerp(share, rotation_of(to)).angularDistance(rotation_of(pose))};
}

void shrink(Shape& shape) {
  if (shape.type == ShapeType::mesh) throw std::invalid_argument("the judge carries no mesh");
  for (std::size_t i = 0; i < 3; ++i) {
    const bool is_radius = i == 0 && shape.type != ShapeType::box;
    shape.dimensions[i] = std::max(0.0, shape.dimensions[i] - (is_radius ? 0.001 : 0.002));
  }
}

/// A Replay follows a job's changes and holds, and tests paths in the scene that they leave.
class Replay {
 public:
  Replay(const JobCell& cell, const ReferenceArm& arm)
      : cell_(cell),
        arm_(arm),
        config_(cell.config),
        files_(cell.config),
        scene_(files_.map().find<Geometry>()->assembly()),
        oracle_(std::make_unique<Oracle>(files_.robot().find<Geometry>()->assembly())) {}

  void make_changes(const host::Query& step, StateView state) {
    for (const SceneChange& change : step.scene_changes) make(change, state);
    if (step.hold.empty()) return;
    for (const auto& [joint, value] : step.hold)
      config_ = config_.with(fmt::format("robot.hold.{}={}", joint, value));
    oracle_ = std::make_unique<Oracle>(Plugins(config_).robot().find<Geometry>()->assembly());
  }

  bool collides(const Path& path) {
    Assembly scene = scene_;
    scene.allowed.insert(scene.allowed.end(), touches_.begin(), touches_.end());
    oracle_->set_scene(scene);
    return oracle_->collides(path.front()) || oracle_->collides(path);
  }

 private:
  void make(const SceneChange& change, StateView state) {
    using enum SceneChange::Operation;
    if (change.operation == diff) throw std::invalid_argument("the judge reads no diff");
    if (change.operation == add) return add_object(change);
    if (change.operation == remove) return forget(change.name);
    touches_.erase(change.name);
    const bool shrinks = change.operation == attach && shrunk_.insert(change.name).second;
    for (Body& body : scene_.bodies) {
      if (body.name != change.name) continue;
      body.origin = frame(body.parent, state) * body.origin;
      body.parent.clear();
      if (change.operation == attach) {
        body.parent = change.link.empty() ? cell_.tool : change.link;
        body.origin = frame(body.parent, state).inverse() * body.origin;
      }
      if (shrinks) std::ranges::for_each(body.shapes, shrink);
      if (change.position) body.origin.translation = *change.position;
      if (change.quaternion)
        body.origin = transform_of(body.origin.translation, *change.quaternion);
    }
    for (const std::string& link : change.touch) touches_.emplace(change.name, link);
  }

  /// Only the product can read an object's keys, so it adds the object to a scene of its own.
  void add_object(const SceneChange& change) {
    if (!reader_) reader_.emplace(cell_.config);
    std::set<std::string> names;
    const auto before = reader_->map().find<Geometry>();
    for (const Body& body : before->assembly().bodies) names.insert(body.name);
    for (const std::string& name : names) reader_->change({SceneChange::remove(name)});
    reader_->change({change});
    const auto added = reader_->map().find<Geometry>();
    for (const Body& body : added->assembly().bodies) forget(body.name);
    for (Body body : added->assembly().bodies) {
      for (Shape& shape : body.shapes) own_mesh(shape);
      scene_.bodies.push_back(std::move(body));
    }
  }

  /// The reader frees an object's mesh when the object is removed.
  static void own_mesh(Shape& shape) {
    const auto mesh = std::make_shared<std::pair<std::vector<double>, std::vector<std::uint32_t>>>(
        std::vector(shape.vertices.begin(), shape.vertices.end()),
        std::vector(shape.triangles.begin(), shape.triangles.end()));
    shape.vertices = mesh->first;
    shape.triangles = mesh->second;
    shape.storage = mesh;
  }

  void forget(const std::string& name) {
    std::erase_if(scene_.bodies, [&](const Body& body) { return body.name == name; });
    touches_.erase(name);
    shrunk_.erase(name);
  }

  /// An empty name means the world.
  Transform frame(const std::string& link, StateView state) const {
    if (link.empty()) return {};
    const LinkPose pose = arm_.pose(link, state);
    return transform_of(pose.position, pose.quaternion);
  }

  const JobCell& cell_;
  const ReferenceArm& arm_;
  /// This is the cell's config with every hold so far.
  host::Config config_;
  Plugins files_;
  std::optional<Plugins> reader_;
  Assembly scene_;
  /// Maps each carried object to the links that it may touch.
  std::multimap<std::string, std::string> touches_;
  std::set<std::string> shrunk_;
  std::unique_ptr<Oracle> oracle_;
};

/// A Corner is the tool's pose at a step's goal, with the radius of its blend zone in metres.
struct Corner {
  LinkPose pose;
  double blend = 0;

  bool covers(const LinkPose& tool) const {
    return blend > 0 && (position_of(tool) - position_of(pose)).norm() <= blend + 1e-4;
  }
};

class Judge {
 public:
  Judge(const JobCell& cell, const host::Query& job, const host::Result& result)
      : cell_(cell),
        job_(job),
        result_(result),
        space_(Plugins(cell.config).robot().find<Robot>()->space()),
        arm_(cell.urdf, result.joints) {}

  std::vector<std::string> faults() {
    const Path& path = result_.path;
    if (const std::string fault = Controller(path).fault(cell_.limits); !fault.empty()) {
      faults_.push_back("the controller finds that " + fault);
      if (path.times.size() != path.size()) return faults_;
    }
    if (job_.start != host::Endpoint{} &&
        space_.distance(path.front(), state_of(job_.start, space_)) > 1e-9)
      faults_.emplace_back("the path does not begin at the start");

    const Path played = Controller(path).states(samples);
    Replay replay(cell_, arm_);
    replay.make_changes(job_, path.front());
    Corner from{arm_.pose(cell_.tool, path.front())};
    for (std::size_t step = 0, begin = 0; step < job_.steps.size(); ++step) {
      const std::size_t end = result_.steps[step].end;
      Path part;
      for (std::size_t i = begin * samples; i <= end * samples; ++i) part.add(played[i]);
      const Corner to = check_goal(step, from.pose);
      if (job_.steps[step].linear) check_line(step, part, from, to);
      replay.make_changes(job_.steps[step], path[begin]);
      if (replay.collides(part)) report(step, "collides");
      from = to;
      begin = end;
    }
    return faults_;
  }

 private:
  /// Each cubic is played at this many states.
  static constexpr int samples = 3;

  void report(std::size_t step, const std::string& fault) {
    faults_.push_back(fmt::format("steps[{}] {}", step, fault));
  }

  double blend_of(std::size_t step) const {
    if (step + 1 == job_.steps.size()) return 0;
    const host::Query& next = job_.steps[step + 1];
    return next.scene_changes.empty() && next.hold.empty() ? job_.steps[step].blend : 0;
  }

  host::AnyGoal goal_of(std::size_t step) const {
    const host::Query& query = job_.steps[step];
    if (!query.goals.empty()) return query.goals.at(result_.steps[step].goal_index.value_or(0));
    return std::visit([](const auto& goal) { return host::AnyGoal(goal); }, query.goal);
  }

  /// Checks the end of a step that began at `from`, and returns the corner there.
  Corner check_goal(std::size_t step, const LinkPose& from) {
    const Path& path = result_.path;
    const std::size_t end = result_.steps[step].end;
    const LinkPose reached = arm_.pose(cell_.tool, path[end]);
    Corner corner{reached, blend_of(step)};
    const auto meets = [&]<class Goal>(const Goal& goal) {
      if constexpr (std::is_same_v<Goal, host::PoseGoals>) {
        const host::PoseGoal& pose = goal.at(0);
        if (goal.size() > 1 || pose.free_axis || !(pose.link.empty() || pose.link == cell_.tool))
          throw std::invalid_argument("the judge takes only plain poses of the tool");
        // A line keeps what its goal leaves out, and a free motion may end with any value.
        const LinkPose& rest = job_.steps[step].linear ? from : reached;
        corner.pose.position = pose.position.value_or(rest.position);
        corner.pose.quaternion = pose.quaternion.value_or(rest.quaternion);
        const PoseError error = arm_.error(corner.pose, path[end]);
        return error.distance <= (pose.position ? pose.position_tolerance : 1e-3) &&
               error.angle <= (pose.quaternion ? pose.orientation_tolerance : 0.01);
      } else {
        const State state = state_of(goal, space_);
        corner.pose = arm_.pose(cell_.tool, state);
        for (std::size_t j = 0; j < state.size(); ++j) {
          const double gap = state[j] - path[end][j];
          if (std::abs(space_.joints[j].wraps ? std::remainder(gap, 2 * std::numbers::pi) : gap) >
              1e-4)
            return false;
        }
        return true;
      }
    };
    if (!std::visit(meets, goal_of(step)) && !corner.covers(reached)) {
      const PoseError error = arm_.error(corner.pose, path[end]);
      report(step, fmt::format("ends {:.3g} m and {:.3g} rad from its goal", error.distance,
                               error.angle));
    }
    if (corner.blend > 0) return corner;
    const StateView velocity(&path.velocities[end * path.dimension], path.dimension);
    if (std::ranges::any_of(velocity, [](double rate) { return std::abs(rate) > 1e-9; }))
      report(step, "does not end at rest");
    return {reached};
  }

  void check_line(std::size_t step, const Path& part, const Corner& from, const Corner& to) {
    PoseError most;
    for (const State& state : dense_states(part)) {
      const LinkPose tool = arm_.pose(cell_.tool, state);
      if (from.covers(tool) || to.covers(tool)) continue;
      const PoseError error = off_line(tool, from.pose, to.pose);
      most = {std::max(most.distance, error.distance), std::max(most.angle, error.angle)};
    }
    if (most.distance > 1e-3 || most.angle > 0.01) {
      report(step,
             fmt::format("leaves its line by {:.3g} m and {:.3g} rad", most.distance, most.angle));
    }
  }

  const JobCell& cell_;
  const host::Query& job_;
  const host::Result& result_;
  Space space_;
  ReferenceArm arm_;
  std::vector<std::string> faults_;
};

}  // namespace

std::vector<std::string> job_faults(const JobCell& cell, const host::Query& job,
                                    const host::Result& result) {
  if (result.steps.empty() || result.steps.size() != job.steps.size() ||
      result.steps.back().end + 1 != result.path.size() ||
      !std::ranges::is_sorted(result.steps, {}, &host::StepResult::end))
    return {"the result's steps do not divide its path into the job's steps"};
  return Judge(cell, job, result).faults();
}

}  // namespace vernier::test
