#include "report/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "report/summary.hpp"

namespace vernier::host {
namespace {

const char* colour_of(std::size_t planner) {
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                               "#56b4e9", "#6a3fb5", "#7a8b2c", "#8c564b", "#444444"};
  return colours[planner % colours.size()];
}

/// Collects `value(row)` of each solved run, in one series for each planner.
template <class Value>
std::vector<Series> series_of(const Results& results, Value value) {
  std::vector<Series> all;
  for (const std::string& planner : results.heading.planners) {
    Series series{planner, colour_of(all.size()), {}};
    for (const Row& row : results.rows) {
      if (row.planner != planner) continue;
      ++series.runs;
      if (row.solved()) series.values.push_back(value(row));
    }
    std::sort(series.values.begin(), series.values.end());
    all.push_back(std::move(series));
  }
  return all;
}

}  // namespace

std::vector<Plot> plots_of(const Results& results) {
  std::map<std::string, double> best_cost;
  for (const Row& row : results.rows) {
    if (!row.solved()) continue;
    double& best = best_cost.try_emplace(row.problem, row.cost).first->second;
    best = std::min(best, row.cost);
  }
  const auto ratio = [&](const Row& row, double cost) {
    return best_cost[row.problem] > 0 ? cost / best_cost[row.problem] : 1;
  };
  std::vector<History> histories;
  for (const std::string& planner : results.heading.planners) {
    History history{planner, colour_of(histories.size()), {}};
    for (const Row& row : results.rows) {
      if (row.planner != planner) continue;
      for (ReportedCost& each : history.runs.emplace_back(costs_over_time(row)))
        each.cost = ratio(row, each.cost);
    }
    histories.push_back(std::move(history));
  }
  const auto times = series_of(results, [](const Row& row) { return row.time_s; });
  const auto costs = series_of(results, [](const Row& row) { return row.cost; });
  const auto ratios = series_of(results, [&](const Row& row) { return ratio(row, row.cost); });
  return {{"success", "Success over time", "The share of runs that have a path within each time.",
           success_chart(series_of(
               results, [](const Row& row) { return costs_over_time(row).front().time_s; }))},
          {"cost-over-time", "Cost over time",
           "Medians and quartiles of the best cost so far, over the least for the same problem. A "
           "run's last cost is that after its stages.",
           history_chart(histories)},
          {"time", "Time",
           "Of solved runs. Boxes span the quartiles, lines the 5th to 95th percentile, and dots "
           "mark the extremes.",
           box_chart(times, Measure::time)},
          {"cost", "Cost", "Of solved runs.", box_chart(costs, Measure::number)},
          {"cost-ratio", "Cost ratio",
           "The cost, divided by the least that any run found for the same problem.",
           box_chart(ratios, Measure::number)}};
}

std::string to_svg_file(std::span<const Plot> plots) {
  constexpr double heading_height = 60;
  std::string body;
  double top = 0;
  for (const auto& [name, title, note, chart] : plots) {
    body += fmt::format(
        R"svg(<g transform="translate(0 {})"><text x="12" y="24" class="title">{}</text>)svg"
        R"svg(<text x="12" y="44" class="note">{}</text><g transform="translate(0 {})">{}</g></g>)svg"
        "\n",
        top, title, note, heading_height, chart.content);
    top += heading_height + chart.height + 8;
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}">)"
      "\n<style>text {{ fill: #5c6670; font-family: sans-serif; font-size: 13px }} .note {{ "
      "font-size: 12px }} "
      ".title {{ fill: #22272e; font-size: 18px; font-weight: bold }} .rule {{ stroke: #e3e7eb "
      "}}</style>\n"
      R"(<rect width="100%" height="100%" fill="#fff"/>)"
      "\n{2}</svg>\n",
      chart_width, top, body);
}

}  // namespace vernier::host
