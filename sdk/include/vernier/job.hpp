// A JobPlanner chooses how each step of a job ends. The contracts are in abi/job.h.
#pragma once

#include <vernier/abi/job.h>

#include <functional>
#include <vernier/motion.hpp>

namespace vernier {

enum class StepKind : std::int32_t {
  free = VERNIER_STEP_FREE,
  led = VERNIER_STEP_LED,
  still = VERNIER_STEP_STILL,
};

struct StepStart {
  std::size_t step = 0;
  std::size_t scene = 0;
  StateView state{};
};

struct StepView {
  MotionRequest request;
  Object robot;
  MotionLimits limits;
  double time_limit = unbounded;
};

struct LegRequest {
  static constexpr std::size_t any_goal = SIZE_MAX;

  StepStart start;
  std::size_t goal = any_goal;
  StateView end{};
  double time_limit = unbounded;
};

/// A Leg is one way to do one step. Unless its status is `ok`, the other members are not set.
struct Leg {
  Status status = Status::ok;
  std::size_t number = 0;
  Path path{};
  double cost = 0;
};

/// The members that take a context throw Error if the job cannot go on.
class Job {
 public:
  virtual ~Job() = default;
  virtual std::size_t step_count() const = 0;
  virtual StepKind step_kind(std::size_t step) const = 0;
  virtual std::size_t scene_after(const StepStart& start, Context context) = 0;
  virtual void inspect(const StepStart& start, const std::function<void(const StepView&)>& look,
                       Context context) = 0;
  virtual Leg plan(const LegRequest& request, Context context) = 0;
};

class JobPlanner {
 public:
  virtual ~JobPlanner() = default;
  /// Returns the number of a leg for each step, or nullopt if the job cannot be done.
  virtual std::optional<std::vector<std::size_t>> plan_job(Job& job, StateView start,
                                                           Context context) = 0;
};

namespace detail {

inline vernier_states one_state(StateView state) {
  return {state.data(), state.empty() ? 0U : 1U, state.size()};
}

inline vernier_step_start to_raw(const StepStart& start) {
  return {start.step, start.scene, one_state(start.state)};
}

inline StepStart from_raw(const vernier_step_start& raw) {
  return {raw.step, raw.scene, from_raw(raw.state)[0]};
}

template <class Lazy>
struct Bridge<Job, Lazy> {
  static constexpr const char* id = VERNIER_JOB_ID;
  static constexpr vernier_job table{
      sizeof(vernier_job),
      [](void* self) noexcept { return as<Job>(self).step_count(); },
      [](void* self, std::size_t step) noexcept {
        return static_cast<std::int32_t>(as<Job>(self).step_kind(step));
      },
      [](void* self, const vernier_context* context, const vernier_step_start* start,
         std::size_t* scene) noexcept {
        return guarded(context, [&] {
          *scene = as<Job>(self).scene_after(from_raw(*start), Context(context));
        });
      },
      [](void* self, const vernier_context* context, const vernier_step_start* start, void* looker,
         vernier_status (*look)(void*, const vernier_step_view*)) noexcept {
        const auto show = [&](const StepView& view) {
          const vernier_motion_limits limits = to_raw(view.limits);
          raise(with_raw(view.request, [&](const vernier_motion_request* request) {
            const vernier_step_view raw{sizeof raw, request, view.robot.raw(), &limits,
                                        view.time_limit};
            return look(looker, &raw);
          }));
        };
        return guarded(context,
                       [&] { as<Job>(self).inspect(from_raw(*start), show, Context(context)); });
      },
      [](void* self, const vernier_context* context, const vernier_leg_request* raw,
         const vernier_leg_sink* sink) noexcept {
        return guarded(context, [&] {
          const StateView end = raw->end.count > 0 ? from_raw(raw->end)[0] : StateView();
          const Leg leg = as<Job>(self).plan(
              {from_raw(raw->start), raw->goal, end, raw->time_limit}, Context(context));
          if (leg.status != Status::ok)
            return sink->failure(sink->self, static_cast<vernier_status>(leg.status));
          const vernier_path path = to_raw(leg.path);
          sink->leg(sink->self, leg.number, &path, leg.cost);
        });
      }};

  struct Proxy final : Job, Remote<vernier_job> {
    using Remote::Remote;
    std::size_t step_count() const override { return table_->step_count(self_); }
    StepKind step_kind(std::size_t step) const override {
      return static_cast<StepKind>(table_->step_kind(self_, step));
    }

    std::size_t scene_after(const StepStart& start, Context context) override {
      const vernier_step_start raw = to_raw(start);
      std::size_t scene = 0;
      raise(table_->scene_after(self_, context.raw(), &raw, &scene));
      return scene;
    }

    void inspect(const StepStart& start, const std::function<void(const StepView&)>& look,
                 Context context) override {
      const vernier_step_start raw = to_raw(start);
      auto looker = [&](const vernier_step_view* view) {
        return guarded(context.raw(), [&] {
          look({from_raw(*view->request), Object(view->robot), from_raw(*view->limits),
                view->time_limit});
        });
      };
      raise(table_->inspect(self_, context.raw(), &raw, &looker,
                            [](void* self, const vernier_step_view* view) noexcept {
                              return as<decltype(looker)>(self)(view);
                            }));
    }

    Leg plan(const LegRequest& request, Context context) override {
      const vernier_leg_request raw{sizeof raw, to_raw(request.start), request.goal,
                                    one_state(request.end), request.time_limit};
      Leg leg;
      const vernier_leg_sink sink{
          sizeof sink, &leg,
          [](void* self, std::size_t number, const vernier_path* path, double cost) noexcept {
            as<Leg>(self) = {Status::ok, number, from_raw(*path), cost};
          },
          [](void* self, vernier_status reason) noexcept {
            as<Leg>(self).status = static_cast<Status>(reason);
          }};
      raise(table_->plan(self_, context.raw(), &raw, &sink));
      return leg;
    }
  };
};

template <class Lazy>
struct Bridge<JobPlanner, Lazy> {
  static constexpr const char* id = VERNIER_JOB_PLANNER_ID;
  static constexpr const char* kind = "job";
  static constexpr vernier_job_planner table{
      sizeof(vernier_job_planner),
      [](void* self, const vernier_context* context, vernier_object job, vernier_states start,
         std::size_t* legs, std::size_t step_count) noexcept {
        return guarded(context, [&]() -> vernier_status {
          const auto chosen = as<JobPlanner>(self).plan_job(*Object(job).find<Job>(),
                                                            from_raw(start)[0], Context(context));
          if (!chosen) return not_found(context);
          if (chosen->size() != step_count)
            throw Error(Status::plugin_error, "it must choose one leg for each step");
          std::ranges::copy(*chosen, legs);
          return VERNIER_OK;
        });
      }};

  struct Proxy final : JobPlanner, Remote<vernier_job_planner> {
    using Remote::Remote;
    std::optional<std::vector<std::size_t>> plan_job(Job& job, StateView start,
                                                     Context context) override {
      const vernier_object lent{&job, [](void* self, const char* wanted) noexcept {
                                  return std::strcmp(wanted, VERNIER_JOB_ID) == 0
                                             ? lend(as<Job>(self))
                                             : vernier_interface{};
                                }};
      std::vector<std::size_t> legs(job.step_count());
      const vernier_status status =
          table_->plan(self_, context.raw(), lent, one_state(start), legs.data(), legs.size());
      return found(status) ? std::optional(std::move(legs)) : std::nullopt;
    }
  };
};

}  // namespace detail

}  // namespace vernier
