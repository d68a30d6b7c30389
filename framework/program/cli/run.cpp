// The commands `plan` and `drive`.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "cli/commands.hpp"
#include "io/input.hpp"
#include "io/output_file.hpp"
#include "io/words.hpp"
#include "isolate/isolated.hpp"
#include "isolate/isolated_files.hpp"
#include "output/writer.hpp"
#include "query/source.hpp"
#include "record/record_writer.hpp"
#include "run/last_end.hpp"

namespace vernier::host {
namespace {

/// Returns a line for each of the first few stretches.
std::string describe_stretches(const Result& result) {
  constexpr std::size_t most_shown = 8;
  const std::vector<Stretch>& all = result.stretches;
  const std::vector<double>& times = result.path.times;
  std::string text;
  for (const auto& [kind, begin, end, speed] :
       std::span(all).first(std::min(all.size(), most_shown))) {
    text += times.empty()
                ? fmt::format("  {} from state {} to {}", kind, begin, end)
                : fmt::format("  {} from {:.2f} to {:.2f} s", kind, times[begin], times[end]);
    text += kind == "slow" ? fmt::format(", down to {:.3f} m/s\n", speed) : "\n";
  }
  if (all.size() > most_shown)
    text += fmt::format("  and {} more stretches, which --json lists\n", all.size() - most_shown);
  return text;
}

/// Words the results for people. A long batch shows only its failures and its totals.
class Summary {
 public:
  explicit Summary(std::optional<std::size_t> total)
      : is_single_(total == 1), is_long_(total.value_or(0) > most_listed) {}

  std::string add(const Query& query, const Result& result) {
    ++count_;
    ++statuses_[result.status];
    time_ += result.time_s;
    setup_ = std::max(setup_, result.setup_s);
    length_ += result.solved() ? result.length : 0;
    if (is_long_ && (result.solved() || count_ - statuses_[Status::ok] > most_listed)) return "";
    std::string goal = result.steps.empty() ? "" : fmt::format(", {} steps", result.steps.size());
    if (result.goal_index && query.goals.size() > 1)
      goal = fmt::format(", to goal {}", *result.goal_index);
    const std::string line =
        result.solved()
            ? fmt::format("solved by {} in {}: length {}, cost {}, {} waypoints{}\n",
                          result.planner, spell_seconds(result.time_s), spell_number(result.length),
                          spell_number(result.cost), result.path.size(), goal)
            : fmt::format("{}: {}\n", to_string(result.status), result.message);
    return is_single_ ? line + details(result) : fmt::format("{:>4}  {}", count_, line);
  }

  std::string totals() {
    if (is_single_) return "";
    const std::size_t solved = statuses_[Status::ok];
    std::string text = fmt::format("{} of {} solved", solved, count_);
    for (const auto& [status, count] : statuses_) {
      if (status != Status::ok) text += fmt::format(", {} {}", count, to_string(status));
    }
    if (solved > 0) text += "; mean length " + spell_number(length_ / static_cast<double>(solved));
    return text + fmt::format("; {} in all, after {} of setup\n", spell_seconds(time_),
                              spell_seconds(setup_));
  }

  std::size_t count() const { return count_; }
  bool has_solved() { return statuses_[Status::ok] > 0; }
  Exit exit_code() {
    if (statuses_.contains(Status::plugin_error)) return plugin_failed;
    return statuses_[Status::ok] == count_ ? all_solved : some_unsolved;
  }

 private:
  static constexpr std::size_t most_listed = 20;

  static std::string details(const Result& result) {
    std::string text;
    for (const StageResult& stage : result.stages) {
      text += fmt::format("  {}: length {} after {}\n", stage.name, spell_number(stage.length),
                          spell_seconds(stage.time_s));
    }
    if (const auto& tool = result.tool) {
      text += fmt::format("  '{}' ends at position [{:.4f}], quaternion [{:.4f}]\n", tool->link,
                          fmt::join(tool->position, ", "), fmt::join(tool->quaternion, ", "));
    }
    if (!result.path.times.empty())
      text += "  the trajectory takes " + spell_seconds(result.path.times.back()) + "\n";
    text += describe_stretches(result);
    std::vector<std::string> stats{"setup " + spell_seconds(result.setup_s)};
    for (const auto& [name, value] : result.stats)
      stats.push_back(name + " " + spell_number(value));
    return text + "  " + join(stats) + "\n";
  }

  bool is_single_;
  bool is_long_;
  std::size_t count_ = 0;
  std::map<Status, std::size_t> statuses_;
  double time_ = 0;
  double setup_ = 0;
  double length_ = 0;
};

/// Holds the -o files. A file that fails is reported and dropped, and the others are still written.
class Outputs {
 public:
  Outputs(const std::vector<std::string>& paths, Console& console)
      : console_(console), paths_(paths) {
    for (const std::string& path : paths)
      writers_.push_back(open_writer(path, console.hooks().log));
  }

  bool want_trace() const {
    return std::any_of(writers_.begin(), writers_.end(),
                       [](const auto& w) { return w->wants_trace(); });
  }
  bool failed() const { return failed_; }

  template <class Action>
  void each(Action action) {
    for (std::size_t i = 0; i < writers_.size(); ++i) attempt(i, [&] { action(*writers_[i]); });
  }

  /// Gives up any output that would replace a file which the query reads.
  void protect_inputs(const Query& query) {
    for (const Query& step : query.steps) protect_inputs(step);
    const auto protect = [&](const std::string& file) {
      for (std::size_t i = 0; i < writers_.size(); ++i)
        attempt(i, [&] { require_not_overwritten(file, {paths_[i]}); });
    };
    if (query.through && !query.through->file.empty()) protect(query.through->file);
    for (const SceneChange& change : query.scene_changes) {
      if (change.operation == SceneChange::Operation::diff) protect(change.name);
    }
  }

 private:
  /// Runs a step for one output, and drops that output if the step fails.
  void attempt(std::size_t index, const std::function<void()>& step) {
    try {
      if (writers_[index]) step();
    } catch (const InputError& error) {
      console_.report(error.what());
      writers_[index].reset();
      failed_ = true;
    }
  }

  Console& console_;
  std::vector<std::string> paths_;
  std::vector<std::unique_ptr<Writer>> writers_;
  bool failed_ = false;
};

Result answer(const QueryRecord& record, Runner& runner) {
  Result result = runner.blank_result();
  if (record.fault.empty()) {
    result = runner.run(record.query, {});
    if (result.status == Status::invalid_query && !result.message.starts_with(record.where)) {
      result.message = record.where + ": " + result.message;
    }
  } else {
    result.status = Status::invalid_query;
    result.message = record.fault;
    result.id = record.query.id;
  }
  return result;
}

void warn_of_other_map(const QueryRecord& record, const World& world, const Hooks& hooks) {
  const Grid* grid = world.grid();
  if (!record.map_size || grid == nullptr) return;
  const Frame& frame = grid->frame();
  if (record.map_size->x == frame.width && record.map_size->y == frame.height) return;
  hooks.warn(fmt::format("{}: this scenario is for a map of {} x {} cells, and the map has {} x {}",
                         record.where, record.map_size->x, record.map_size->y, frame.width,
                         frame.height));
}

std::unique_ptr<Runner> start_runner(Mode mode, bool isolate, const CheckedConfig& config,
                                     const Hooks& hooks) {
  if (!isolate) return make_runner(mode, config, hooks);
  auto isolated = std::make_unique<IsolatedRunner>(mode, config, hooks);
  isolated->start();
  return isolated;
}

}  // namespace

Exit run_queries(Mode mode, const RunOptions& options, Console& console) {
  ConfigNode root = options.config.load(options.written_files());
  if (!options.queries.empty()) root.erase("query");
  CheckedConfig config(std::move(root));
  // The readers' libraries stay loaded, so that the runner does not load them a second time.
  QueryFiles files(config, console.hooks());
  const auto open = [&](const std::string& path) {
    return options.isolate ? IsolatedQueryFiles(config, console.hooks()).open(path)
                           : files.open(path);
  };
  const auto source = options.queries.empty() ? listed_queries(config_queries(config.root()))
                                              : open(resolve_path(options.queries, "."));
  require_not_overwritten(
      options.queries == "-" ? "/dev/stdin" : resolve_path(options.queries, "."),
      options.written_files());
  const auto require_queries = [&](Runner& /*runner*/) {
    if (!options.queries.empty() || source->total() != 0) return;
    config.root().refuse(
        "there is nothing to plan: add a [query] with start and goal, or give --start and --goal, "
        "or --queries");
  };
  if (options.record.empty())
    return answer_queries(mode, config, *source, options, {require_queries}, console);

  const auto recorder = std::make_shared<Recorder>(config);
  config.set_inputs(recorder);
  RecordWriter writer(options.record, *recorder, mode == Mode::plan ? "plan" : "drive");
  // The record is given up if it would replace a file that a query has read.
  std::string own_input;
  const auto take_copies = [&] {
    FileCopies copies = recorder->take_copies();
    for (const FileCopy& each : copies) {
      if (std::error_code missing; std::filesystem::equivalent(each.path, options.record, missing))
        own_input = each.path;
    }
    return copies;
  };
  const auto add_setup = [&](Runner& runner) {
    require_queries(runner);
    writer.add_setup(take_copies());
  };
  const auto add_query = [&](QueryRecord record, const Result& result) {
    recorder->note_files_of(record.query);
    writer.add_query(record, result, take_copies());
  };
  const Exit exit = answer_queries(mode, config, *source, options, {add_setup, add_query}, console);
  require_not_overwritten(own_input, {options.record});
  writer.finish();
  return exit;
}

Exit answer_queries(Mode mode, const CheckedConfig& config, QuerySource& source,
                    const RunOptions& options, const RunWatcher& watcher, Console& console) {
  Outputs outputs(options.outputs, console);
  Summary summary(source.total());
  Hooks hooks = console.hooks();
  hooks.outputs = options.written_files();
  hooks.tracing = outputs.want_trace();
  hooks.progress = [&](double part) {
    console.show_progress(summary.count(), source.total(), part);
  };
  const auto runner = start_runner(mode, options.isolate, config, hooks);
  watcher.after_setup(*runner);

  // However the run ends, the files get the results that are finished.
  bool cut_short = false;
  bool broke = false;
  try {
    LastEnd last_end;
    while (auto record = source.next()) {
      if (auto completed = last_end.with_start(record->query))
        record->query = std::move(*completed);
      if (summary.count() == 0 && !options.isolate)
        warn_of_other_map(*record, runner->world(), hooks);
      outputs.protect_inputs(record->query);
      const Result result = answer(*record, *runner);
      last_end.note(record->query, result, record->fault.empty() && runner->has_made_changes());
      if (watcher.after_query) watcher.after_query(*record, result);
      outputs.each([&](Writer& writer) { writer.add(record->query, result, *runner); });
      const std::string text = summary.add(record->query, result);
      cut_short =
          !console.print(options.json ? to_json(result) + "\n" : text) || console.interrupted();
      if (cut_short || outputs.failed()) break;
      console.show_progress(summary.count(), source.total());
    }
    console.clear_progress();
    if (!options.json) console.print(summary.totals());
    if (!options.json && summary.has_solved()) console.print(caution_line(*runner));
  } catch (const Error& error) {
    cut_short = error.status() == Status::cancelled;
    broke = !cut_short;
    if (broke) console.report(error.what());
  }
  outputs.each([&](Writer& writer) { writer.finish(*runner); });
  if (broke || outputs.failed()) return bad_input;
  const bool has_more = cut_short && summary.count() != source.total();
  return std::max(summary.exit_code(), has_more ? some_unsolved : all_solved);
}

std::string caution_line(Runner& runner) {
  const std::string caution = runner.caution();
  return caution.empty() ? "" : "  " + caution + "\n";
}

}  // namespace vernier::host
