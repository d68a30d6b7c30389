// A SceneEditor changes the objects of a scene. The contracts are in abi/scene_editor.h.
#pragma once

#include <vernier/abi/scene_editor.h>

#include <list>
#include <optional>
#include <vernier/geometry.hpp>
#include <vernier/value.hpp>

namespace vernier {

struct SceneEdit {
  enum class Operation : std::int32_t {
    add = VERNIER_EDIT_ADD,
    move = VERNIER_EDIT_MOVE,
    remove = VERNIER_EDIT_REMOVE,
    attach = VERNIER_EDIT_ATTACH,
    detach = VERNIER_EDIT_DETACH,
    diff = VERNIER_EDIT_DIFF,
  };

  Operation operation;
  /// Names the object, or the file of a diff.
  std::string name{};
  /// `add` uses these two members, which are valid during the call. The object is a point cloud if
  /// `points.data()` is not null.
  Value object{nullptr};
  std::span<const float> points{};
  /// `move` uses these two members. An empty member keeps the object's present value.
  std::optional<Vector3> position{};
  std::optional<std::array<double, 9>> rotation{};
  /// `attach` uses the link that will carry the object, and the other links that it may touch.
  std::string link{};
  std::vector<std::string> touch{};
  /// Holds a value for each joint of the robot's model, or is empty. It is valid during the call.
  StateView joints{};
};

struct EditedObjects {
  /// Names the changed objects. An empty list means that any object may have changed.
  std::vector<std::string> names{};
  /// Holds the bodies of the changed objects that still exist, and their allowed pairs.
  Assembly content{};
};

/// A class that derives from SceneEditor must also be a PlanningScene.
class SceneEditor {
 public:
  virtual ~SceneEditor() = default;
  /// Makes all of the edits. Throws InputError if any edit is invalid, and then changes nothing.
  virtual EditedObjects edit(std::span<const SceneEdit> edits, Context context) = 0;
};

namespace detail {

inline SceneEdit from_raw(const vernier_scene_edit& raw) {
  SceneEdit edit{static_cast<SceneEdit::Operation>(raw.operation),
                 raw.name,
                 Value(raw.object),
                 {raw.points, 3 * raw.point_count}};
  if (raw.position != nullptr) std::copy_n(raw.position, 3, edit.position.emplace().begin());
  if (raw.rotation != nullptr) std::copy_n(raw.rotation, 9, edit.rotation.emplace().begin());
  edit.link = raw.link;
  edit.joints = {raw.joints, raw.joint_count};
  for (const char* const* link = raw.touch; *link != nullptr; ++link)
    edit.touch.emplace_back(*link);
  return edit;
}

/// A LentEdit is an edit in its C form. It points into itself, and so cannot be moved.
struct LentEdit {
  explicit LentEdit(const SceneEdit& edit) {
    for (const std::string& link : edit.touch) touch.push_back(link.c_str());
    touch.push_back(nullptr);
    raw = {sizeof raw,
           static_cast<std::int32_t>(edit.operation),
           edit.name.c_str(),
           edit.object.raw(),
           edit.points.data(),
           edit.points.size() / 3,
           edit.position ? edit.position->data() : nullptr,
           edit.rotation ? edit.rotation->data() : nullptr,
           edit.link.c_str(),
           touch.data(),
           edit.joints.empty() ? nullptr : edit.joints.data(),
           edit.joints.size()};
  }
  LentEdit(const LentEdit&) = delete;
  LentEdit& operator=(const LentEdit&) = delete;

  std::vector<const char*> touch;
  vernier_scene_edit raw{};
};

template <class Lazy>
struct Bridge<SceneEditor, Lazy> {
  static constexpr const char* id = VERNIER_SCENE_EDITOR_ID;
  static constexpr const char* kind = "map";
  static constexpr vernier_scene_editor table{
      sizeof(vernier_scene_editor),
      [](void* self, const vernier_context* context, const vernier_scene_edit* const* raw,
         std::size_t count, const vernier_edit_sink* sink) noexcept {
        return guarded(context, [&] {
          std::vector<SceneEdit> edits;
          edits.reserve(count);
          for (std::size_t i = 0; i < count; ++i) edits.push_back(from_raw(*raw[i]));
          const EditedObjects edited = as<SceneEditor>(self).edit(edits, Context(context));
          for (const std::string& name : edited.names) sink->changed(sink->self, name.c_str());
          put_assembly(sink->bodies, edited.content);
        });
      }};

  struct Proxy final : SceneEditor, Remote<vernier_scene_editor> {
    using Remote::Remote;
    EditedObjects edit(std::span<const SceneEdit> edits, Context context) override {
      std::list<LentEdit> lent;
      std::vector<const vernier_scene_edit*> raw;
      for (const SceneEdit& each : edits) raw.push_back(&lent.emplace_back(each).raw);
      EditedObjects edited;
      const vernier_geometry_sink bodies = assembly_sink(edited.content, /*takes_point_sets=*/true);
      const vernier_edit_sink sink{sizeof sink, &edited,
                                   [](void* self, const char* name) noexcept {
                                     as<EditedObjects>(self).names.emplace_back(name);
                                   },
                                   &bodies};
      raise(table_->edit(self_, context.raw(), raw.data(), raw.size(), &sink));
      return edited;
    }
  };
};

}  // namespace detail
}  // namespace vernier
