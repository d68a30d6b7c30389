#include "scene_world/scene_world.hpp"

#include <fmt/format.h>

#include <numbers>

#include "io/words.hpp"
#include "scene_world/pose_goals.hpp"
#include "scene_world/scene_view.hpp"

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
  if (!loaded.robot.find<Geometry>() || !loaded.map.find<Geometry>()) {
    return std::make_unique<SceneWorld>(parts, nullptr, Layout{loaded.robot.find<Robot>()->space()},
                                        call);
  }
  const auto workcell =
      std::make_shared<Workcell>(loaded, parts.robot_choice->plugin->title(), parts.map_title);
  return std::make_unique<SceneWorld>(parts, workcell,
                                      workcell->lay_out(workcell->configured(), call), call);
}

}  // namespace

const WorldKind scene_world_kind{VERNIER_GEOMETRY_ID, "scene",         "urdf", "fcl",
                                 "numerical",         make_scene_world};

SceneWorld::SceneWorld(const WorldParts& parts, std::shared_ptr<const Workcell> workcell,
                       Layout layout, CallContext& call)
    : World(parts, layout.space), workcell_(std::move(workcell)), layout_(std::move(layout)) {
  if (workcell_) {
    robot_.offer<Geometry>(links_);
    map_.offer<Geometry>(scene_);
    if (!layout_.links.bodies.empty()) arm_.emplace(layout_.links, space(), layout_.tool);
  }
  const CheckedValue& checker = *parts_.checker_choice;
  if (!layout_.scene.link_padding.empty() && !checker.plugin->has(VERNIER_CLAIMS_LINK_PADDING)) {
    throw InputError(fmt::format("{}: the scene has link_padding, which {} cannot keep",
                                 checker.where, checker.plugin->title()));
  }
  load_checker(call);
}

SceneWorld::~SceneWorld() {
  solver_.reset();
  unload_checker();
}

const CheckedSolver& SceneWorld::solver(CallContext& call) const {
  if (solver_) return *solver_;
  if (!parts_.ik_choice)
    throw Error(Status::invalid_query,
                "there is no plugin for inverse kinematics; name one in [ik]");
  return solver_.emplace(*arm_, *parts_.ik_choice, dependencies(), call);
}

const SceneWorld& with_arm(const World& world) {
  const auto* scene = dynamic_cast<const SceneWorld*>(&world);
  if (scene != nullptr && scene->arm() != nullptr) return *scene;
  throw Error(Status::invalid_query, "kinematics needs a robot with links in a 3-D scene");
}

std::shared_ptr<World> SceneWorld::variant_for(const Query& query, CallContext& call) {
  if (!workcell_) return nullptr;
  RobotSetup setup = workcell_->setup_for(query, call.context());
  if (setup == workcell_->configured()) return nullptr;
  if (setup == variant_setup_) return variant_;

  // Laying out takes back the meshes that the last variant's query brought.
  variant_.reset();
  variant_setup_.reset();
  if (Layout layout = workcell_->lay_out(setup, call); !is_same_layout(layout, layout_)) {
    variant_ = std::make_shared<SceneWorld>(parts_, workcell_, std::move(layout), call);
  }
  variant_setup_ = std::move(setup);
  return variant_;
}

void SceneWorld::check_query(const Query& query, Context context) const {
  if (workcell_) workcell_->setup_for(query, context);
  resolve(query, context);
}

void SceneWorld::change(const std::vector<Change>& changes, CallContext& /*call*/) {
  if (changes.empty()) return;
  throw Error(Status::invalid_query, "this map takes no changes: they are for maps of cells");
}

Task SceneWorld::resolve(const Query& query, Context context) const {
  if (!arm_) return World::resolve(query, context);
  Task task = query.request ? resolve_endpoints(workcell_->with_defaults(query, space()), space())
                            : resolve_endpoints(query, space());
  const auto locate = [&](const std::string& frame) { return workcell_->locate(frame, query); };
  resolve_poses(query, *arm_, locate, context, task);
  return task;
}

std::optional<LinkPose> SceneWorld::tool_pose(StateView state) const {
  return arm_ ? std::optional(arm_->named_pose(arm_->tool(), state)) : std::nullopt;
}

void SceneWorld::require_valid(const State& state, End end, CallContext& call) const {
  require_within_limits(state, end);
  require_free(state, end, /*show_state=*/!workcell_, call);
}

std::string SceneWorld::hint_for(const Endpoints& ends, CallContext& call) const {
  if (!workcell_) return "";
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
        joint_past_limit(turned, space()) != nullptr ||
        !has_same_pose(layout_.links, nearer, turned)) {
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

std::vector<std::string> SceneWorld::joint_names() const {
  std::vector<std::string> names;
  for (const Joint& joint : space().joints) names.push_back(joint.name);
  return names;
}

std::string SceneWorld::summary() const {
  return fmt::format("a robot with {} joints", space().dimension());
}

View SceneWorld::draw(const Subject& subject) const { return draw_scene(*this, subject); }
std::string SceneWorld::to_viewer(const Subject& subject) const {
  return scene_viewer(*this, subject);
}

}  // namespace vernier::host
