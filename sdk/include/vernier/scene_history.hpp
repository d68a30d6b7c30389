// A SceneHistory undoes changes to a scene. The contracts are in abi/scene_history.h.
#pragma once

#include <vernier/abi/scene_history.h>

#include <vernier/detail/bridge.hpp>

namespace vernier {

/// A class that derives from SceneHistory must also be a SceneEditor.
class SceneHistory {
 public:
  /// What a saved scene points to is the plugin's own affair.
  using Saved = std::shared_ptr<const void>;

  virtual ~SceneHistory() = default;
  virtual Saved save(Context context) const = 0;
  virtual void restore(const Saved& saved, Context context) = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<SceneHistory, Lazy> {
  using Saved = SceneHistory::Saved;

  static constexpr const char* id = VERNIER_SCENE_HISTORY_ID;
  static constexpr const char* kind = "map";
  static constexpr vernier_scene_history table{
      sizeof(vernier_scene_history),
      [](void* self, const vernier_context* context, void** saved) noexcept {
        return guarded(context, [&] {
          *saved = std::make_unique<Saved>(as<SceneHistory>(self).save(Context(context))).release();
        });
      },
      [](void* self, const vernier_context* context, const void* saved) noexcept {
        return guarded(context, [&] {
          as<SceneHistory>(self).restore(*static_cast<const Saved*>(saved), Context(context));
        });
      },
      [](void* /*self*/, void* saved) noexcept { delete static_cast<Saved*>(saved); }};

  struct Proxy final : SceneHistory, Remote<vernier_scene_history> {
    using Remote::Remote;
    Saved save(Context context) const override {
      void* saved = nullptr;
      raise(table_->save(self_, context.raw(), &saved));
      return {saved,
              [discard = table_->discard, self = self_](void* handle) { discard(self, handle); }};
    }
    void restore(const Saved& saved, Context context) override {
      raise(table_->restore(self_, context.raw(), saved.get()));
    }
  };
};

}  // namespace detail
}  // namespace vernier
