// Writes the rows of a benchmark for other programs.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "io/words.hpp"
#include "report/summary.hpp"

namespace vernier::host {
namespace {

std::set<std::string> stat_names(const Results& results) {
  std::set<std::string> names;
  for (const Row& row : results.rows) {
    for (const auto& stat : row.stats) names.insert(stat.first);
  }
  return names;
}

std::string if_solved(const Row& row, double value) {
  return row.solved() ? fmt::format("{}", value) : "";
}

std::string stat_cell(const Row& row, const std::string& name) {
  const auto stat = row.stats.find(name);
  return stat == row.stats.end() || !std::isfinite(stat->second) ? ""
                                                                 : fmt::format("{}", stat->second);
}

/// Takes out what would end a value or a line of the log.
std::string log_text(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == ';' || c == '\n' || c == '\r'; }, ',');
  return text;
}

/// OMPL's reader of logs makes SQL columns of these names, and does not quote them.
std::string sql_name(const std::string& name) {
  std::string plain = lower_case(name);
  std::replace_if(
      plain.begin(), plain.end(),
      [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); }, '_');
  return plain.empty() ? "unnamed" : plain;
}

/// Returns OMPL's own number for a status, so that our logs can share a database with its logs.
int ompl_status(const Row& row) {
  constexpr std::array<std::pair<std::string_view, int>, 6> known{{{"invalid_start", 1},
                                                                   {"invalid_goal", 2},
                                                                   {"timeout", 4},
                                                                   {"solved", 6},
                                                                   {"plugin_error", 7},
                                                                   {"no_path", 8}}};
  const auto* found = std::find_if(known.begin(), known.end(),
                                   [&](auto& entry) { return entry.first == row.status; });
  return found == known.end() ? 0 : found->second;
}

}  // namespace

std::string to_csv(const Results& results) {
  const std::set<std::string> stats = stat_names(results);
  std::vector<std::string> titles =
      split("planner,group,problem,seed,status,time_s,setup_s,length,cost,memory_mb,message", ',');
  for (const std::string& name : stats) {
    const bool is_taken = std::find(titles.begin(), titles.end(), name) != titles.end();
    titles.push_back(csv_text(is_taken ? "stat_" + name : name));
  }
  std::string csv = join(titles, ",") + "\n";
  for (const Row& row : results.rows) {
    csv +=
        fmt::format("{},{},{},{},{},{},{},{},{},{},{}", csv_text(row.planner), csv_text(row.group),
                    csv_text(row.problem), row.seed, csv_text(row.status), row.time_s, row.setup_s,
                    if_solved(row, row.length), if_solved(row, row.cost), row.memory_mb,
                    csv_text(replace_all(row.message, "\n", " ")));
    for (const std::string& name : stats) csv += "," + stat_cell(row, name);
    csv += '\n';
  }
  return csv;
}

std::string to_ompl_log(const Results& results) {
  const Heading& heading = results.heading;
  std::map<std::string, std::string> stats;
  for (const std::string& name : stat_names(results)) stats.emplace("stat_" + sql_name(name), name);
  std::vector<std::string> properties{
      "time REAL", "solved BOOLEAN", "status ENUM", "solution length REAL", "solution cost REAL",
      "memory REAL", "problem TEXT", "problem group TEXT", "run seed INTEGER", "outcome TEXT",
      // OMPL's views add this to `time` once any log in the database has it.
      "simplification time REAL"};
  for (const auto& stat : stats) properties.push_back(stat.first + " REAL");
  double total_time = 0;
  for (const Row& row : results.rows) total_time += row.time_s;

  std::string log = fmt::format(
      "Vernier version {}\nExperiment {}\n0 experiment properties\nRunning on {}\nStarting at {}\n"
      "<<<|\nbenchmark: {}\nversions: {}\n|>>>\n<<<|\n|>>>\n{} is the random seed\n{} "
      "seconds per run\n0 MB per run\n"
      "{} runs per planner\n{} seconds spent to collect the data\n1 enum type\n"
      "status|Unknown status|Invalid start|Invalid goal|Unrecognized goal type|Timeout|Approximate "
      "solution|"
      "Exact solution|Crash|Unknown status\n{} planners\n",
      VERNIER_VERSION, sql_name(heading.name), log_text(heading.host), log_text(heading.started),
      log_text(heading.name), log_text(join(heading.versions)),
      results.rows.empty() ? 0 : results.rows.front().seed, heading.time_limit,
      heading.runs / std::max<std::size_t>(heading.planners.size(), 1), total_time,
      heading.planners.size());
  for (std::size_t i = 0; i < heading.planners.size(); ++i) {
    std::string runs;
    std::string progress;
    bool has_reports = false;
    std::size_t count = 0;
    for (const Row& row : results.rows) {
      if (row.planner != heading.planners[i]) continue;
      ++count;
      runs += fmt::format("{}; {:d}; {}; {}; {}; {}; {}; {}; {}; {}; 0; ", row.time_s, row.solved(),
                          ompl_status(row), if_solved(row, row.length), if_solved(row, row.cost),
                          row.memory_mb, log_text(row.problem), log_text(row.group), row.seed,
                          log_text(row.status));
      for (const auto& stat : stats) runs += stat_cell(row, stat.second) + "; ";
      runs += '\n';
      has_reports = has_reports || !row.reports.empty();
      for (const auto& [time_s, cost] : costs_over_time(row))
        progress += fmt::format("{},{},;", cost, time_s);
      progress += '\n';
    }
    if (has_reports) {
      runs +=
          fmt::format("2 progress properties for each run\nbest cost REAL\ntime REAL\n{} runs\n{}",
                      count, progress);
    }
    log += fmt::format(
        "{}\n1 common properties\nsettings = {}\n{} properties for each run\n{}\n{} runs\n{}.\n",
        log_text(heading.planners[i]), log_text(heading.settings[i]), properties.size(),
        join(properties, "\n"), count, runs);
  }
  return log;
}

}  // namespace vernier::host
