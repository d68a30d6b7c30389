// Motions, which make the path of one step. The contracts are in abi/motion.h.
#pragma once

#include <vernier/abi/motion.h>

#include <vernier/goal_set.hpp>
#include <vernier/link_constraint.hpp>
#include <vernier/rate_limits.hpp>
#include <vernier/setup.hpp>

namespace vernier {

/// A goal has either a state or poses.
struct MotionGoal {
  State state{};
  std::vector<PoseRegion> poses{};
  bool takes_any_heading = false;
};

/// Straight lines that a link follows. `shape` gives only the link, point, axis and tolerance.
struct Track {
  PoseRegion shape;
  std::vector<Transform> poses;
};

struct Through {
  Track track;
  bool approaches = false;
  std::size_t most_breaks = 0;
};

struct MotionRequest {
  State start;
  std::vector<MotionGoal> goals{};
  std::vector<PoseRegion> kept{};
  double tolerance = 0;
  std::size_t tool = 0;
  /// It offers Checker, GoalChecker, Planner, GoalSetPlanner and IkSolver, until the call ends.
  Object host{};
  std::optional<Through> through{};
  std::optional<PoseRegion> via{};
  double yaw_tolerance = 0;
};

struct MotionPart {
  std::size_t end = 0;
  double progress = 0;
  std::vector<Track> tracks{};
};

struct MotionResult {
  Path path;
  std::size_t goal_index = 0;
  /// A path has tracks or parts, and not both.
  std::vector<Track> tracks{};
  std::vector<MotionPart> parts{};
};

struct MotionLimits {
  bool is_planar = false;
  /// These are each joint's velocity, acceleration and jerk.
  std::array<State, 3> most{};
  std::vector<std::size_t> links{};
  double link_speed = unbounded;
  TimingRules rules{};

  /// Returns the greatest share of a limit that some rates use. `order` is 1 for velocities, 2 for
  /// accelerations and 3 for jerks.
  double share_of(int order, StateView rates, const Space& space) const {
    const State& limits = most[order - 1];
    double share = 0;
    if (is_planar) {
      share = std::hypot(space.joints[0].weight * rates[0], space.joints[1].weight * rates[1]) /
              limits[0];
    }
    for (std::size_t j = is_planar ? 2 : 0; j < rates.size(); ++j)
      share = std::max(share, std::abs(rates[j]) / limits[j]);
    return share;
  }
};

class MotionGenerator {
 public:
  virtual ~MotionGenerator() = default;
  /// Returns nullopt if there is no path, or if the context has stopped.
  virtual std::optional<MotionResult> generate(const MotionRequest& request, Context context) = 0;
};

class GoalSampler {
 public:
  virtual ~GoalSampler() = default;
  virtual Path sample(const MotionRequest& request, std::size_t most, Context context) = 0;
};

class GoalChecker {
 public:
  virtual ~GoalChecker() = default;
  virtual void allow_contacts(StateView goal, bool only, Context context) = 0;
  /// Returns an empty string for a state that can be a goal.
  virtual std::string why_invalid(StateView goal, Context context) = 0;
};

namespace detail {

static_assert(sizeof(PoseRegion) == sizeof(vernier_pose_region));

/// Copies an array whose items are laid out as those of the other side of the boundary.
template <class To, class From>
std::vector<To> bit_copies(const From* items, std::size_t count) {
  std::vector<To> copies;
  copies.reserve(count);
  for (const From& item : std::span(items, count)) copies.push_back(std::bit_cast<To>(item));
  return copies;
}

inline MotionRequest from_raw(const vernier_motion_request& raw) {
  MotionRequest request{{raw.start, raw.start + raw.dimension},
                        {},
                        bit_copies<PoseRegion>(raw.kept, raw.kept_count),
                        raw.tolerance,
                        raw.tool,
                        Object(raw.host)};
  for (const vernier_motion_goal* goal : std::span(raw.goals, raw.goal_count)) {
    request.goals.push_back(
        {goal->state != nullptr ? State(goal->state, goal->state + raw.dimension) : State(),
         bit_copies<PoseRegion>(goal->poses, goal->pose_count), goal->takes_any_heading != 0});
  }
  if (const vernier_through* through = raw.through) {
    request.through = {{std::bit_cast<PoseRegion>(through->shape),
                        bit_copies<Transform>(through->poses, through->count)},
                       through->approaches != 0,
                       through->most_breaks};
  }
  request.yaw_tolerance = raw.yaw_tolerance;
  if (raw.via != nullptr) request.via = std::bit_cast<PoseRegion>(*raw.via);
  return request;
}

inline vernier_motion_limits to_raw(const MotionLimits& limits) {
  const auto& [is_planar, most, links, link_speed, rules] = limits;
  return {sizeof(vernier_motion_limits),
          is_planar ? 1U : 0U,
          most[0].size(),
          {most[0].data(), most[1].data(), most[2].data()},
          links.data(),
          links.size(),
          link_speed,
          std::bit_cast<vernier_timing_rules>(rules)};
}

inline MotionLimits from_raw(const vernier_motion_limits& raw) {
  const auto row = [&](std::size_t i) { return State(raw.most[i], raw.most[i] + raw.dimension); };
  return {raw.is_planar != 0,
          {row(0), row(1), row(2)},
          {raw.links, raw.links + raw.link_count},
          raw.link_speed,
          std::bit_cast<TimingRules>(raw.rules)};
}

/// Calls `use` with the request in its C form.
template <class Use>
vernier_status with_raw(const MotionRequest& request, Use use) {
  const auto regions = [](const std::vector<PoseRegion>& all) {
    return reinterpret_cast<const vernier_pose_region*>(all.data());
  };
  std::vector<vernier_motion_goal> goals(request.goals.size());
  std::vector<const vernier_motion_goal*> pointers(goals.size());
  for (std::size_t i = 0; i < goals.size(); ++i) {
    const auto& [state, poses, takes_any_heading] = request.goals[i];
    goals[i] = {sizeof goals[i], takes_any_heading ? 1U : 0U,
                state.empty() ? nullptr : state.data(), regions(poses), poses.size()};
    pointers[i] = &goals[i];
  }
  vernier_through through{};
  if (request.through) {
    const auto& [track, approaches, most_breaks] = *request.through;
    through = {sizeof through,
               approaches ? 1U : 0U,
               std::bit_cast<vernier_pose_region>(track.shape),
               reinterpret_cast<const vernier_transform*>(track.poses.data()),
               track.poses.size(),
               most_breaks};
  }
  const vernier_motion_request raw{
      sizeof raw,
      request.start.size(),
      request.start.data(),
      pointers.data(),
      pointers.size(),
      regions(request.kept),
      request.kept.size(),
      request.tolerance,
      request.tool,
      request.host.raw(),
      request.through ? &through : nullptr,
      request.via ? reinterpret_cast<const vernier_pose_region*>(&*request.via) : nullptr,
      request.yaw_tolerance};
  return use(&raw);
}

template <class Lazy>
struct Bridge<MotionGenerator, Lazy> {
  static constexpr const char* id = VERNIER_MOTION_GENERATOR_ID;
  static constexpr const char* kind = "motion";
  static constexpr vernier_motion_generator table{
      sizeof(vernier_motion_generator),
      [](void* self, const vernier_context* context, const vernier_motion_request* request,
         const vernier_motion_sink* sink) noexcept {
        return guarded(context, [&]() -> vernier_status {
          const auto made =
              as<MotionGenerator>(self).generate(from_raw(*request), Context(context));
          if (!made) return not_found(context);
          const vernier_path path = to_raw(made->path);
          sink->path(sink->self, &path, made->goal_index);
          const auto put = [&](const std::vector<Track>& tracks) {
            for (const auto& [shape, poses] : tracks) {
              sink->track(sink->self, reinterpret_cast<const vernier_pose_region*>(&shape),
                          reinterpret_cast<const vernier_transform*>(poses.data()), poses.size());
            }
          };
          for (const MotionPart& part : made->parts) {
            put(part.tracks);
            sink->part(sink->self, part.end, part.progress);
          }
          put(made->tracks);
          return VERNIER_OK;
        });
      }};

  struct Proxy final : MotionGenerator, Remote<vernier_motion_generator> {
    using Remote::Remote;
    std::optional<MotionResult> generate(const MotionRequest& request, Context context) override {
      MotionResult made;
      const vernier_motion_sink sink{
          sizeof sink, &made,
          [](void* self, const vernier_path* path, std::size_t goal) noexcept {
            as<MotionResult>(self).path = from_raw(*path);
            as<MotionResult>(self).goal_index = goal;
          },
          [](void* self, const vernier_pose_region* shape, const vernier_transform* poses,
             std::size_t count) noexcept {
            as<MotionResult>(self).tracks.push_back(
                {std::bit_cast<PoseRegion>(*shape), bit_copies<Transform>(poses, count)});
          },
          [](void* self, std::size_t end, double progress) noexcept {
            auto& result = as<MotionResult>(self);
            result.parts.push_back({end, progress, std::exchange(result.tracks, {})});
          }};
      const vernier_status status = with_raw(
          request, [&](auto* raw) { return table_->generate(self_, context.raw(), raw, &sink); });
      return found(status) ? std::optional(std::move(made)) : std::nullopt;
    }
  };
};

template <class Lazy>
struct Bridge<GoalSampler, Lazy> {
  static constexpr const char* id = VERNIER_GOAL_SAMPLER_ID;
  static constexpr const char* kind = "motion";
  static constexpr vernier_goal_sampler table{
      sizeof(vernier_goal_sampler),
      [](void* self, const vernier_context* context, const vernier_motion_request* request,
         std::size_t most, const vernier_path_sink* sink) noexcept {
        return guarded(context, [&] {
          put_path(sink, as<GoalSampler>(self).sample(from_raw(*request), most, Context(context)));
        });
      }};

  struct Proxy final : GoalSampler, Remote<vernier_goal_sampler> {
    using Remote::Remote;
    Path sample(const MotionRequest& request, std::size_t most, Context context) override {
      Path states;
      const vernier_path_sink sink = path_sink(states);
      raise(with_raw(request, [&](auto* raw) {
        return table_->sample(self_, context.raw(), raw, most, &sink);
      }));
      return states;
    }
  };
};

template <class Lazy>
struct Bridge<GoalChecker, Lazy> {
  static constexpr const char* id = VERNIER_GOAL_CHECKER_ID;
  static constexpr vernier_goal_checker table{
      sizeof(vernier_goal_checker),
      [](void* self, const vernier_context* context, vernier_states goal,
         std::int32_t only) noexcept {
        return guarded(context, [&] {
          as<GoalChecker>(self).allow_contacts(from_raw(goal)[0], only != 0, Context(context));
        });
      },
      [](void* self, const vernier_context* context, vernier_states goal,
         const vernier_text_sink* sink) noexcept {
        return guarded(context, [&] {
          const std::string text =
              as<GoalChecker>(self).why_invalid(from_raw(goal)[0], Context(context));
          sink->put(sink->self, text.data(), text.size());
        });
      }};

  struct Proxy final : GoalChecker, Remote<vernier_goal_checker> {
    using Remote::Remote;
    void allow_contacts(StateView goal, bool only, Context context) override {
      raise(table_->allow_contacts(self_, context.raw(), {goal.data(), 1, goal.size()},
                                   only ? 1 : 0));
    }
    std::string why_invalid(StateView goal, Context context) override {
      std::string reason;
      const vernier_text_sink sink = text_sink(reason);
      raise(table_->why_invalid(self_, context.raw(), {goal.data(), 1, goal.size()}, &sink));
      return reason;
    }
  };
};

}  // namespace detail
}  // namespace vernier
