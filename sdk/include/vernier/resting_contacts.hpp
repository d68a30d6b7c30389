// RestingContacts allows contacts at a path's ends. The contracts are in abi/resting_contacts.h.
#pragma once

#include <vernier/abi/resting_contacts.h>

#include <vernier/checker.hpp>

namespace vernier {

/// A class that derives from RestingContacts must also be a Checker.
class RestingContacts {
 public:
  virtual ~RestingContacts() = default;
  /// Allows the slight contacts of carried objects in `state`. Returns true if any contact is now
  /// allowed, in any state. Throws Error if the checker fails.
  virtual bool excuse(StateView state, bool is_start, Context context) = 0;
  /// Forgets all allowed contacts. It must not throw.
  virtual void forget() = 0;
  /// Allows a vehicle's slight overlap with obstacles at its start. It returns and throws as
  /// `excuse`.
  virtual bool excuse_overlap(StateView /*start*/, Context /*context*/) { return false; }
  /// Allows a vehicle's padding to overlap the obstacles near that start, or ends this. It must not
  /// throw.
  virtual void excuse_padding(bool /*is_excused*/) {}
};

namespace detail {

template <class Lazy>
struct Bridge<RestingContacts, Lazy> {
  static constexpr const char* id = VERNIER_RESTING_CONTACTS_ID;
  static constexpr const char* kind = "checker";
  static constexpr vernier_resting_contacts table{
      sizeof(vernier_resting_contacts),
      [](void* self, const vernier_context* context, vernier_states state, std::int32_t is_start,
         std::int32_t* has_any) noexcept {
        return guarded(context, [&] {
          *has_any =
              as<RestingContacts>(self).excuse(from_raw(state)[0], is_start != 0, Context(context))
                  ? 1
                  : 0;
        });
      },
      [](void* self) noexcept { as<RestingContacts>(self).forget(); },
      [](void* self, const vernier_context* context, vernier_states start,
         std::int32_t* has_any) noexcept {
        return guarded(context, [&] {
          *has_any = as<RestingContacts>(self).excuse_overlap(from_raw(start)[0], Context(context))
                         ? 1
                         : 0;
        });
      },
      [](void* self, std::int32_t is_excused) noexcept {
        as<RestingContacts>(self).excuse_padding(is_excused != 0);
      }};

  struct Proxy final : RestingContacts, Remote<vernier_resting_contacts> {
    using Remote::Remote;
    bool excuse(StateView state, bool is_start, Context context) override {
      std::int32_t has_any = 0;
      raise(table_->excuse(self_, context.raw(), {state.data(), 1, state.size()}, is_start ? 1 : 0,
                           &has_any));
      return has_any != 0;
    }
    bool excuse_overlap(StateView start, Context context) override {
      std::int32_t has_any = 0;
      if (VERNIER_HAS(table_, vernier_resting_contacts, excuse_overlap) &&
          table_->excuse_overlap != nullptr)
        raise(table_->excuse_overlap(self_, context.raw(), {start.data(), 1, start.size()},
                                     &has_any));
      return has_any != 0;
    }
    void excuse_padding(bool is_excused) override {
      if (VERNIER_HAS(table_, vernier_resting_contacts, excuse_padding) &&
          table_->excuse_padding != nullptr)
        table_->excuse_padding(self_, is_excused ? 1 : 0);
    }
    void forget() override { table_->forget(self_); }
  };
};

}  // namespace detail
}  // namespace vernier
