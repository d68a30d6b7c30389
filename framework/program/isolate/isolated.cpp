#include "isolate/isolated.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "isolate/wire.hpp"
#include "query/change_table.hpp"
#include "query/serialisation.hpp"

namespace vernier::host {
namespace {

/// Runs a query, and packs the result as JSON, the trace, and whether its changes were made.
std::string answer_message(std::string_view message, LocalRunner& runner, LostObjects& lost,
                           const IsolatedRunner::Measure& measure) {
  const auto [json, seed] = wire::unpack<std::string, std::optional<std::uint64_t>>(message);
  Query query;
  const auto refusal = [&](const std::string& cause, bool has_made_changes) {
    Result result = runner.blank_result();
    result.status = Status::invalid_query;
    result.message = cause;
    return wire::pack(to_json(result), Trace(), has_made_changes);
  };
  try {
    query = query_from_json(json, Limits::none());
  } catch (const InputError& error) {
    // JSON cannot carry a number that is not finite, which would have been refused anyway.
    return refusal(error.what(), false);
  }
  const Result result = measure ? measure(runner, query, seed) : runner.run(query, seed);
  if (runner.has_made_changes()) {
    for (const SceneChange& change : query.scene_changes) lost.note(change);
    for (const Query& step : query.steps) {
      for (const SceneChange& change : step.scene_changes) lost.note(change);
    }
  }
  if (const auto cause = lost.message()) return refusal(*cause, runner.has_made_changes());
  return wire::pack(to_json(result), runner.trace(), runner.has_made_changes());
}

/// Returns the longest time limit that a query or any of its steps has.
double longest_time_limit(const Query& query, double configured) {
  const auto set = query.set.find("planner.time_limit");
  const double* const given = set != query.set.end() ? std::get_if<double>(&set->second) : nullptr;
  const double own = given != nullptr && *given > 0 ? *given : configured;
  double longest = own;
  for (const Query& step : query.steps) longest = std::max(longest, longest_time_limit(step, own));
  return longest;
}

}  // namespace

IsolatedRunner::IsolatedRunner(Mode mode, CheckedConfig config, Hooks hooks, Measure measure)
    : mode_(mode),
      config_(std::move(config)),
      hooks_(std::move(hooks)),
      measure_(std::move(measure)) {
  const ConfigNode planner = config_.root().entry("planner");
  blank_.planner = planner.is_table() ? planner.entry("plugin").text : planner.text;
}

IsolatedRunner::~IsolatedRunner() = default;

void IsolatedRunner::serve(Channel& channel) const {
  Hooks hooks = hooks_;
  // A drive has a time limit for each step, and reports progress at each.
  hooks.progress = [&](double) {
    if (mode_ == Mode::drive) channel.beat();
  };
  hooks.preparing = [&](bool is_preparing) { channel.beat(is_preparing); };
  std::unique_ptr<LocalRunner> runner;
  Result greeting;
  std::string caution;
  std::vector<std::string> versions;
  LostObjects lost;
  try {
    runner = make_runner(mode_, config_, hooks);
    std::streamoff position = 0;
    lost = journal_.replay([&](const Query& query) { runner->change(query); }, position);
    caution = runner->caution();
    greeting = runner->blank_result();
    for (const PluginVersion& each : runner->loader().files().plugins())
      versions.push_back(each.title + " " + each.version);
  } catch (const Error& error) {
    greeting.status = error.status();
    greeting.message = error.what();
  }
  channel.send(
      wire::pack(to_json(greeting), runner ? runner->time_limit() : 0.0, caution, versions));
  if (!greeting.solved()) return;
  while (const auto request = channel.receive())
    channel.send(answer_message(*request, *runner, lost, measure_));
}

void IsolatedRunner::launch() {
  if (worker_) return;
  worker_ = std::make_unique<Worker>([this](Channel& channel) { serve(channel); });
  ready_ = false;
  beats_ = 0;
  is_changing_scene_ = has_changed_scene_;
  silence_ = {};
}

void IsolatedRunner::accept_greeting(const std::string& message) {
  const auto [json, time_limit, caution, versions] =
      wire::unpack<std::string, double, std::string, std::vector<std::string>>(message);
  const Result greeting = result_from_json(json);
  if (!greeting.solved()) {
    worker_.reset();
    throw Error(greeting.status, greeting.message);
  }
  blank_ = greeting;
  time_limit_ = time_limit;
  caution_ = caution;
  plugin_versions_ = versions;
  ready_ = true;
  silence_ = query_clock_ = {};
}

Error IsolatedRunner::lose_worker(Status status, const std::string& what_happened) {
  worker_->stop();
  const std::string planner = "planner '" + blank_.planner + "'";
  std::string culprit = worker_->culprit();
  if (culprit.empty()) culprit = planner;
  if (culprit != planner) culprit += ", beside " + planner + ",";
  const std::string when = ready_ ? "" : " during setup";
  const std::string where = status == Status::cancelled ? "" : worker_->backtrace();
  worker_.reset();
  return {status, culprit + " " + what_happened + when + where};
}

std::optional<std::string> IsolatedRunner::listen(double seconds) {
  constexpr double setup_allowance = 600;
  if (auto message = worker_->receive(std::min(seconds, 0.1))) return message;
  if (hooks_.interrupt != nullptr && *hooks_.interrupt && !since_interrupt_) {
    worker_->interrupt();
    since_interrupt_.emplace();
  }
  if (since_interrupt_ && (since_interrupt_->seconds() > 1 || worker_->has_ended())) {
    throw lose_worker(Status::cancelled, "was stopped");
  }
  if (worker_->has_ended()) throw lose_worker(Status::plugin_error, worker_->fate());
  if (const unsigned beats = worker_->beats(); std::exchange(beats_, beats) != beats) {
    silence_ = {};
    is_changing_scene_ = worker_->is_preparing();
  }
  // The time limit leaves out changes to a scene. The grace is for the stages and the final check.
  const bool is_planning = ready_ && !is_changing_scene_;
  if (silence_.seconds() < 1) return std::nullopt;
  const double time_limit = longest_time_limit(last_query_, time_limit_);
  if (silence_.seconds() >
      (is_planning ? time_limit + std::max(1.0, time_limit / 4) : setup_allowance)) {
    throw lose_worker(Status::timeout,
                      fmt::format("did not stop at its time limit of {} s, and was killed",
                                  is_planning ? time_limit : setup_allowance));
  }
  return std::nullopt;
}

void IsolatedRunner::start() {
  launch();
  while (!ready_) {
    if (const auto message = listen(1)) accept_greeting(*message);
  }
}

void IsolatedRunner::submit(const Query& query, std::optional<std::uint64_t> seed) {
  launch();
  trace_ = {};
  last_query_ = query;
  last_stamps_ = ChangeJournal::stamps_of(query);
  pending_request_ = wire::pack(to_json(query), seed);
  silence_ = query_clock_ = {};
  beats_ = worker_->beats();
  step_stamps_.clear();
  for (const Query& step : query.steps) step_stamps_.push_back(ChangeJournal::stamps_of(step));
  last_job_.reset();
  // Settings may need a new checker, which takes as long to make.
  if (!query.scene_changes.empty() || !query.set.empty() || !query.steps.empty())
    is_changing_scene_ = has_changed_scene_ = true;
  if (ready_) worker_->send(pending_request_);
}

std::optional<Result> IsolatedRunner::collect(double seconds) {
  Result result;
  // This stays empty if the worker is lost before it answers.
  std::optional<bool> has_made_changes;
  try {
    const auto message = listen(seconds);
    if (!message) return std::nullopt;
    if (!ready_) {
      accept_greeting(*message);
      worker_->send(pending_request_);
      return std::nullopt;
    }
    std::string json;
    std::tie(json, trace_, has_made_changes) = wire::unpack<std::string, Trace, bool>(*message);
    result = result_from_json(json);
    // The answer may have come before the beat was noticed.
    is_changing_scene_ = is_changing_scene_ && worker_->beats() == beats_;
  } catch (const Error& error) {
    result = blank_;
    result.status = error.status() == Status::bad_input ? Status::invalid_query : error.status();
    result.message = error.what();
    result.time_s = query_clock_.seconds();
  }
  result.id = last_query_.id;
  // Changes last even when their query was lost with the worker, unless it was a job.
  has_made_changes_ = has_made_changes.value_or(last_query_.steps.empty());
  if (has_changes(last_query_) && has_made_changes_)
    journal_.add(last_query_, last_stamps_, has_made_changes.has_value());
  if (!last_query_.steps.empty() && result.solved()) note_job(result);
  return result;
}

void IsolatedRunner::note_job(const Result& result) {
  last_job_ = {steps_as_done(last_query_, result), journal_.end()};
  for (std::size_t i = 0; i < last_job_->steps.size(); ++i) {
    if (has_changes(last_job_->steps[i])) journal_.add(last_job_->steps[i], step_stamps_[i], true);
  }
}

void IsolatedRunner::visit_steps(const Query& /*job*/, const Result& /*result*/,
                                 const StepVisitor& visit) {
  world();
  const SolvedJob& job = last_job_.value();
  replay_steps(job.steps, local_->world, job.roll_back, visit);
}

Result IsolatedRunner::run(const Query& query, std::optional<std::uint64_t> seed) {
  submit(query, seed);
  for (;;) {
    if (auto result = collect(1)) return std::move(*result);
  }
}

const World& IsolatedRunner::world() {
  if (!local_) local_ = std::make_unique<StandaloneWorld>(config_);
  const auto change = [&](const Query& query) { local_->world.change(query, local_->call); };
  if (last_job_ && !last_job_->roll_back) {
    journal_.replay(change, local_position_, last_job_->position);
    last_job_->roll_back = local_->world.checkpoint(last_job_->steps, local_->call);
  }
  journal_.replay(change, local_position_);
  try {
    local_variant_.reset();
    local_variant_ = local_->world.variant_for(last_query_, local_->call);
  } catch (const Error& error) {
    // The worker has refused the same query, and said why.
    if (error.status() != Status::invalid_query && error.status() != Status::bad_input) throw;
  }
  return local_variant_ ? *local_variant_ : local_->world;
}

}  // namespace vernier::host
