// A scene that takes changes. The contracts are in abi/scene_editor.h.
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
  /// Of the object, or of a diff's file.
  std::string name{};
  /// To add. Both are valid during the call. Points are given if their data is not null.
  Value object{nullptr};
  std::span<const float> points{};
  /// To move.
  std::optional<Vector3> position{};
  std::optional<std::array<double, 9>> rotation{};
  /// To attach.
  std::string link{};
  std::vector<std::string> touch{};
  /// A value for each joint of the robot's model, or none. Valid during the call.
  StateView joints{};
};

struct EditedObjects {
  /// None when any object may have changed.
  std::vector<std::string> names{};
  /// The bodies of those that are left, and every allowed pair that any of them is in.
  Assembly content{};
};

/// For a class that is a PlanningScene too.
class SceneEditor {
 public:
  virtual ~SceneEditor() = default;
  /// Throws InputError, and then changes nothing.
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

/// An edit in the form that crosses the boundary. It points into itself, and so cannot be moved.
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
