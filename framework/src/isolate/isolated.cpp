#include "isolate/isolated.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "isolate/wire.hpp"

namespace vernier::host {

Isolated::Isolated(Mode mode, Settings settings, Hooks hooks)
    : mode_(mode),
      settings_(std::move(settings)),
      hooks_(std::move(hooks)),
      changes_(nullptr, std::fclose) {
  const Setting planner = settings_.root().entry("planner");
  blank_.planner = planner.is_table() ? planner.entry("plugin").text : planner.text;
}

Isolated::~Isolated() = default;

template <class Apply>
void Isolated::replay_changes(Apply apply) const {
  Change change;
  for (off_t at = 0;
       changes_ && pread(fileno(changes_.get()), &change, sizeof change, at) == sizeof change;
       at += sizeof change) {
    try {
      apply(std::vector{change});
    } catch (const Error& error) {
      if (error.status() != Status::invalid_query) throw;  // A map that takes none had none.
    }
  }
}

void Isolated::serve(Line& line) const {
  Hooks hooks = hooks_;
  // A drive has a time limit for each step, and reports progress at each.
  hooks.progress = [&](double) {
    if (mode_ == Mode::drive) line.beat();
  };
  std::unique_ptr<Runner> runner;
  Result greeting;
  try {
    runner = make_runner(mode_, settings_, hooks);
    replay_changes([&](const std::vector<Change>& changes) { runner->change(changes); });
    greeting = runner->blank_result();
  } catch (const Error& error) {
    greeting.status = error.status();
    greeting.message = error.what();
  }
  line.send(wire::pack(greeting, runner ? runner->time_limit() : 0.0));
  if (!greeting.solved()) return;
  while (const auto request = line.receive()) {
    const auto [query, seed] = wire::unpack<Query, std::optional<std::uint64_t>>(*request);
    Result result = runner->run(query, seed);
    line.send(wire::pack(std::move(result), runner->trace()));
  }
}

void Isolated::launch() {
  if (worker_) return;
  worker_ = std::make_unique<Worker>([this](Line& line) { serve(line); });
  ready_ = false;
  beats_ = 0;
  silence_ = {};
}

void Isolated::accept_greeting(const std::string& message) {
  const auto [greeting, time_limit] = wire::unpack<Result, double>(message);
  if (!greeting.solved()) {
    worker_.reset();
    throw Error(greeting.status, greeting.message);
  }
  blank_ = greeting;
  time_limit_ = time_limit;
  ready_ = true;
  silence_ = query_clock_ = {};
}

Error Isolated::lose_worker(Status status, const std::string& what_happened) {
  worker_->stop();
  const std::string planner = "planner '" + blank_.planner + "'";
  std::string culprit = worker_->culprit();
  if (culprit.empty()) culprit = planner;
  if (culprit != planner) culprit += ", beside " + planner + ",";
  const std::string when = ready_ ? "" : " during setup";
  worker_.reset();
  return {status, culprit + " " + what_happened + when};
}

std::optional<std::string> Isolated::listen(double seconds) {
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
  if (std::exchange(beats_, worker_->beats()) != beats_) silence_ = {};
  // The grace is for the stages and the final check.
  if (silence_.seconds() >
      (ready_ ? time_limit_ + std::max(1.0, time_limit_ / 4) : setup_allowance)) {
    throw lose_worker(Status::timeout,
                      fmt::format("did not stop at its time limit of {} s, and was killed",
                                  ready_ ? time_limit_ : setup_allowance));
  }
  return std::nullopt;
}

void Isolated::start() {
  launch();
  while (!ready_) {
    if (const auto message = listen(1)) accept_greeting(*message);
  }
}

void Isolated::submit(const Query& query, std::optional<std::uint64_t> seed) {
  launch();
  trace_ = {};
  last_query_ = query;
  pending_request_ = wire::pack(query, seed);
  silence_ = query_clock_ = {};
  if (ready_) worker_->send(pending_request_);
}

std::optional<Result> Isolated::collect(double seconds) {
  Result result;
  try {
    const auto message = listen(seconds);
    if (!message) return std::nullopt;
    if (!ready_) {
      accept_greeting(*message);
      worker_->send(pending_request_);
      return std::nullopt;
    }
    std::tie(result, trace_) = wire::unpack<Result, Trace>(*message);
  } catch (const Error& error) {
    result = blank_;
    result.status = error.status() == Status::bad_input ? Status::invalid_query : error.status();
    result.message = error.what();
    result.time_s = query_clock_.seconds();
  }
  // Changes last even when their query was lost with the worker.
  if (!last_query_.changes.empty()) keep_changes();
  return result;
}

void Isolated::keep_changes() {
  if (!std::all_of(last_query_.changes.begin(), last_query_.changes.end(), is_valid)) return;
  if (!changes_) changes_.reset(std::tmpfile());
  const std::size_t count = last_query_.changes.size();
  if (!changes_ ||
      std::fwrite(last_query_.changes.data(), sizeof(Change), count, changes_.get()) != count ||
      std::fflush(changes_.get()) != 0) {
    throw InputError("cannot keep the map's changes in a temporary file; is the disk full?");
  }
}

Result Isolated::run(const Query& query, std::optional<std::uint64_t> seed) {
  submit(query, seed);
  for (;;) {
    if (auto result = collect(1)) return std::move(*result);
  }
}

const Environment& Isolated::environment() {
  if (!local_) {
    local_ = std::make_unique<LoadedWorld>(settings_);
    replay_changes(
        [&](const std::vector<Change>& changes) { local_->world.change(changes, local_->call); });
  }
  try {
    local_->world.arrange(last_query_, local_->call);
  } catch (const Error& error) {
    // The worker has refused the same query, and said why.
    if (error.status() != Status::invalid_query && error.status() != Status::bad_input) throw;
  }
  return local_->world.environment();
}

}  // namespace vernier::host
