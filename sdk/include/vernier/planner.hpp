// Planners make paths, and stages improve them. The contracts are in abi/planner.h.
#pragma once

#include <limits>
#include <optional>
#include <vernier/checker.hpp>

namespace vernier {

struct Query {
  StateView start;
  StateView goal;
  /// The path may stop short of the goal once it is this long.
  double horizon = std::numeric_limits<double>::infinity();
};

class Planner {
 public:
  virtual ~Planner() = default;
  /// Returns a path from the exact start to the exact goal, or nullopt if there is no path. If the
  /// context has stopped, the host reports nullopt as `timeout` or `cancelled`. A call to another
  /// plugin's planner throws Error for those two statuses, and for any other failure.
  virtual std::optional<Path> plan(const Query& query, Context context) = 0;
};

class Stage {
 public:
  virtual ~Stage() = default;
  /// Returns a path with the same start and goal. If the context stops, it returns the best path so
  /// far. Throws Error if the stage fails.
  virtual Path improve(const Path& path, Context context) = 0;
};

namespace detail {

inline vernier_path to_raw(const Path& path) {
  if (path.times.empty()) return {sizeof(vernier_path), to_raw(path.states()), {}, {}, {}};
  if (path.times.size() != path.size() || path.velocities.size() != path.values.size() ||
      path.accelerations.size() != path.values.size()) {
    throw Error(Status::plugin_error,
                "a trajectory needs a time, velocities and accelerations for each state");
  }
  return {sizeof(vernier_path), to_raw(path.states()), path.times.data(), path.velocities.data(),
          path.accelerations.data()};
}

inline Path from_raw(const vernier_path& raw) {
  const std::size_t count = raw.states.count * raw.states.dimension;
  Path path{raw.states.dimension, {raw.states.values, raw.states.values + count}};
  if (raw.times != nullptr && raw.velocities != nullptr && raw.accelerations != nullptr) {
    path.times.assign(raw.times, raw.times + raw.states.count);
    path.velocities.assign(raw.velocities, raw.velocities + count);
    path.accelerations.assign(raw.accelerations, raw.accelerations + count);
  }
  return path;
}

inline void put_path(const vernier_path_sink* sink, const Path& path) {
  const vernier_path raw = to_raw(path);
  sink->put(sink->self, &raw);
}

inline vernier_path_sink path_sink(Path& path) {
  return {&path,
          [](void* self, const vernier_path* raw) noexcept { as<Path>(self) = from_raw(*raw); }};
}

template <class Lazy>
struct Bridge<Planner, Lazy> {
  static constexpr const char* id = VERNIER_PLANNER_ID;
  static constexpr const char* kind = "planner";
  static constexpr vernier_planner table{
      sizeof(vernier_planner),
      [](void* self, const vernier_context* context, const vernier_query* raw,
         const vernier_path_sink* sink) noexcept {
        return guarded(context, [&]() -> vernier_status {
          const Query query{
              {raw->start, raw->dimension}, {raw->goal, raw->dimension}, raw->horizon};
          const auto path = as<Planner>(self).plan(query, Context(context));
          if (!path) return not_found(context);
          put_path(sink, *path);
          return VERNIER_OK;
        });
      }};

  struct Proxy final : Planner, Remote<vernier_planner> {
    using Remote::Remote;
    std::optional<Path> plan(const Query& query, Context context) override {
      const vernier_query raw{sizeof raw, query.start.size(), query.start.data(), query.goal.data(),
                              query.horizon};
      Path path;
      const vernier_path_sink sink = path_sink(path);
      if (!found(table_->plan(self_, context.raw(), &raw, &sink))) return std::nullopt;
      return path;
    }
  };
};

template <class Lazy>
struct Bridge<Stage, Lazy> {
  static constexpr const char* id = VERNIER_STAGE_ID;
  static constexpr const char* kind = "stage";
  static constexpr vernier_stage table{
      sizeof(vernier_stage), [](void* self, const vernier_context* context, const vernier_path* raw,
                                const vernier_path_sink* sink) noexcept {
        return guarded(context, [&] {
          put_path(sink, as<Stage>(self).improve(from_raw(*raw), Context(context)));
        });
      }};

  struct Proxy final : Stage, Remote<vernier_stage> {
    using Remote::Remote;
    Path improve(const Path& path, Context context) override {
      const vernier_path raw = to_raw(path);
      Path better;
      const vernier_path_sink sink = path_sink(better);
      raise(table_->improve(self_, context.raw(), &raw, &sink));
      return better;
    }
  };
};

}  // namespace detail
}  // namespace vernier
