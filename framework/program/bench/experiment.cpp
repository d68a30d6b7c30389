#include "bench/experiment.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <vernier/description.hpp>

#include "io/words.hpp"
#include "query/moveit_request.hpp"
#include "query/serialisation.hpp"

namespace vernier::host {
namespace {

constexpr double most_runs = 2e7;

/// A dotted key, and the list of values to try for it.
struct Sweep {
  std::string key;
  const ConfigNode* values;
};

void find_sweeps(const ConfigNode& table, const std::string& prefix, std::vector<Sweep>& sweeps) {
  if (!table.is_table())
    table.refuse("a sweep is a table of lists, as in sweep = { block_size = [2, 4] }");
  for (const ConfigNode& entry : table.items) {
    if (entry.type == ConfigNode::Type::list && !entry.items.empty()) {
      sweeps.push_back({prefix + entry.key, &entry});
    } else {
      find_sweeps(entry, prefix + entry.key + ".", sweeps);
    }
  }
}

void add_variants(const ConfigNode& entry, std::span<const Sweep> sweeps, const std::string& chosen,
                  std::vector<Variant>& variants) {
  constexpr std::size_t most_variants = 10000;
  if (variants.size() > most_variants) entry.refuse("the sweeps make more than 10000 planners");
  if (!sweeps.empty()) {
    const std::string& key = sweeps.front().key;
    for (const ConfigNode& value : sweeps.front().values->items) {
      ConfigNode varied = entry;
      assign(varied, key, value);
      const std::string shown =
          value.type == ConfigNode::Type::text ? value.text : value.full_spelling();
      add_variants(
          varied, sweeps.subspan(1),
          fmt::format("{} {}={}", chosen, key.starts_with("set.") ? key.substr(4) : key, shown),
          variants);
    }
    return;
  }
  const ConfigNode name = entry.entry(entry.find("name") != nullptr ? "name" : "plugin");
  if (name.type != ConfigNode::Type::text)
    name.refuse("a planner needs `plugin`, and may have a `name`, both as text");
  Variant variant{name.text + chosen, entry, entry.entry("set")};
  if (!variant.overrides.is_table()) variant.overrides.refuse("'set' must be a table");
  for (const char* own_key : {"name", "set", "sweep"}) variant.planner.erase(own_key);
  for (const Variant& earlier : variants) {
    if (earlier.label == variant.label)
      name.refuse("two planners are called '" + variant.label + "'; give each a `name`");
  }
  variants.push_back(std::move(variant));
}

std::vector<Variant> read_variants(const ConfigNode& root) {
  const ConfigNode bench = root.entry("bench");
  const ConfigNode own = root.entry("planner");
  if (bench.find("planner") == nullptr && root.find("planner") == nullptr) {
    root.refuse("there is nothing to compare: add [[bench.planner]] tables");
  }
  const ConfigNode* time_limit = bench.find("time_limit");
  std::vector<Variant> variants;
  for (const ConfigNode& listed : bench.entry("planner").as_list()) {
    // An entry that names no plugin is a variation on [planner].
    ConfigNode entry = listed.is_table() && listed.find("plugin") == nullptr ? own : own.entry("");
    if (const ConfigNode* limit = time_limit != nullptr ? time_limit : own.find("time_limit")) {
      assign(entry, "time_limit", *limit);
    }
    if (listed.is_table()) {
      overlay(entry, listed);
    } else {
      assign(entry, "plugin", listed);
    }
    entry.where = listed.where;
    const ConfigNode sweep = entry.entry("sweep");
    std::vector<Sweep> sweeps;
    find_sweeps(sweep, "", sweeps);
    add_variants(entry, sweeps, "", variants);
  }
  if (variants.empty()) bench.refuse("there is nothing to compare: add [[bench.planner]] tables");
  return variants;
}

void forget_folders(Query& query) {
  if (query.through) query.through->file = std::filesystem::path(query.through->file).filename();
  for (SceneChange& change : query.scene_changes) {
    if (change.operation == SceneChange::Operation::diff)
      change.name = std::filesystem::path(change.name).filename();
    if (!change.keys) continue;
    auto keys = std::make_shared<ConfigNode>(*change.keys);
    keys->relocate("", {});
    change.keys = std::move(keys);
  }
  for (Query& step : query.steps) forget_folders(step);
}

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

}  // namespace

const Declarations& bench_keys() {
  return declare_once([](Parameters& keys) {
    keys.text("name", "The title of the reports; the config's file name by default");
    keys.choice("mode", "plan|drive", "The command that each run stands for");
    keys.integer("seeds", 1,
                 "Runs of each planner on each problem, with seeds from the config's `seed` up")
        .between(1, 1e6);
    keys.real("time_limit", "For every planner that has none of its own").above(0).unit("s");
    keys.text("baseline", "The planner that ratios are taken against; the first by default");
    keys.text("columns",
              "Figures whose medians the table also shows: any of `stats`, or states_checked, "
              "motions_checked, duration_s, clearance or memory_mb")
        .list();
  });
}

Experiment::Experiment(const CheckedConfig& config, const std::string& config_file,
                       const Log& log) {
  ConfigNode bench = config.root().entry("bench");
  require_known_keys(
      bench, "[bench]",
      {"name", "mode", "seeds", "time_limit", "baseline", "columns", "planner", "problem"});
  bench.erase("planner");
  bench.erase("problem");
  CheckedValue checked(VERNIER_TYPE_TABLE, bench);
  check_table(bench, bench_keys(), "[bench]", {}, checked);
  const Value options = checked.value();
  mode_ = options["mode"].text() == "drive" ? Mode::drive : Mode::plan;
  variants_ = read_variants(config.root());

  heading_.name = options.has("name") ? options["name"].text()
                                      : std::filesystem::path(config_file).stem().string();
  for (const Variant& variant : variants_) {
    heading_.planners.push_back(variant.label);
    heading_.settings.push_back(
        variant.planner.full_spelling() +
        (variant.overrides.items.empty() ? "" : " with " + variant.overrides.full_spelling()));
    const ConfigNode* limit = variant.planner.find("time_limit");
    heading_.time_limit =
        std::max(heading_.time_limit, limit != nullptr ? limit->number : standard_time_limit);
  }
  heading_.baseline =
      options.has("baseline") ? options["baseline"].text() : heading_.planners.front();
  if (std::find(heading_.planners.begin(), heading_.planners.end(), heading_.baseline) ==
      heading_.planners.end()) {
    options["baseline"].refuse("there is no such planner" +
                               suggest(heading_.baseline, heading_.planners));
  }
  if (options.has("columns")) {
    for (const Value& column : options["columns"].items())
      heading_.columns.push_back(column.text());
  }

  problem_sets_ = read_problem_sets(config, log);
  double problems = 0;
  for (const ProblemSet& problem_set : problem_sets_)
    problems += static_cast<double>(problem_set.problems.size());
  if (problems * options["seeds"].real() * static_cast<double>(variants_.size()) > most_runs) {
    bench.refuse(fmt::format("this is more than {:.0f} runs; split it", most_runs));
  }
  schedule(config.seed(), static_cast<std::uint64_t>(options["seeds"].integer()));
  heading_.runs = runs_.size();
  heading_.fingerprint = fingerprint();
  heading_.host = host_name();
  heading_.started = fmt::format("{:%Y-%m-%d %H:%M:%S}", fmt::gmtime(std::time(nullptr)));
}

void Experiment::schedule(std::uint64_t first_seed, std::uint64_t seeds) {
  // A round is long enough that switching processes does not show in queries of microseconds.
  const std::size_t round = mode_ == Mode::plan ? 20 : 1;
  std::size_t problems_before = 0;
  std::size_t turn = 0;
  for (std::size_t problem_set = 0; problem_set < problem_sets_.size(); ++problem_set) {
    const std::size_t count = problem_sets_[problem_set].problems.size();
    for (std::uint64_t seed = first_seed; seed < first_seed + seeds; ++seed) {
      for (std::size_t first = 0; first < count; first += round, ++turn) {
        for (std::size_t i = 0; i < variants_.size(); ++i) {
          for (std::size_t problem = first; problem < std::min(first + round, count); ++problem) {
            runs_.push_back({problem_set, problem, (i + turn) % variants_.size(), seed,
                             problems_before + problem});
          }
        }
      }
    }
    problems_before += count;
  }
}

std::string Experiment::fingerprint() const {
  // The hash is FNV-1a, which is the same on every machine and in every release.
  std::uint64_t hash = 0xcbf29ce484222325;
  const auto add = [&](const std::string& text) {
    for (const char c : text + '\n') hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  };
  add(fmt::format("{} {} {}", mode_ == Mode::plan ? "plan" : "drive", runs_.size(),
                  runs_.front().seed));
  add(join(heading_.planners) + join(heading_.settings));
  for (const ProblemSet& problem_set : problem_sets_) {
    ConfigNode portable = problem_set.config;
    portable.erase("plugin_path");
    // Labels name the maps, whose folders differ between machines.
    if (ConfigNode* map = portable.find("map")) map->erase("file");
    add(portable.full_spelling());
    for (const Problem& problem : problem_set.problems) {
      add(problem.label);
      for (const Endpoint* end : {&problem.query.start, &problem.query.goal}) {
        if (const auto* state = std::get_if<State>(end))
          add(fmt::format("{:.9g}", fmt::join(*state, " ")));
        if (const auto* name = std::get_if<std::string>(end)) add(*name);
        if (const auto* joints = std::get_if<std::map<std::string, double>>(end)) {
          for (const auto& [joint, value] : *joints) add(fmt::format("{} {:.9g}", joint, value));
        }
      }
      // Results of version 1 were stored before queries had more than two ends.
      Query rest = problem.query;
      if (rest.goals.empty() && rest.keep.empty() && !rest.linear && rest.motion.empty() &&
          rest.steps.empty() && rest.set.empty() && !rest.through && !rest.via &&
          is_absent(rest.start_velocity) && is_absent(rest.start_acceleration) &&
          rest.yaw_tolerance == 0)
        continue;
      // Changes to a scene name their folders, which differ between machines.
      forget_folders(rest);
      if (rest.request)
        rest.request = std::make_shared<MoveItRequest>(
            MoveItRequest{.file = "", .goal_regions = rest.request->goal_regions});
      add(to_json(rest));
    }
  }
  return fmt::format("{:016x}", hash);
}

std::vector<std::string> Experiment::input_files() const {
  std::vector<std::string> files;
  for (const ProblemSet& each : problem_sets_)
    files.insert(files.end(), each.files.begin(), each.files.end());
  return files;
}

CheckedConfig Experiment::config_for(std::size_t problem_set, std::size_t variant) const {
  ConfigNode root = problem_sets_[problem_set].config;
  assign(root, "planner", variants_[variant].planner);
  overlay(root, variants_[variant].overrides);
  return CheckedConfig(std::move(root));
}

Row Experiment::row_for(std::size_t index, const Result& result) const {
  const PlannedRun& run = runs_[index];
  const ProblemSet& problem_set = problem_sets_[run.problem_set];
  return {index,
          variants_[run.variant].label,
          problem_set.group,
          problem_set.problems[run.problem].label,
          run.seed,
          to_string(result.status),
          result.message,
          result.time_s,
          result.setup_s,
          result.length,
          result.cost,
          0,
          result.stats,
          result.reports};
}

}  // namespace vernier::host
