// A Checker says whether states and straight motions are free. The contracts are in abi/checker.h.
#pragma once

#include <vernier/abi/checker.h>

#include <optional>
#include <string>
#include <vernier/detail/bridge.hpp>
#include <vernier/path.hpp>

namespace vernier {

using Contact = vernier_contact;

/// Several threads may call the const members at once. Any member throws Error if the checker
/// fails, if the context stops it, or if a state's dimension is not the robot's.
class Checker {
 public:
  virtual ~Checker() = default;

  /// Returns the index of the first blocked state, or `states.count` if all are free.
  virtual std::size_t first_blocked(States states, Context context) const = 0;
  /// Returns the place where the proof fails, or nullopt if every point of the path is proved free.
  virtual std::optional<Contact> check_path(States path, Context context) const = 0;
  /// Returns words that can follow "the start", such as "is inside an obstacle".
  virtual std::string why_blocked(StateView /*state*/, Context /*context*/) const {
    return "is in collision";
  }
  /// Catches up with the map's change log.
  virtual void update(Context /*context*/) {}

  bool is_free(StateView state, Context context) const {
    return first_blocked({state.data(), 1, state.size()}, context) == 1;
  }
  bool is_free(StateView from, StateView to, Context context) const {
    if (from.size() != to.size())
      throw Error(Status::plugin_error, "the two ends of a motion differ in dimension");
    Path motion;
    motion.values.reserve(2 * from.size());
    motion.add(from);
    motion.add(to);
    return !check_path(motion.states(), context);
  }
};

namespace detail {

inline States from_raw(vernier_states raw) { return {raw.values, raw.count, raw.dimension}; }
inline vernier_states to_raw(States states) {
  return {states.values, states.count, states.dimension};
}

template <class Lazy>
struct Bridge<Checker, Lazy> {
  static constexpr const char* id = VERNIER_CHECKER_ID;
  static constexpr const char* kind = "checker";
  static constexpr vernier_checker table{
      sizeof(vernier_checker),
      [](void* self, const vernier_context* context, vernier_states states,
         std::size_t* index) noexcept {
        return guarded(context, [&] {
          *index = as<Checker>(self).first_blocked(from_raw(states), Context(context));
        });
      },
      [](void* self, const vernier_context* context, vernier_states path, Contact* out) noexcept {
        return guarded(context, [&]() -> vernier_status {
          const auto contact = as<Checker>(self).check_path(from_raw(path), Context(context));
          if (!contact) return VERNIER_OK;
          *out = *contact;
          return VERNIER_INVALID_PATH;
        });
      },
      [](void* self, const vernier_context* context, vernier_states state,
         const vernier_text_sink* sink) noexcept {
        return guarded(context, [&] {
          const std::string text =
              as<Checker>(self).why_blocked(from_raw(state)[0], Context(context));
          sink->put(sink->self, text.data(), text.size());
        });
      },
      [](void* self, const vernier_context* context) noexcept {
        return guarded(context, [&] { as<Checker>(self).update(Context(context)); });
      }};

  struct Proxy final : Checker, Remote<vernier_checker> {
    using Remote::Remote;
    std::size_t first_blocked(States states, Context context) const override {
      std::size_t index = 0;
      raise(table_->first_blocked(self_, context.raw(), to_raw(states), &index));
      return index;
    }
    std::optional<Contact> check_path(States path, Context context) const override {
      Contact contact{};
      const vernier_status status =
          table_->check_path(self_, context.raw(), to_raw(path), &contact);
      if (status == VERNIER_INVALID_PATH) return contact;
      raise(status);
      return std::nullopt;
    }
    std::string why_blocked(StateView state, Context context) const override {
      std::string reason;
      const vernier_text_sink sink = text_sink(reason);
      raise(table_->why_blocked(self_, context.raw(), {state.data(), 1, state.size()}, &sink));
      return reason;
    }
    void update(Context context) override { raise(table_->update(self_, context.raw())); }
  };
};

}  // namespace detail
}  // namespace vernier
