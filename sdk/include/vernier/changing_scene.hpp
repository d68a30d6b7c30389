// ChangingScene logs the changes to a 3-D scene. The contracts are in abi/changing_scene.h.
#pragma once

#include <vernier/abi/changing_scene.h>

#include <vernier/geometry.hpp>

namespace vernier {

struct ObjectState {
  std::string name;
  /// The version changes only when the object's shapes do.
  std::uint64_t shapes_version = 0;
  /// Holds the object's bodies, and its allowed pairs with its name first. A removed object has no
  /// bodies.
  Assembly content{};
  /// Names the links that held the object, if it lies where the robot let go of it.
  std::vector<std::string> released_by{};
};

struct ChangedObjects {
  std::vector<ObjectState> objects{};
  /// If true, `objects` holds every object in the scene, and not only the changed objects.
  bool is_whole = false;
};

/// A plugin gets this interface from `setup.map().find<ChangingScene>()`, and claims
/// `follows_scene`. No member throws.
class ChangingScene {
 public:
  virtual ~ChangingScene() = default;
  virtual std::uint64_t revision() const = 0;
  /// Returns the objects that changed after the revision `since`. Revision 0 gives every object.
  virtual ChangedObjects changes(std::uint64_t since) const = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<ChangingScene, Lazy> {
  static constexpr const char* id = VERNIER_CHANGING_SCENE_ID;
  static constexpr vernier_changing_scene table{
      sizeof(vernier_changing_scene),
      [](void* self) noexcept { return as<ChangingScene>(self).revision(); },
      [](void* self, std::uint64_t since,
         const vernier_object_sink* sink) noexcept -> std::int32_t {
        const ChangedObjects changed = as<ChangingScene>(self).changes(since);
        for (const ObjectState& object : changed.objects) {
          sink->object(sink->self, object.name.c_str(), object.shapes_version);
          put_assembly(sink->content, object.content);
          for (const std::string& link : object.released_by)
            sink->released_by(sink->self, link.c_str());
        }
        return changed.is_whole ? 0 : 1;
      }};

  struct Proxy final : ChangingScene, Remote<vernier_changing_scene> {
    using Remote::Remote;
    std::uint64_t revision() const override { return table_->revision(self_); }

    ChangedObjects changes(std::uint64_t since) const override {
      struct Reader {
        /// The object being read gathers its content here.
        void end_object() {
          if (!changed.objects.empty()) changed.objects.back().content = std::exchange(content, {});
        }
        ChangedObjects changed;
        Assembly content;
      } reader;
      const vernier_geometry_sink content =
          assembly_sink(reader.content, /*takes_point_sets=*/true);
      const vernier_object_sink sink{
          sizeof sink, &reader,
          [](void* self, const char* name, std::uint64_t shapes_version) noexcept {
            as<Reader>(self).end_object();
            as<Reader>(self).changed.objects.push_back({name, shapes_version});
          },
          &content,
          [](void* self, const char* link) noexcept {
            as<Reader>(self).changed.objects.back().released_by.emplace_back(link);
          }};
      reader.changed.is_whole = table_->changes(self_, since, &sink) == 0;
      reader.end_object();
      return std::move(reader.changed);
    }
  };
};

}  // namespace detail
}  // namespace vernier
