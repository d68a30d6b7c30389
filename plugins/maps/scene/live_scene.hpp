// A scene around its robot, as the changes so far have left it.
#pragma once

#include <vernier/scene_editor.hpp>

#include "maps/scene/allowed_pairs.hpp"
#include "maps/scene/object_table.hpp"

namespace vernier::models {

/// What a config and its file say of a scene.
struct SceneContent {
  SceneDescription description{};
  /// Of that description, relative to the robot.
  Transform placement{};
  /// Those that are no part of a MoveIt scene.
  std::vector<TableObject> own_objects{};
  NamePairs allowed{};
  clouds::UnknownSpace unknown = clouds::UnknownSpace::free;
  std::string where{};
};

/// Faults throw InputError.
class LiveScene {
 public:
  LiveScene(SceneContent content, RobotModel robot, Context context);
  LiveScene(const LiveScene&) = delete;
  LiveScene& operator=(const LiveScene&) = delete;

  const SceneState& state() const { return now_.state; }
  /// For `state()`, or for a copy of it that a request has changed.
  Assembly lay_out(const SceneState& state, Context context) const;
  /// Makes all of the edits, or none.
  EditedObjects edit(std::span<const SceneEdit> edits, ModelFiles& files);

 private:
  /// All that a diff may change.
  struct Version {
    SceneState state;
    /// Only its matrix and its link padding are kept up to date.
    SceneDescription rules;
  };
  /// By name, the objects as they were before the edits in progress. A new one has none.
  using Originals = std::map<std::string, std::vector<SceneObject>>;

  std::vector<SceneObject> named(const std::string& name) const;
  SceneObject only_object(const SceneEdit& edit, const char* verb) const;
  [[noreturn]] void refuse_absent(const SceneEdit& edit, const char* verb) const;
  /// `joints` has a value for each joint of the robot.
  Transform link_pose(const std::string& link, StateView joints) const;
  void require_link(const std::string& link, const std::string& user) const;
  std::vector<Shape> filtered(const SceneObject& object, const PointFilter& filter, State joints,
                              Context context) const;
  State described_joints() const;

  void apply(const SceneEdit& edit, ModelFiles& files);
  SceneObject added(const SceneEdit& edit, ModelFiles& files) const;
  SceneObject moved(const SceneEdit& edit) const;
  SceneObject attached(const SceneEdit& edit) const;
  SceneObject detached(const SceneEdit& edit) const;
  void apply_diff(const SceneEdit& edit, ModelFiles& files);

  bool has_entries(const std::string& name) const;
  void forget_entries(const std::string& name);
  void warn_of_forgotten_entries(Context context);

  bool has_plain_names() const;
  std::vector<SceneObject> partners_of(const SceneObject& object) const;

  RobotModel robot_;
  NamePairs allowed_;
  clouds::UnknownSpace unknown_;
  std::string where_;
  Version now_;
  /// These two undo the edits in progress: the objects before the first edit that is a diff or
  /// changes the matrix, and all else from there on. They then keep the old shapes' arrays until
  /// the next edit, so that no new array has the address of one that the host still knows.
  Originals originals_;
  std::optional<Version> snapshot_;
};

}  // namespace vernier::models
