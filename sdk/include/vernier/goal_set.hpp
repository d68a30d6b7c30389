// A GoalSetPlanner plans to any one of several goals. The contracts are in abi/goal_set.h.
#pragma once

#include <vernier/abi/goal_set.h>

#include <vernier/planner.hpp>

namespace vernier {

/// A GoalSet is a list of goal states that may grow. Several threads may call it at once.
class GoalSet {
 public:
  virtual ~GoalSet() = default;
  /// Returns the goals from index `first` on, as the states of a path. If there are none yet, it
  /// makes one short attempt to find more. Throws Error if that attempt fails or is stopped.
  virtual Path draw(std::size_t first, Context context) = 0;
  /// Returns true if there will never be more than `count` goals. It must not throw.
  virtual bool ends_at(std::size_t count) const = 0;
};

/// A class that derives from GoalSetPlanner must also be a Planner.
class GoalSetPlanner {
 public:
  virtual ~GoalSetPlanner() = default;
  /// Return false to get the goals one at a time instead. It must not throw.
  virtual bool takes_goal_sets() const { return true; }
  /// Works like Planner::plan, but the path may end at any one of the goals.
  virtual std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) = 0;
};

namespace detail {

inline vernier_goal_set to_raw(GoalSet& goals) {
  return {sizeof(vernier_goal_set), &goals,
          [](void* self, const vernier_context* context, std::size_t first,
             const vernier_path_sink* sink) noexcept {
            return guarded(
                context, [&] { put_path(sink, as<GoalSet>(self).draw(first, Context(context))); });
          },
          [](void* self, std::size_t count) noexcept -> std::int32_t {
            return as<GoalSet>(self).ends_at(count) ? 1 : 0;
          }};
}

class GoalSetProxy final : public GoalSet {
 public:
  explicit GoalSetProxy(const vernier_goal_set* raw) : raw_(raw) {}

  Path draw(std::size_t first, Context context) override {
    Path goals;
    const vernier_path_sink sink = path_sink(goals);
    raise(raw_->draw(raw_->self, context.raw(), first, &sink));
    return goals;
  }
  bool ends_at(std::size_t count) const override { return raw_->ends_at(raw_->self, count) != 0; }

 private:
  const vernier_goal_set* raw_;
};

template <class Lazy>
struct Bridge<GoalSetPlanner, Lazy> {
  static constexpr const char* id = VERNIER_GOAL_SET_PLANNER_ID;
  static constexpr const char* kind = "planner";
  static constexpr vernier_goal_set_planner table{
      sizeof(vernier_goal_set_planner),
      [](void* self) noexcept -> std::int32_t {
        return as<GoalSetPlanner>(self).takes_goal_sets() ? 1 : 0;
      },
      [](void* self, const vernier_context* context, vernier_states start,
         const vernier_goal_set* raw, const vernier_path_sink* sink) noexcept {
        return guarded(context, [&]() -> vernier_status {
          GoalSetProxy goals(raw);
          const auto path =
              as<GoalSetPlanner>(self).plan_to_any(from_raw(start)[0], goals, Context(context));
          if (!path) return not_found(context);
          put_path(sink, *path);
          return VERNIER_OK;
        });
      }};

  struct Proxy final : GoalSetPlanner, Remote<vernier_goal_set_planner> {
    using Remote::Remote;
    bool takes_goal_sets() const override { return table_->takes_goal_sets(self_) != 0; }
    std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override {
      const vernier_goal_set raw = to_raw(goals);
      Path path;
      const vernier_path_sink sink = path_sink(path);
      if (!found(table_->plan(self_, context.raw(), {start.data(), 1, start.size()}, &raw, &sink)))
        return std::nullopt;
      return path;
    }
  };
};

}  // namespace detail
}  // namespace vernier
