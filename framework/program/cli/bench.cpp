// The command `bench`.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "bench/execute.hpp"
#include "cli/commands.hpp"
#include "io/input.hpp"
#include "io/output_file.hpp"
#include "io/words.hpp"
#include "report/plots.hpp"
#include "report/summary.hpp"

namespace vernier::host {
namespace {

struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  /// Shards divide the problems, so that all planners meet a problem on the same machine.
  bool holds(const PlannedRun& run) const { return run.problem_number % count + 1 == index; }
};

Shard parse_shard(const std::string& text) {
  if (text.empty()) return {};
  const std::vector<std::string> parts = split(text, '/');
  const double index = parse_number(parts.front()).value_or(-1);
  const double count = parse_number(parts.back()).value_or(-1);
  if (parts.size() != 2 || count < 1 || count > 1e6 || index < 0 || index > count ||
      index != std::floor(index) || count != std::floor(count)) {
    throw InputError("--shard " + text + ": write I/N with I from 1 to N, as in 2/8");
  }
  // Shard 0 means shard N, for a cluster whose job arrays count from 0.
  return {static_cast<std::size_t>(index == 0 ? count : index), static_cast<std::size_t>(count)};
}

class Report {
 public:
  explicit Report(const std::string& path) : path_(path), render_(renderer(path)), file_(path) {}

  /// `filled` has its absent counters filled in.
  void write(const Results& results, const Results& filled) {
    file_.write(render_(render_ == to_json_lines ? results : filled));
    file_.commit();
    if (render_ != to_svg_sheet) return;
    for (const Plot& plot : plots_of(filled)) {
      write_file(fmt::format("{}-{}.svg", path_.substr(0, path_.rfind('.')), plot.name),
                 to_svg_file({&plot, 1}));
    }
  }

 private:
  using Render = std::string (*)(const Results&);
  static Render renderer(const std::string& path) {
    const std::string type = extension_of(path);
    if (type == ".csv") return to_csv;
    if (type == ".log") return to_ompl_log;
    if (type == ".html") return to_html;
    if (type == ".svg") return to_svg_sheet;
    if (type == ".jsonl") return to_json_lines;
    throw InputError(path + ": bench -o writes .html, .svg, .csv, .log or .jsonl");
  }

  static std::string to_svg_sheet(const Results& results) { return to_svg_file(plots_of(results)); }

  std::string path_;
  Render render_;
  OutputFile file_;
};

void warn_of_empty_columns(const Results& results, Console& console) {
  std::set<std::string> figures{"memory_mb"};
  for (const Row& row : results.rows) {
    for (const auto& figure : row.stats) figures.insert(figure.first);
  }
  for (const std::string& column : results.heading.columns) {
    if (!figures.contains(column) && !results.rows.empty())
      console.hooks().warn(fmt::format("columns: no run has the figure '{}'{}", column,
                                       suggest(column, {figures.begin(), figures.end()})));
  }
}

/// Returns whether all of the runs that were asked for are there.
bool run_experiment(const BenchOptions& options, Console& console, Results& results) {
  const Shard shard = parse_shard(options.shard);
  Hooks hooks = console.hooks();
  hooks.outputs = options.outputs;
  const Experiment experiment(CheckedConfig(options.config.load(options.outputs)),
                              options.config.file, hooks.log);
  for (const std::string& input : experiment.input_files())
    require_not_overwritten(input, options.outputs);
  Hooks quiet = hooks;
  quiet.log = [](const std::string&) {};
  Heading heading = experiment.heading();
  heading.versions = vet_planners(experiment, quiet);

  const std::string path =
      !options.results.empty()
          ? options.results
          : fmt::format(
                "{}-{:.8}{}.runs.jsonl", std::filesystem::path(options.config.file).stem().string(),
                experiment.heading().fingerprint,
                options.shard.empty() ? "" : fmt::format(".{}-of-{}", shard.index, shard.count));
  Journal journal(path, heading);
  require_not_overwritten(path, options.outputs);
  const bool is_repeat = options.results.empty() && options.shard.empty() &&
                         journal.results().rows.size() == experiment.runs().size();
  if (options.fresh || is_repeat) journal.restart(heading);
  warn_of_other_versions(journal.results().heading, heading, path, hooks.log);

  std::vector<bool> is_saved(experiment.runs().size());
  for (const Row& row : journal.results().rows) is_saved.at(row.run) = true;
  std::vector<std::size_t> to_do;
  std::size_t total = 0;
  for (std::size_t i = 0; i < is_saved.size(); ++i) {
    if (!shard.holds(experiment.runs()[i])) continue;
    ++total;
    if (!is_saved[i]) to_do.push_back(i);
  }
  std::size_t done = total - to_do.size();
  if (done > 0)
    console.report(fmt::format("resuming: {} of {} runs are already in {}", done, total, path));

  console.show_progress(done, total);
  execute(experiment, to_do, options.jobs, hooks, [&](Row row) {
    journal.add(std::move(row));
    console.show_progress(++done, total);
  });
  console.report(done == total
                     ? "the results are in " + path
                     : fmt::format("stopped after {} of {} runs; the same command resumes from {}",
                                   done, total, path));
  results = std::move(journal.results());
  results.tidy();
  return done == total;
}

}  // namespace

Exit check_benchmark(const CheckedConfig& config, const std::string& file, Console& console) {
  const Experiment experiment(config, file, console.hooks().log);
  vet_planners_and_maps(experiment, console.hooks());
  console.print(fmt::format("{} is valid: a benchmark of {} planners, in {} runs\n", file,
                            experiment.heading().planners.size(), experiment.runs().size()));
  return all_solved;
}

Exit run_benchmark(const BenchOptions& options, Console& console) {
  if (options.config.file.empty() == options.merge.empty()) {
    throw InputError("give either a CONFIG to run, or --merge with files of results");
  }
  for (const std::string& input : options.merge) require_not_overwritten(input, options.outputs);
  std::vector<std::unique_ptr<Report>> reports;
  reports.reserve(options.outputs.size());
  for (const std::string& path : options.outputs) reports.push_back(std::make_unique<Report>(path));

  Results results;
  bool is_complete = true;
  if (options.merge.empty()) {
    is_complete = run_experiment(options, console, results);
  } else {
    results = merge_results(options.merge, console.hooks().log);
    is_complete = results.rows.size() == results.heading.runs;
    if (!is_complete)
      console.report(
          fmt::format("warning: {} runs are missing", results.heading.runs - results.rows.size()));
  }
  Results filled = results;
  fill_absent_counters(filled);
  for (const auto& report : reports) report->write(results, filled);
  warn_of_empty_columns(results, console);
  console.print(to_text(filled));

  const auto any = [&](auto holds) {
    return std::any_of(results.rows.begin(), results.rows.end(), holds);
  };
  if (any([](const Row& row) { return row.status == to_string(Status::plugin_error); }))
    return plugin_failed;
  return !is_complete || any([](const Row& row) { return !row.solved(); }) ? some_unsolved
                                                                           : all_solved;
}

}  // namespace vernier::host
