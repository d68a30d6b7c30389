#include "report/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "io/words.hpp"

namespace vernier::host {
namespace {

using Rows = std::vector<const Row*>;
using BaselineRows = std::map<std::pair<std::string_view, std::uint64_t>, const Row*>;

std::string spell_time_quantile(const std::vector<double>& times, double share) {
  const double time = quantile(times, share);
  return std::isfinite(time) ? spell_seconds(time) : "unsolved";
}

std::string median_of(const Rows& rows, const std::string& column) {
  std::vector<double> values;
  for (const Row* row : rows) {
    const auto stat = row->stats.find(column);
    if (stat != row->stats.end()) values.push_back(stat->second);
    if (stat == row->stats.end() && column == "memory_mb") values.push_back(row->memory_mb);
  }
  std::sort(values.begin(), values.end());
  if (values.empty()) return "-";
  return (column.ends_with("_s") ? spell_seconds : spell_number)(quantile(values, 0.5));
}

std::vector<std::string> summary_line(const Rows& rows, const BaselineRows& baseline,
                                      const Heading& heading) {
  std::vector<double> times;
  double solved = 0;
  double cost = 0;
  double pairs = 0;
  double own_time = 0;
  double baseline_time = 0;
  double cost_ratios = 0;
  for (const Row* row : rows) {
    times.push_back(row->solved() ? row->time_s : std::numeric_limits<double>::infinity());
    if (!row->solved()) continue;
    solved += 1;
    cost += row->cost;
    const auto other = baseline.find({row->problem, row->seed});
    if (other == baseline.end()) continue;
    pairs += 1;
    own_time += row->time_s;
    baseline_time += other->second->time_s;
    cost_ratios += other->second->cost > 0 ? row->cost / other->second->cost : 1;
  }
  std::sort(times.begin(), times.end());
  std::vector<std::string> cells{
      rows.front()->planner,
      fmt::format("{}/{}", solved, rows.size()),
      spell_time_quantile(times, 0.5),
      spell_time_quantile(times, 0.95),
      solved > 0 ? spell_number(cost / solved) : "-",
      own_time > 0 ? fmt::format("{:.2f}", baseline_time / own_time) : "-",
      pairs > 0 ? fmt::format("{:.5f}", cost_ratios / pairs) : "-"};
  for (const std::string& column : heading.columns) cells.push_back(median_of(rows, column));
  return cells;
}

}  // namespace

double quantile(const std::vector<double>& sorted, double share) {
  if (sorted.empty()) return std::numeric_limits<double>::quiet_NaN();
  const double rank = std::ceil(share * static_cast<double>(sorted.size()) - 1e-9);
  return sorted[static_cast<std::size_t>(std::max(rank, 1.0)) - 1];
}

std::vector<ReportedCost> costs_over_time(const Row& row) {
  if (!row.solved()) return {};
  std::vector<ReportedCost> costs = row.reports;
  costs.push_back({row.time_s, row.cost});
  return costs;
}

std::vector<SummaryTable> summarise(const Results& results) {
  const Heading& heading = results.heading;
  BaselineRows baseline;
  std::vector<std::string> groups{""};
  std::map<std::pair<std::string, std::string>, Rows> cells;
  for (const Row& row : results.rows) {
    if (row.planner == heading.baseline && row.solved()) baseline[{row.problem, row.seed}] = &row;
    cells[{"", row.planner}].push_back(&row);
    if (row.group.empty()) continue;
    cells[{row.group, row.planner}].push_back(&row);
    if (std::find(groups.rbegin(), groups.rend(), row.group) == groups.rend())
      groups.push_back(row.group);
  }
  if (groups.size() == 2) groups.pop_back();

  std::vector<SummaryTable> tables;
  for (const std::string& group : groups) {
    SummaryTable table{
        group, {"planner", "solved", "median", "95%", "mean cost", "speed-up", "cost ratio"}, {}};
    table.titles.insert(table.titles.end(), heading.columns.begin(), heading.columns.end());
    for (const std::string& planner : heading.planners) {
      const Rows& rows = cells[{group, planner}];
      if (!rows.empty()) table.lines.push_back(summary_line(rows, baseline, heading));
    }
    tables.push_back(std::move(table));
  }
  return tables;
}

std::string summary_note(const Heading& heading) {
  return fmt::format(
      "Speed-up (of total time) and mean cost ratio are against {}, on the runs that both solved.",
      heading.baseline);
}

std::string to_text(const Results& results) {
  std::vector<SummaryTable> tables = summarise(results);
  std::rotate(tables.begin(), tables.begin() + 1, tables.end());  // The totals end up in sight.
  std::vector<std::size_t> widths(tables.front().titles.size());
  for (SummaryTable& table : tables) {
    table.lines.insert(table.lines.begin(), table.titles);
    for (const auto& line : table.lines) {
      for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], line[i].size());
    }
  }
  std::string text;
  for (const SummaryTable& table : tables) {
    text += table.group.empty() ? fmt::format("{}: {} of {} runs\n", results.heading.name,
                                              results.rows.size(), results.heading.runs)
                                : table.group + "\n";
    for (const auto& line : table.lines) {
      text += fmt::format("  {:<{}}", line[0], widths[0]);
      for (std::size_t i = 1; i < line.size(); ++i)
        text += fmt::format("  {:>{}}", line[i], widths[i]);
      text += '\n';
    }
    text += '\n';
  }
  return text + summary_note(results.heading) + "\n";
}

}  // namespace vernier::host
