// Makes a query's changes to a scene, and takes them all back if one of them fails.
#pragma once

#include <vernier/scene_editor.hpp>

#include "maps/scene/object_table.hpp"

namespace vernier::scene {

class Editor {
 public:
  /// `file_joints` are the joints' values in the scene's file. `unknown` is for a diff's octomap.
  Editor(Scene scene, const std::map<std::string, double>& file_joints,
         clouds::UnknownSpace unknown);

  const Scene& scene() const { return scene_; }
  /// Adds the config's own objects. Throws InputError.
  void add_all(std::vector<TableObject> objects, Context context);
  /// Makes all of the edits, or else throws and makes none.
  EditedObjects edit(std::span<const SceneEdit> edits, models::ModelFiles& files);
  void restore(const Scene& saved) { snapshot_ = std::exchange(scene_, saved); }

 private:
  SceneObject only_object(const SceneEdit& edit, const char* verb) const;
  [[noreturn]] void refuse_absent(const SceneEdit& edit, const char* verb) const;
  void require_link(const std::string& link, const std::string& user) const;
  /// `joints` has a value for each joint of the robot. An empty link means the root link.
  Transform link_pose(const std::string& link, StateView joints) const;
  /// Checks the object's link, and applies its filter. `joints` may be empty.
  SceneObject finished(TableObject given, const std::string& where, StateView joints,
                       Context context) const;
  std::vector<Shape> filtered(const SceneObject& object, const PointFilter& filter, State joints,
                              Context context) const;
  bool has_plain_names() const;

  void apply(const SceneEdit& edit, models::ModelFiles& files);
  SceneObject added(const SceneEdit& edit, models::ModelFiles& files) const;
  SceneObject moved(const SceneEdit& edit) const;
  SceneObject attached(const SceneEdit& edit, Context context) const;
  /// Tells whether an attached object is far from the hand, and from all else that is carried.
  bool floats(const SceneObject& object, StateView joints) const;
  SceneObject detached(const SceneEdit& edit) const;

  Scene scene_;
  /// The scene's file has the robot here. A planned joint that the file leaves out is NaN.
  State file_joints_;
  clouds::UnknownSpace unknown_;
  /// These two undo the edits in progress. `originals_` has the objects that each edited name had,
  /// until an edit is a diff or changes the matrix. `snapshot_` has the whole scene from then on.
  /// Both keep the old shapes' arrays until the next edit, so that no new array has the address of
  /// an array that the host still knows.
  std::map<std::string, std::vector<SceneObject>> originals_;
  std::optional<Scene> snapshot_;
};

}  // namespace vernier::scene
