#include "run/best_path.hpp"

#include <fmt/format.h>

#include "run/final_check.hpp"

namespace vernier::host {

std::optional<Path> BestPath::run(const std::function<std::optional<Path>()>& plan,
                                  Context context) {
  CallContext* const call = CallContext::behind(context);
  if (call == nullptr) return plan();
  struct Listening {
    CallContext& call;
    ~Listening() { call.on_report = nullptr; }
  } const listening{*call};
  call->on_report = [this, call](States states) {
    const std::size_t count = states.count * states.dimension;
    consider({states.dimension, {states.values, states.values + count}}, *call);
  };

  std::optional<Path> answer;
  try {
    answer = plan();
  } catch (const Error& error) {
    // A team whose members all fail throws `no_path`.
    if (!best_ || (error.status() != Status::timeout && error.status() != Status::no_path)) throw;
  }
  if (!best_) return answer;
  call->take_message();
  if (!answer) return std::move(best_);
  // A trajectory is not judged by its cost, and a malformed answer is left for the final check.
  const bool is_comparable =
      answer->times.empty() && !check_form(*answer, {to_state(start_), to_state(start_)}, space_,
                                           /*may_stop_short=*/true);
  return is_comparable && cost_of(*answer) > best_cost_ ? std::move(best_) : std::move(answer);
}

void BestPath::consider(Path path, CallContext& call) {
  const double time_s = call.elapsed();
  const std::scoped_lock lock(mutex_);
  // A path that comes at the deadline still deserves a verdict.
  CallContext untimed(quiet_hooks());
  std::optional<std::string> fault;
  try {
    fault = check_form(path, {to_state(start_), goal_of_(path, untimed.context())}, space_);
    // A planner may give parts of its query to the planners in its slots.
    if (fault && planner_.has_inner_planners()) return;
    if (!fault && best_ && cost_of(path) >= best_cost_) return;
    if (!fault) fault = fault_in(path, untimed.context());
  } catch (const Error& error) {
    fault = "could not be checked: " + untimed.cause(error);
  }
  if (fault) {
    call.context().count("rejected_reports", 1);
    if (std::exchange(has_warned_, true)) return;
    return call.context().warn(
        fmt::format("a path that {} reported is dropped, since it {}", planner_.title(), *fault));
  }
  best_cost_ = cost_of(path);
  best_ = std::move(path);
  // Once a job has been told to stop, each of its later steps takes its first path.
  call.recall_stops();
  if (call.reports.empty() || best_cost_ < call.reports.back().cost)
    call.reports.push_back({time_s, best_cost_});
}

std::optional<std::string> BestPath::fault_in(const Path& path, Context context) const {
  const auto steering = find_steering(dependencies_.robot);
  if (auto fault = check_steering(path, steering.get())) return fault;
  return check_free(path, dependencies_.checker, context);
}

double BestPath::cost_of(const Path& path) const {
  return dependencies_.costs != nullptr ? dependencies_.costs->cost_of(path) : space_.length(path);
}

}  // namespace vernier::host
