// A benchmark's HTML report.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "io/escape.hpp"
#include "picture/picture.hpp"
#include "report/charts.hpp"
#include "report/summary.hpp"

namespace vernier::host {
namespace {

/// Collects `value(row)` of each solved run, in one series for each planner.
template <class Value>
std::vector<Series> series_of(const Results& results, Value value) {
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                               "#56b4e9", "#6a3fb5", "#7a8b2c", "#8c564b", "#444444"};
  std::vector<Series> all;
  for (const std::string& planner : results.heading.planners) {
    Series series{planner, colours[all.size() % colours.size()], {}};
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

std::string html_table(const std::vector<std::string>& titles,
                       const std::vector<std::vector<std::string>>& lines, const char* style) {
  const auto html_row = [](const std::vector<std::string>& cells, const char* tag) {
    std::string row = "<tr>";
    for (const std::string& cell : cells) row += fmt::format("<{0}>{1}</{0}>", tag, xml_text(cell));
    return row + "</tr>\n";
  };
  std::string html = fmt::format(R"(<table class="{}">)", style) + html_row(titles, "th");
  for (const auto& line : lines) html += html_row(line, "td");
  return html + "</table>\n";
}

std::string failure_section(const Results& results) {
  constexpr std::size_t most_listed = 500;
  std::vector<std::vector<std::string>> lines;
  std::size_t count = 0;
  for (const Row& row : results.rows) {
    if (row.solved() || ++count > most_listed) continue;
    lines.push_back({row.planner, row.problem, std::to_string(row.seed), row.status, row.message});
  }
  if (count == 0) return "<h2>Failures</h2><p>None.</p>\n";
  return fmt::format(
             "<h2>Failures</h2><p>{} of {} runs{}.</p>", count, results.rows.size(),
             count > most_listed ? fmt::format("; the first {} are listed", most_listed) : "") +
         html_table({"planner", "problem", "seed", "status", "cause"}, lines, "words");
}

std::string chart_sections(const Results& results) {
  std::map<std::string, double> best_cost;
  for (const Row& row : results.rows) {
    if (!row.solved()) continue;
    double& best = best_cost.try_emplace(row.problem, row.cost).first->second;
    best = std::min(best, row.cost);
  }
  const auto times = series_of(results, [](const Row& row) { return row.time_s; });
  const auto costs = series_of(results, [](const Row& row) { return row.cost; });
  const auto excess = series_of(results, [&](const Row& row) {
    return best_cost[row.problem] > 0 ? row.cost / best_cost[row.problem] : 1;
  });
  std::string legend;
  for (const Series& series : times) {
    legend += fmt::format(R"(<span><i style="background:{}"></i>{}</span> )", series.colour,
                          xml_text(series.label));
  }
  return "<h2>Success over time</h2><p>The share of runs solved within each time.</p>" +
         success_chart(times) + R"(<p class="legend">)" + legend + "</p>\n" +
         "<h2>Time</h2><p>Of solved runs. Boxes span the quartiles, lines the 5th to 95th "
         "percentile, and dots mark "
         "the extremes.</p>" +
         box_chart(times, Measure::time) + "\n<h2>Cost</h2><p>Of solved runs.</p>" +
         box_chart(costs, Measure::number) +
         "<p>Divided by the least that any run found for the same problem.</p>" +
         box_chart(excess, Measure::number) + "\n";
}

}  // namespace

std::string to_html(const Results& results) {
  const Heading& heading = results.heading;
  const std::vector<SummaryTable> tables = summarise(results);
  std::string body =
      fmt::format(R"(<main class="report"><h1>{}</h1><p>{} of {} runs, started {} UTC on {}.</p>)",
                  xml_text(heading.name), results.rows.size(), heading.runs,
                  xml_text(heading.started), xml_text(heading.host));
  body += html_table(tables[0].titles, tables[0].lines, "figures") + "<p>" +
          xml_text(summary_note(heading)) + "</p>\n";
  body += chart_sections(results) + failure_section(results);
  if (tables.size() > 1) body += "<h2>By group of problems</h2>";
  for (std::size_t i = 1; i < tables.size(); ++i) {
    body += "<h3>" + xml_text(tables[i].group) + "</h3>" +
            html_table(tables[i].titles, tables[i].lines, "figures");
  }
  std::vector<std::vector<std::string>> settings;
  settings.reserve(heading.planners.size());
  for (std::size_t i = 0; i < heading.planners.size(); ++i)
    settings.push_back({heading.planners[i], heading.settings[i]});
  return html_page(heading.name, body + "<h2>Planners</h2>" +
                                     html_table({"planner", "settings"}, settings, "words") +
                                     "</main>");
}

}  // namespace vernier::host
