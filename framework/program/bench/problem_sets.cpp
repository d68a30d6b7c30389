// Finds the maps and queries that [[bench.problem]] tables name.
#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>
#include <vernier/description.hpp>

#include "bench/experiment.hpp"
#include "bench/random_queries.hpp"
#include "io/input.hpp"
#include "io/words.hpp"
#include "isolate/isolated_files.hpp"
#include "query/change_table.hpp"
#include "run/world_loader.hpp"

namespace vernier::host {
namespace {

using FilePath = std::filesystem::path;

std::vector<FilePath> matching_files(const std::string& pattern) {
  if (path_exists(pattern)) return {pattern};
  glob_t found{};
  glob(pattern.c_str(), GLOB_BRACE | GLOB_NOSORT, nullptr, &found);
  std::vector<FilePath> files(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  std::sort(files.begin(), files.end());
  return files;
}

std::vector<FilePath> matching_files(const ConfigNode& entry, const char* key) {
  std::vector<FilePath> all;
  if (entry.find(key) == nullptr) return all;
  for (ConfigNode& pattern : entry.entry(key).as_list()) {
    // A pattern does not exist as a path, so each folder that it may be relative to is tried here.
    std::vector<FilePath> files;
    for (const std::string& directory : pattern.directories) {
      if (files.empty()) files = matching_files(resolve_path(pattern.text, directory));
    }
    if (files.empty()) pattern.refuse(fmt::format("{}: no file matches {}", key, pattern.path()));
    all.insert(all.end(), files.begin(), files.end());
  }
  return all;
}

std::string trailing_digits(const FilePath& file) {
  const std::string stem = file.stem();
  return stem.substr(stem.find_last_not_of("0123456789") + 1);
}

/// Says whether a file's name begins with a stem. The stem must not cut a number short.
bool begins_with_stem(const std::string& name, const std::string& stem) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  return !stem.empty() && name.starts_with(stem) &&
         !(is_digit(stem.back()) && is_digit(name[stem.size()]));
}

/// Lists the files beside a query file that could be its map.
std::vector<FilePath> maps_beside(const FilePath& queries) {
  const bool is_scenario = extension_of(queries) == ".scen";
  return matching_files(queries.parent_path() / (is_scenario ? "*.map" : "scene*.{yaml,yml}"));
}

/// Picks the map whose name begins the query file's, as with arena.map and arena.map.scen, or ends
/// in the same number, as with scene0007.yaml and request0007.yaml. It prefers the same folder.
FilePath partner_of(const FilePath& queries, const std::vector<FilePath>& maps,
                    const ConfigNode& entry) {
  const auto likeness = [&](const FilePath& map) {
    const std::string stem = map.stem();
    const bool same_number =
        !trailing_digits(map).empty() && trailing_digits(map) == trailing_digits(queries);
    const std::size_t by_name = begins_with_stem(queries.filename(), stem) ? stem.size() + 1
                                : same_number                              ? 1
                                                                           : 0;
    const bool is_beside = map.parent_path() == queries.parent_path();
    return std::tuple(by_name > 0 || (is_beside && stem == "scene"), is_beside, by_name);
  };
  const auto best = std::max_element(maps.begin(), maps.end(),
                                     [&](auto& a, auto& b) { return likeness(a) < likeness(b); });
  const auto is_as_good = [&](const FilePath& map) { return likeness(map) == likeness(*best); };
  if (best == maps.end() || !std::get<0>(likeness(*best)) ||
      std::count_if(maps.begin(), maps.end(), is_as_good) > 1) {
    entry.refuse("cannot tell which map goes with " + queries.string() + "; name it with `map`");
  }
  return *best;
}

/// Reads one [[bench.problem]] table.
class ProblemReader {
 public:
  ProblemReader(const CheckedConfig& base, const ConfigNode& entry,
                std::vector<ProblemSet>& problem_sets, Log log)
      : entry_(entry),
        problem_sets_(problem_sets),
        log_(std::move(log)),
        checked_(VERNIER_TYPE_TABLE, entry),
        config_(base.root()) {
    require_known_keys(entry, "a problem", {"name", "map", "queries", "random", "every", "set"});
    ConfigNode declared = entry;
    declared.erase("set");
    check_table(declared, problem_keys(), "a problem", {}, checked_);
    if (!entry.entry("set").is_table()) entry.entry("set").refuse("'set' must be a table");
    overlay(config_, entry.entry("set"));
    own_records_ = config_queries(CheckedConfig(config_).root());
    for (const char* key : {"bench", "planner", "query"}) config_.erase(key);
  }

  void gather(QueryFiles& files) {
    const std::vector<FilePath> maps = matching_files(entry_, "map");
    const std::vector<FilePath> query_files = matching_files(entry_, "queries");
    if (options().has("random") && !query_files.empty())
      options()["random"].refuse("give this or `queries`, not both");
    for (const FilePath& file : query_files) {
      const std::vector<QueryRecord> records = files.read_all(file);
      add_problem_set(map_for(file, maps), file, records);
    }
    if (!query_files.empty()) return;
    if (!options().has("random") && own_records_.empty()) {
      entry_.refuse(
          "there are no problems: give `queries` or `random` in [[bench.problem]], or a [query]");
    }
    if (maps.empty()) add_problem_set("", "", own_records_);
    for (const FilePath& map : maps) add_problem_set(map, "", own_records_);
  }

 private:
  Value options() const { return checked_.value(); }

  /// Returns the map for a query file, or an empty path if that is the config's own [map].
  FilePath map_for(const FilePath& queries, const std::vector<FilePath>& named) {
    if (named.size() == 1) return named.front();
    if (!named.empty()) return partner_of(queries, named, entry_);
    if (config_.entry("map").find("file") != nullptr) return "";
    const std::vector<FilePath> beside = maps_beside(queries);
    if (config_.entry("map").find("object") == nullptr) return partner_of(queries, beside, entry_);
    if (!beside.empty() && !std::exchange(has_warned_, true)) {
      log_(fmt::format(
          "{}: the config's own objects are the scene, and {} is not loaded; name the scenes with "
          "`map` to have both",
          entry_.where, beside.front().string()));
    }
    return "";
  }

  void add_problem_set(const FilePath& map, const FilePath& queries,
                       std::vector<QueryRecord> records) {
    ProblemSet problem_set{"", config_, {}, {map, queries}};
    if (!map.empty()) {
      assign(problem_set.config, "map.file",
             {.type = ConfigNode::Type::text, .where = entry_.where, .text = map});
    }
    if (options().has("random")) records = draw_queries(CheckedConfig(problem_set.config));

    const FilePath map_file = problem_set.config.entry("map").entry("file").text;
    const bool is_request = extension_of(queries).ends_with("ml");
    const std::string folder =
        std::filesystem::absolute(queries.empty() ? "." : queries).parent_path().filename();
    problem_set.group = options().has("name") ? options()["name"].text()
                        : is_request          ? folder
                        : map_file.empty()    ? "scene"
                                              : map_file.stem().string();
    const std::string source = is_request         ? folder + "/" + queries.filename().string()
                               : !queries.empty() ? queries.filename().string()
                               : map_file.empty() ? "query"
                                                  : map_file.filename().string();
    for (std::size_t i = 0; i < records.size(); ++i) {
      if (has_changes(records[i].query) && records[i].query.steps.empty()) {
        throw InputError(records[i].where +
                         ": a benchmark takes no `changes` or `hold` outside a job, since each run "
                         "must stand alone");
      }
      if (is_absent(records[i].query.start)) {
        throw InputError(records[i].where +
                         ": a benchmark's query needs 'start', since each run must stand alone");
      }
      if (seen_++ % options()["every"].integer() != 0) continue;
      problem_set.problems.push_back(
          {is_request ? source : fmt::format("{}#{}", source, i + 1), records[i].query});
    }
    if (!problem_set.problems.empty()) problem_sets_.push_back(std::move(problem_set));
  }

  std::vector<QueryRecord> draw_queries(const CheckedConfig& config) const {
    const StandaloneWorld loaded(config);
    std::vector<QueryRecord> records;
    const auto count = static_cast<std::size_t>(options()["random"].integer());
    try {
      for (Query& query : random_queries(loaded.world, count, config.seed())) {
        records.push_back({std::move(query)});
      }
    } catch (const Error& error) {
      if (error.status() != Status::invalid_query) throw;
      options()["random"].refuse(error.what());
    }
    return records;
  }

  const ConfigNode& entry_;
  std::vector<ProblemSet>& problem_sets_;
  Log log_;
  CheckedValue checked_;
  ConfigNode config_;
  std::vector<QueryRecord> own_records_;
  std::int64_t seen_ = 0;
  bool has_warned_ = false;
};

}  // namespace

const Declarations& problem_keys() {
  return declare_once([](Parameters& keys) {
    keys.text("name", "The group's label in the report");
    keys.path("map", "Map files, as globs. Each replaces map.file").list();
    keys.path("queries", "Query files, as globs").list();
    keys.integer("random", "This many random queries on each map").between(1, 1e7);
    keys.integer("every", 1, "Keep only every nth problem").at_least(1);
  });
}

std::vector<ProblemSet> read_problem_sets(const CheckedConfig& config, const Log& log) {
  std::vector<ProblemSet> problem_sets;
  const ConfigNode problems = config.root().entry("bench").entry("problem");
  IsolatedQueryFiles files(config, {log});
  for (const ConfigNode& entry : problems.as_list())
    ProblemReader(config, entry, problem_sets, log).gather(files);
  if (problem_sets.empty()) problems.refuse("there are no problems");

  // Runs are paired by their problem's label, so the same file under two settings needs two labels.
  std::map<std::string, int> uses;
  for (ProblemSet& problem_set : problem_sets) {
    for (Problem& problem : problem_set.problems) {
      if (const int use = ++uses[problem.label]; use > 1)
        problem.label += fmt::format(" ({})", use);
    }
  }
  return problem_sets;
}

}  // namespace vernier::host
