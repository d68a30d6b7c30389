#include "scene_world/scene.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vernier/rotation.hpp>
#include <vernier/scene_history.hpp>

namespace vernier::host {
namespace {

[[noreturn]] void refuse_change(const std::string& cause) {
  throw Error(Status::invalid_query, cause);
}

bool is_orientation(const Quaternion& q) {
  return std::isnormal(std::hypot(std::hypot(q[0], q[1]), std::hypot(q[2], q[3])));
}

SceneEdit::Operation operation_of(const SceneChange& change) {
  using enum SceneEdit::Operation;
  constexpr std::array in_order{add, move, remove, attach, detach, diff};
  return in_order.at(static_cast<std::size_t>(change.operation));
}

SceneEdit edit_of(const SceneChange& change, const CheckedValue* object, const RobotPlace& place) {
  SceneEdit edit{operation_of(change), change.name, Value(object), {}, change.position};
  // A cloud with no points must still have an address.
  static constexpr float no_point = 0;
  if (change.points)
    edit.points = {change.points->empty() ? &no_point : change.points->data(),
                   change.points->size()};
  if (change.quaternion) edit.rotation = rotation_of(*change.quaternion).rotation;
  if (change.operation == SceneChange::Operation::attach)
    edit.link = change.link.empty() ? place.tool : change.link;
  edit.touch = change.touch;
  edit.joints =
      change.operation == SceneChange::Operation::detach ? place.before_hold : place.joints;
  return edit;
}

}  // namespace

Scene::Scene(const WorldParts& parts, const Articulated& robot, CallContext& call)
    : title_(parts.map_plugin->title()),
      plugin_(parts.map_plugin),
      map_(parts.loaded.map),
      files_(*parts.loaded.files),
      robot_(robot),
      planning_scene_(map_.find<PlanningScene>()),
      editor_(planning_scene_ ? map_.find<SceneEditor>() : nullptr) {
  for (const Body& link : robot.model().links.bodies) links_.insert(link.name);
  auto [scene, rules] = lay_out(std::nullopt, call, call.context());
  current_ = {std::make_shared<ObjectLog>(std::move(scene), links_), std::move(rules)};
}

std::optional<double> Scene::joint_position(const std::string& joint) const {
  return planning_scene_ ? planning_scene_->joint_position(joint) : std::nullopt;
}

Transform Scene::locate(const std::string& frame, const std::optional<StartState>& start,
                        CallContext& call) const {
  if (planning_scene_)
    return call.invoke(
        title_, [&] { return planning_scene_->locate(robot_, start, frame, call.context()); });
  if (frame.empty() || frame == "world") return {};
  throw Error(Status::invalid_query,
              fmt::format("the frame '{}' is not a link of the robot", frame));
}

std::pair<Assembly, LinkRules> Scene::lay_out(const std::optional<StartState>& start,
                                              CallContext& call, Context context) const {
  const auto is_of_links = [&](const auto& pair) {
    return links_.contains(pair.first) && (pair.second.empty() || links_.contains(pair.second));
  };
  Assembly scene =
      planning_scene_
          ? call.invoke(title_, [&] { return planning_scene_->lay_out(robot_, start, context); })
          : map_.find<Geometry>()->assembly();
  // A planning scene has the last word on all pairs. Any other adds its own to the robot's.
  LinkRules rules{{}, scene.link_padding};
  if (!planning_scene_) rules.allowed = robot_.model().links.allowed;
  std::ranges::copy_if(scene.allowed, std::back_inserter(rules.allowed), is_of_links);
  if (planning_scene_) std::erase_if(scene.allowed, is_of_links);
  return {std::move(scene), std::move(rules)};
}

Obstacles Scene::starting_from(const StartState& start, CallContext& call) const {
  auto [scene, rules] = lay_out(start, call, call.context());
  if (is_same_assembly(scene, current_.objects->assembly()))
    return {current_.objects, std::move(rules)};
  return {std::make_shared<ObjectLog>(std::move(scene), links_), std::move(rules)};
}

std::unique_ptr<CheckedValue> Scene::check(const SceneChange& change) const {
  if (!editor_) refuse_change(title_ + " takes no changes");
  if (change.quaternion && !is_orientation(*change.quaternion)) {
    refuse_change(fmt::format("cannot move '{}': its quaternion must be finite, and not all zeros",
                              change.name));
  }
  if (change.operation != SceneChange::Operation::add) return nullptr;
  if (!change.keys)
    refuse_change("a change that adds an object needs its keys; make it with SceneChange::add");
  const Declarations keys = declarations(plugin_->raw->parameters);
  const auto object = std::ranges::find(keys, std::string_view("object"), &vernier_parameter::name);
  if (object == keys.end())
    refuse_change(title_ + " has no parameter 'object', so nothing can be added to it");
  const SlotChecker no_slots = [](const ConfigNode& slot, const std::string&,
                                  const ConfigNode*) -> std::shared_ptr<CheckedValue> {
    slot.refuse("a change cannot name a plugin");
  };
  auto checked = std::make_unique<CheckedValue>(VERNIER_TYPE_TABLE, *change.keys);
  check_table(*change.keys, declarations((*object)->fields), "an added object", no_slots, *checked);
  return checked;
}

void Scene::check(const std::vector<SceneChange>& changes) const {
  for (const SceneChange& change : changes) check(change);
}

void Scene::change(const std::vector<SceneChange>& changes, const RobotPlace& place,
                   CallContext& call) {
  if (changes.empty()) return;
  std::vector<std::unique_ptr<CheckedValue>> objects;
  std::vector<SceneEdit> edits;
  edits.reserve(changes.size());
  for (const SceneChange& change : changes)
    edits.push_back(edit_of(change, objects.emplace_back(check(change)).get(), place));
  for (const auto& object : objects) {
    if (object) files_.note_paths(object->value());
  }
  const EditedObjects edited =
      call.invoke(title_, [&] { return editor_->edit(edits, call.context()); });
  if (!edited.names.empty()) return current_.objects->apply(edited);
  // The edits are made, so it is too late to cancel: the host must learn what they did.
  vernier_context unstoppable = *call.context().raw();
  unstoppable.stop_reason = [](void*) noexcept -> vernier_status { return VERNIER_OK; };
  auto [scene, rules] = lay_out(std::nullopt, call, Context(&unstoppable));
  current_.objects->replace(std::move(scene));
  current_.rules = std::move(rules);
}

World::RollBack Scene::checkpoint(CallContext& call) {
  const auto history = map_.find<SceneHistory>();
  if (!history) refuse_change(title_ + " cannot undo changes, so it takes none in a job");
  return [this, history, saved = call.invoke(title_, [&] { return history->save(call.context()); }),
          objects = current_.objects->save(), rules = current_.rules](CallContext& later) {
    later.invoke(title_, [&] { history->restore(saved, later.context()); });
    current_.objects->restore(objects);
    current_.rules = rules;
  };
}

}  // namespace vernier::host
