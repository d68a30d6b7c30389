#include "scene_world/scene_world.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numbers>

#include "io/words.hpp"
#include "scene_world/pose_goals.hpp"

namespace vernier::host {
namespace {

bool has_same_pose(const Assembly& links, StateView one, StateView other) {
  const auto is_near = [](double a, double b) { return std::abs(a - b) < 1e-9; };
  return std::ranges::equal(links.poses(one), links.poses(other),
                            [&](const auto& a, const auto& b) {
                              return std::ranges::equal(a.rotation, b.rotation, is_near) &&
                                     std::ranges::equal(a.translation, b.translation, is_near);
                            });
}

std::unique_ptr<World> make_scene_world(const WorldParts& parts, CallContext& call) {
  const Dependencies& loaded = parts.loaded;
  if (!offers(loaded.robot, VERNIER_GEOMETRY_ID) || !offers(loaded.map, VERNIER_GEOMETRY_ID)) {
    return std::make_unique<SceneWorld>(parts, nullptr,
                                        PlannedRobot{loaded.robot.find<Robot>()->space()}, call);
  }
  const auto joints = std::make_shared<JointModel>(parts, call);
  return std::make_unique<SceneWorld>(parts, joints, joints->lay_out(joints->configured(), call),
                                      call);
}

}  // namespace

const WorldKind scene_world_kind{VERNIER_GEOMETRY_ID, "scene",         {"urdf"}, "fcl",
                                 "numerical",         make_scene_world};

SceneWorld::SceneWorld(const WorldParts& parts, std::shared_ptr<JointModel> joints,
                       PlannedRobot planned, CallContext& call)
    : World(parts, planned.space),
      joints_(std::move(joints)),
      planned_(std::move(planned)),
      checker_follows_scene_(follows_scene(*parts.checker_choice)) {
  if (joints_) {
    robot_.offer<Geometry>(links_);
    map_.offer<Geometry>(*planned_.obstacles.objects);
    map_.offer<ChangingScene>(*planned_.obstacles.objects);
    checked_revision_ = planned_.obstacles.objects->revision();
    if (!planned_.links.bodies.empty()) arm_.emplace(planned_.links, space(), planned_.tool);
  }
  const CheckedValue& checker = *parts_.checker_choice;
  if (!planned_.links.link_padding.empty() && !checker.plugin->has(VERNIER_CLAIMS_LINK_PADDING)) {
    throw InputError(fmt::format("{}: the scene has link_padding, which {} cannot keep",
                                 checker.where, checker.plugin->title()));
  }
  load_checker(call);
}

SceneWorld::~SceneWorld() { unload_plugins(); }

bool SceneWorld::is_outdated() const {
  return planned_.obstacles.objects->revision() != checked_revision_ &&
         (!checker_follows_scene_ || planned_.obstacles.rules != joints_->scene().current().rules);
}

void SceneWorld::catch_up(CallContext& call) {
  if (checked_revision_ == planned_.obstacles.objects->revision()) return;
  update_checker(call);
  checked_revision_ = planned_.obstacles.objects->revision();
}

SceneWorld::Variant SceneWorld::make_variant(RobotSetup setup, CallContext& call) {
  // Laying out for one request takes back the meshes that the last one brought.
  if (setup.start_state)
    variants_.remove_if([](const Variant& each) { return each.setup.start_state.has_value(); });
  PlannedRobot planned = joints_->lay_out(setup, call);
  const bool is_own = !is_outdated() && planned.obstacles.objects == planned_.obstacles.objects &&
                      planned.tool == planned_.tool &&
                      is_same_assembly(planned.links, planned_.links);
  // No stage runs where held joints move, and a stage's limits may not cover them.
  WorldParts parts = parts_;
  if (!setup.moving_held.empty()) parts.limiters.clear();
  return {std::move(setup),
          is_own ? nullptr : std::make_shared<SceneWorld>(parts, joints_, std::move(planned), call),
          planned_.obstacles.objects->revision()};
}

std::shared_ptr<World> SceneWorld::rebuilt(const WorldParts& parts, CallContext& call) const {
  return std::make_shared<SceneWorld>(
      parts, joints_, joints_ ? joints_->lay_out(joints_->configured(), call) : planned_, call);
}

JointValues SceneWorld::values_before_hold(const Query& query) const {
  return joints_ ? joints_->values_before_hold(query) : JointValues();
}

std::shared_ptr<World> SceneWorld::variant_moving_held(const Query& query, CallContext& call) {
  return joints_ ? variant_with(joints_->setup_moving_held(query), call) : nullptr;
}

std::shared_ptr<World> SceneWorld::variant_for(const Query& query, CallContext& call) {
  return joints_ ? variant_with(joints_->setup_for(query, call.context()), call) : nullptr;
}

std::shared_ptr<World> SceneWorld::variant_with(RobotSetup setup, CallContext& call) {
  constexpr std::size_t most_kept = 5;
  variants_.remove_if([&](const Variant& each) {
    return (each.setup.start_state && each.revision != planned_.obstacles.objects->revision()) ||
           (each.world ? *each.world : *this).is_outdated();
  });
  std::shared_ptr<SceneWorld> world;
  if (setup != joints_->configured() || is_outdated()) {
    if (const auto known = std::ranges::find(variants_, setup, &Variant::setup);
        known != variants_.end()) {
      variants_.splice(variants_.begin(), variants_, known);
    } else {
      variants_.push_front(make_variant(std::move(setup), call));
      if (variants_.size() > most_kept) variants_.pop_back();
    }
    world = variants_.front().world;
  }
  (world ? *world : *this).catch_up(call);
  return world;
}

void SceneWorld::check_query(const Query& query, Context context) const {
  if (joints_) {
    joints_->setup_for(query, context);
    joints_->scene().check(query.scene_changes);
  }
  // A tool path's frame may be that of an object which is yet to be added.
  Query unplaced = query;
  if (unplaced.through) unplaced.through->frame.clear();
  resolve(unplaced, context);
}

void SceneWorld::change(const Query& query, CallContext& call) {
  if (!query.changes.empty()) {
    throw Error(Status::invalid_query,
                "this map takes no changes with 'box' and 'cost': they are for maps of cells");
  }
  if (query.scene_changes.empty() && query.hold.empty()) return;
  if (!joints_)
    throw Error(Status::invalid_query,
                "changes to objects and held joints need a robot with links in a 3-D scene");
  joints_->change(query, call);
}

World::RollBack SceneWorld::checkpoint(std::span<const Query> queries, CallContext& call) {
  if (!joints_) return [](CallContext& /*call*/) {};
  return joints_->checkpoint(queries, call);
}

Step SceneWorld::resolve(const Query& query, Context context) const {
  if (query.tolerance != 0) {
    throw Error(Status::invalid_query,
                "'tolerance' is for maps of cells; a pose has position_tolerance and "
                "orientation_tolerance");
  }
  if (!arm_) return World::resolve(query, context);
  if (query.through && (query.via || !query.goals.empty() || !is_absent(query.goal)))
    throw Error(Status::invalid_query, "a query with 'through' takes no goal and no 'via'");
  // A tool path stands for a pose goal, which is filled in below.
  Step step = query.request ? resolve_endpoints(joints_->with_defaults(query, space()), space())
              : query.through
                  ? resolve_endpoints({.start = query.start, .goals = {PoseGoals()}}, space())
                  : resolve_endpoints(query, space());
  step.motion = motion_of(query);
  const auto locate = [&](const std::string& frame) { return joints_->locate(frame, query); };
  if (const auto& path = query.through) {
    const ToolPath& source =
        path->file.empty() ? *path : tool_paths_.read(path->file, dependencies(), context);
    try {
      dependencies().files->limits().check("path_points", static_cast<double>(source.poses.size()),
                                           "'through'");
    } catch (const InputError& error) {
      throw Error(Status::invalid_query, error.what());
    }
    resolve_tool_path(*path, source, *arm_, locate, context, step);
  }
  resolve_poses(query, *arm_, locate, context, step);
  return step;
}

void SceneWorld::require_valid(const State& state, End end, CallContext& call) const {
  require_within_limits(state, end);
  require_free(state, end, /*show_state=*/!joints_, call);
}

std::string SceneWorld::hint_for(const Endpoints& ends, CallContext& call) const {
  if (!joints_) return "";
  constexpr double turn = 2 * std::numbers::pi;
  State nearer = ends.goal;
  std::vector<std::string> options;
  for (std::size_t i = 0; i < nearer.size(); ++i) {
    const Joint& joint = space().joints[i];
    const double travel = ends.goal[i] - ends.start[i];
    // Going round the other way may avoid a wall, even if that is farther.
    State turned = nearer;
    turned[i] -= std::copysign(turn * std::max(1.0, std::round(std::abs(travel) / turn)), travel);
    if (!joint.angular || joint.wraps || std::abs(travel) < turn / 8 ||
        space().joint_past_limit(turned) != nullptr ||
        !has_same_pose(planned_.links, nearer, turned)) {
      continue;
    }
    options.push_back(fmt::format("'{}' at {:.6g}", joint.name, turned[i]));
    if (std::abs(turned[i] - ends.start[i]) < std::abs(travel)) nearer = turned;
  }
  if (options.empty()) return "";
  const auto is_reachable = [&] { return checker().is_free(ends.start, nearer, call.context()); };
  if (nearer != ends.goal && call.invoke(checker_title(), is_reachable)) {
    return fmt::format(
        "; the goal [{:.10g}] is the same pose a whole turn away, and can be reached",
        fmt::join(nearer, ", "));
  }
  return "; the same pose a whole turn away may be reachable, with " + join(options, " or ");
}

std::string SceneWorld::summary() const {
  return fmt::format("a robot with {} joints", space().dimension());
}

}  // namespace vernier::host
