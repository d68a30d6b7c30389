// A Screen is a quick test of states that errs on the safe side. The contracts are in abi/screen.h.
#pragma once

#include <vernier/abi/screen.h>

#include <vernier/checker.hpp>

namespace vernier {

/// A class that derives from Screen must also be a Checker.
class Screen {
 public:
  enum class Find { first, any };

  virtual ~Screen() = default;
  /// Returns the index of a state that is blocked or close to contact, or `states.count` if there
  /// is no such state. It throws as a Checker does.
  virtual std::size_t find_suspect(States states, Find which, Context context) const = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<Screen, Lazy> {
  static constexpr const char* id = VERNIER_SCREEN_ID;
  static constexpr const char* kind = "checker";
  static constexpr vernier_screen table{
      sizeof(vernier_screen), [](void* self, const vernier_context* context, vernier_states states,
                                 std::int32_t any, std::size_t* index) noexcept {
        return guarded(context, [&] {
          *index = as<Screen>(self).find_suspect(from_raw(states),
                                                 any != 0 ? Screen::Find::any : Screen::Find::first,
                                                 Context(context));
        });
      }};

  struct Proxy final : Screen, Remote<vernier_screen> {
    using Remote::Remote;
    std::size_t find_suspect(States states, Find which, Context context) const override {
      std::size_t index = 0;
      raise(table_->find_suspect(self_, context.raw(), to_raw(states), which == Find::any ? 1 : 0,
                                 &index));
      return index;
    }
  };
};

}  // namespace detail
}  // namespace vernier
