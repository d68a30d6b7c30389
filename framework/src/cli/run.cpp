// The commands `plan`, `drive` and `check`.
#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "io/input.hpp"
#include "io/output_file.hpp"
#include "io/words.hpp"
#include "isolate/isolated.hpp"
#include "output/escape.hpp"
#include "output/writer.hpp"
#include "queries/source.hpp"

namespace vernier::host {
namespace {

/// What people read. A long batch shows only its failures and its totals.
class Summary {
 public:
  explicit Summary(std::optional<std::size_t> total)
      : is_single_(total == 1), is_long_(total.value_or(0) > most_listed) {}

  std::string add(const Result& result) {
    ++count_;
    ++statuses_[result.status];
    time_ += result.time_s;
    setup_ = std::max(setup_, result.setup_s);
    length_ += result.solved() ? result.length : 0;
    if (is_long_ && (result.solved() || count_ - statuses_[Status::ok] > most_listed)) return "";
    const std::string line =
        result.solved()
            ? fmt::format("solved by {} in {}: length {}, cost {}, {} waypoints\n", result.planner,
                          spell_seconds(result.time_s), spell_number(result.length),
                          spell_number(result.cost), result.path.size())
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
    if (!result.path.times.empty())
      text += "  the trajectory takes " + spell_seconds(result.path.times.back()) + "\n";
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

/// The -o files. One that fails is reported and dropped, and the others are still written.
class Outputs {
 public:
  Outputs(const std::vector<std::string>& paths, Console& console) : console_(console) {
    for (const std::string& path : paths) writers_.push_back(open_writer(path));
  }

  bool want_trace() const {
    return std::any_of(writers_.begin(), writers_.end(),
                       [](const auto& w) { return w->wants_trace(); });
  }
  bool failed() const { return failed_; }

  template <class Action>
  void each(Action action) {
    for (auto& writer : writers_) {
      try {
        if (writer) action(*writer);
      } catch (const InputError& error) {
        console_.report(error.what());
        writer.reset();
        failed_ = true;
      }
    }
  }

 private:
  Console& console_;
  std::vector<std::unique_ptr<Writer>> writers_;
  bool failed_ = false;
};

Result answer(const Task& task, Engine& engine) {
  Result result = engine.blank_result();
  if (task.fault.empty()) {
    result = engine.run(task.query, {});
    if (result.status == Status::invalid_query && !result.message.starts_with(task.where)) {
      result.message = task.where + ": " + result.message;
    }
  } else {
    result.status = Status::invalid_query;
    result.message = task.fault;
  }
  return result;
}

void warn_of_other_map(const Task& task, const Environment& environment, const Hooks& hooks) {
  if (!task.map_size || !environment.map_grid) return;
  const Frame& frame = environment.map_grid->frame();
  if (task.map_size->x == frame.width && task.map_size->y == frame.height) return;
  hooks.warn(fmt::format("{}: this scenario is for a map of {} x {} cells, and the map has {} x {}",
                         task.where, task.map_size->x, task.map_size->y, frame.width,
                         frame.height));
}

std::unique_ptr<Engine> make_engine(Mode mode, bool isolate, const Settings& settings,
                                    const Hooks& hooks) {
  if (!isolate) return make_runner(mode, settings, hooks);
  auto isolated = std::make_unique<Isolated>(mode, settings, hooks);
  isolated->start();
  return isolated;
}

}  // namespace

Setting ConfigOptions::load() const {
  Config config = file.empty() ? Config::parse("") : Config::load(file);
  for (const std::string& assignment : assignments) config = config.with(assignment);
  return Settings::tree(config);
}

Exit run_queries(Mode mode, const RunOptions& options, Console& console) {
  Setting root = options.config.load();
  if (!options.queries.empty()) root.erase("query");
  const Settings settings(std::move(root));
  const auto source = options.queries.empty()
                          ? listed_queries(settings.tasks())
                          : open_queries(resolve_path(options.queries, "."), settings.limits());
  require_not_overwritten(resolve_path(options.queries, "."), options.outputs);
  Outputs outputs(options.outputs, console);
  Summary summary(source->total());
  Hooks hooks = console.hooks();
  hooks.outputs = options.outputs;
  hooks.tracing = outputs.want_trace();
  hooks.progress = [&](double part) {
    console.show_progress(summary.count(), source->total(), part);
  };
  const auto engine = make_engine(mode, options.isolate, settings, hooks);
  if (options.queries.empty() && settings.tasks().empty()) {
    settings.root().refuse(
        "there is nothing to plan: add a [query] with start and goal, or give --queries");
  }

  // However the run ends, the files get the results that are finished.
  bool cut_short = false;
  bool broke = false;
  try {
    while (const auto task = source->next()) {
      if (summary.count() == 0 && !options.isolate)
        warn_of_other_map(*task, engine->environment(), hooks);
      const Result result = answer(*task, *engine);
      outputs.each([&](Writer& writer) { writer.add(task->query, result); });
      const std::string text = summary.add(result);
      cut_short =
          !console.print(options.json ? to_json(result) + "\n" : text) || console.interrupted();
      if (cut_short || outputs.failed()) break;
      console.show_progress(summary.count(), source->total());
    }
    console.clear_progress();
    if (!options.json) console.print(summary.totals());
  } catch (const Error& error) {
    cut_short = error.status() == Status::cancelled;
    broke = !cut_short;
    if (broke) console.report(error.what());
  }
  outputs.each([&](Writer& writer) { writer.finish(*engine); });
  if (broke || outputs.failed()) return bad_input;
  const bool has_more = cut_short && summary.count() != source->total();
  return std::max(summary.exit_code(), has_more ? some_unsolved : all_solved);
}

Exit check_config(const ConfigOptions& options, Console& console) {
  const Settings settings(options.load());
  const Setting& root = settings.root();
  if (root.find("bench") != nullptr) return check_benchmark(settings, options.file, console);
  Registry registry(settings.plugin_path(), [](const std::string&) {});
  const Setting planner = root.entry("planner");
  const auto plugin =
      registry.find("planner", planner.is_table() ? planner.entry("plugin").text : planner.text);
  const bool drives = root.find("drive") != nullptr || root.find("sensor") != nullptr ||
                      (plugin && !plugin->offers(VERNIER_PLANNER_ID));
  const auto runner = make_runner(drives ? Mode::drive : Mode::plan, settings, console.hooks());

  const Hooks hooks = console.hooks();
  for (const Task& task : settings.tasks()) {
    try {
      Call call(hooks);
      runner->change(task.query.changes);
      runner->arrange(task.query);
      require_free(resolve_ends(task.query, runner->environment()), runner->environment(), call);
    } catch (const Error& error) {
      if (error.status() == Status::invalid_query)
        throw InputError(task.where + ": " + error.what());
      hooks.warn(task.where + ": " + error.what());
    }
  }
  const Environment& environment = runner->environment();
  const std::string world =
      environment.map_grid
          ? fmt::format("a map of {} x {} cells", environment.map_grid->frame().width,
                        environment.map_grid->frame().height)
          : fmt::format("a robot with {} joints", environment.space.dimension());
  const std::size_t count = settings.tasks().size();
  console.print(fmt::format("{} is valid: {}, {}, {} {}\n", options.file,
                            runner->blank_result().planner, world, count,
                            count == 1 ? "query" : "queries"));
  return all_solved;
}

}  // namespace vernier::host
