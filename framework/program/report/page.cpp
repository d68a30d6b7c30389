// A benchmark's HTML report.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "io/words.hpp"
#include "report/plots.hpp"
#include "report/summary.hpp"
#include "text/assets.hpp"

namespace vernier::host {
namespace {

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
  std::string html;
  for (const auto& [name, title, note, chart] : plots_of(results)) {
    html += fmt::format(
        R"(<h2>{}</h2><p>{}</p><svg class="chart" viewBox="0 0 {} {}" role="img">{}</svg>)"
        "\n",
        title, note, chart_width, chart.height, chart.content);
  }
  return html;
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
  body += "<h2>Planners</h2>" + html_table({"planner", "settings"}, settings, "words");
  if (!heading.versions.empty())
    body += "<p>Versions: " + xml_text(join(heading.versions)) + ".</p>";
  return text::html_page(heading.name, text::asset("page.css"), body + "</main>");
}

}  // namespace vernier::host
