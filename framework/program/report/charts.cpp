#include "report/charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "io/words.hpp"
#include "report/summary.hpp"

namespace vernier::host {
namespace {

constexpr double chart_right = chart_width - 30;

std::string level(double left, double y, const std::string& label) {
  return fmt::format(
      R"(<path class="rule" d="M{} {:.1f}H{}"/><text x="{}" y="{:.1f}" text-anchor="end">{}</text>)",
      left, y, chart_right, left - 8, y + 4, label);
}

/// Places values on an axis, which is logarithmic for times and otherwise linear.
class Scale {
 public:
  /// The least value lies at the pixel `first`, and the greatest at `last`.
  Scale(const std::vector<Series>& all, Measure measure, double first, double last = chart_right)
      : is_time_(measure == Measure::time), first_(first), last_(last) {
    for (const Series& series : all) {
      if (series.values.empty()) continue;
      low_ = std::min(low_, warp(series.values.front()));
      high_ = std::max(high_, warp(series.values.back()));
    }
    if (low_ > high_) low_ = high_ = 0;
    const double span = std::max(high_ - low_, 0.01 * std::max(std::abs(high_), 1e-6));
    const double power = std::pow(10, std::floor(std::log10(span / 4)));
    step_ = is_time_ ? 1 : power * (span > 20 * power ? 5 : span > 8 * power ? 2 : 1);
    low_ = std::floor(low_ / step_) * step_;
    high_ = std::max(std::ceil(high_ / step_) * step_, low_ + step_);
  }

  double operator()(double value) const { return place(warp(value)); }

  /// Returns the value at a share of the axis.
  double at(double share) const {
    const double warped = std::lerp(low_, high_, share);
    return is_time_ ? std::pow(10, warped) : warped;
  }

  /// These two draw the rules of a horizontal axis, and of a vertical one.
  std::string grid(double top, double bottom) const {
    std::string svg;
    for (int i = 0; i <= std::lround((high_ - low_) / step_); ++i) {
      const double tick = low_ + i * step_;
      svg += fmt::format(
          R"(<path class="rule" d="M{0:.1f} {1}V{2}"/><text x="{0:.1f}" y="{3}" text-anchor="middle">{4}</text>)",
          place(tick), top, bottom, bottom + 18,
          is_time_ ? spell_seconds(std::pow(10, tick)) : fmt::format("{:.6g}", tick));
    }
    return svg;
  }
  std::string levels(double left) const {
    std::string svg;
    for (int i = 0; i <= std::lround((high_ - low_) / step_); ++i)
      svg += level(left, place(low_ + i * step_), fmt::format("{:.6g}", low_ + i * step_));
    return svg;
  }

 private:
  double warp(double value) const {
    return is_time_ ? std::log10(std::max(value, 1e-7)) : std::clamp(value, -1e100, 1e100);
  }
  double place(double warped) const {
    return first_ + (warped - low_) / (high_ - low_) * (last_ - first_);
  }

  bool is_time_;
  double first_;
  double last_;
  double low_ = std::numeric_limits<double>::infinity();
  double high_ = -std::numeric_limits<double>::infinity();
  double step_ = 1;
};

/// Draws a legend from the pixel `top` down, and adds its height to the chart's.
template <class Item>
Chart with_legend(std::string svg, double top, const std::vector<Item>& all) {
  constexpr double left = 60;
  double x = left;
  for (const Item& each : all) {
    const double width = 40 + 7.2 * static_cast<double>(each.label.size());
    if (x > left && x + width > chart_width) std::tie(x, top) = std::pair(left, top + 20);
    svg += fmt::format(
        R"(<path fill="{}" d="M{:.1f} {}h12v12h-12z"/><text x="{:.1f}" y="{}">{}</text>)",
        each.colour, x, top, x + 18, top + 11, xml_text(each.label));
    x += width;
  }
  return {top + 20, std::move(svg)};
}

/// Returns the lower quartile, the median and the upper quartile of the runs' costs at a time.
std::array<double, 3> quartiles_at(const History& history, double time) {
  std::vector<double> costs;
  costs.reserve(history.runs.size());
  for (const auto& run : history.runs) {
    const auto later = std::ranges::upper_bound(run, time, {}, &ReportedCost::time_s);
    costs.push_back(later == run.begin() ? HUGE_VAL : std::prev(later)->cost);
  }
  std::ranges::sort(costs);
  return {quantile(costs, 0.25), quantile(costs, 0.5), quantile(costs, 0.75)};
}

}  // namespace

Chart success_chart(const std::vector<Series>& times) {
  constexpr double left = 60;
  constexpr double top = 12;
  constexpr double bottom = 300;
  const Scale scale(times, Measure::time, left);
  std::string svg = scale.grid(top, bottom);
  for (int percent = 0; percent <= 100; percent += 25)
    svg += level(left, bottom - (bottom - top) * percent / 100, fmt::format("{}%", percent));
  for (const Series& series : times) {
    std::string steps = fmt::format("M{} {}", left, bottom);
    const std::size_t count = series.values.size();
    for (std::size_t i = 0; i < count; ++i) {
      if (i + 1 < count && i % (count / 500 + 1) != 0) continue;
      steps += fmt::format(
          "H{:.1f}V{:.1f}", scale(series.values[i]),
          bottom - (bottom - top) * static_cast<double>(i + 1) / static_cast<double>(series.runs));
    }
    svg += fmt::format(
        R"(<path fill="none" stroke="{}" stroke-width="2.2" d="{}H{}"><title>{}</title></path>)",
        series.colour, steps, chart_right, xml_text(series.label));
  }
  return with_legend(svg, bottom + 32, times);
}

Chart box_chart(const std::vector<Series>& all, Measure measure) {
  constexpr double row = 28;
  std::size_t longest = 0;
  for (const Series& series : all) longest = std::max(longest, series.label.size());
  const double left = std::min(30 + 7.2 * static_cast<double>(longest), chart_width / 2);
  const double bottom = row * static_cast<double>(all.size()) + 6;
  const Scale scale(all, measure, left);
  std::string svg = scale.grid(0, bottom);
  double y = 3 - row / 2;
  for (const Series& series : all) {
    y += row;
    svg += fmt::format(R"(<text x="{}" y="{}" text-anchor="end">{}</text>)", left - 12, y + 4,
                       xml_text(series.label));
    if (series.values.empty()) continue;
    const auto x = [&](double share) { return scale(quantile(series.values, share)); };
    svg += fmt::format(
        R"(<g stroke="{0}" fill="{0}"><title>median {1}</title><path stroke-width="1.5" d="M{3:.1f} {2}H{4:.1f}"/>)"
        R"(<path fill-opacity="0.3" d="M{5:.1f} {2}v-8H{6:.1f}v16H{5:.1f}Z"/><path stroke-width="3" d="M{7:.1f} {2}m0 -10v20"/>)"
        R"(<circle r="2" cx="{8:.1f}" cy="{2}"/><circle r="2" cx="{9:.1f}" cy="{2}"/></g>)",
        series.colour,
        (measure == Measure::time ? spell_seconds : spell_number)(quantile(series.values, 0.5)), y,
        x(0.05), x(0.95), x(0.25), x(0.75), x(0.5), x(0), x(1));
  }
  return {bottom + 28, svg};
}

Chart history_chart(const std::vector<History>& all) {
  constexpr double left = 60;
  constexpr double top = 12;
  constexpr double bottom = 300;
  constexpr int steps = 400;
  std::vector<Series> extent(1);
  std::vector<double>& values = extent[0].values;
  for (const History& history : all) {
    for (const auto& run : history.runs) {
      if (!run.empty()) values.insert(values.end(), {run.front().time_s, run.back().time_s});
    }
  }
  std::ranges::sort(values);
  const Scale times(extent, Measure::time, left);
  // The lines end one step after the last run has.
  const double last_time = values.empty() ? 0 : values.back();

  values = {1};
  std::vector<std::vector<std::array<double, 3>>> curves(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (int k = 0; k <= steps && (k == 0 || times.at((k - 1.0) / steps) <= last_time); ++k) {
      const auto& costs = curves[i].emplace_back(quartiles_at(all[i], times.at(1.0 * k / steps)));
      if (std::isfinite(costs[1])) values.insert(values.end(), {costs[0], 1.01 * costs[1]});
    }
  }
  std::ranges::sort(values);
  const Scale costs(extent, Measure::number, bottom, top);

  std::string svg = times.grid(top, bottom) + costs.levels(left);
  for (std::size_t i = 0; i < all.size(); ++i) {
    std::array<std::string, 3> lines;
    for (int k = 0; k < std::ssize(curves[i]); ++k) {
      for (std::size_t q = 0; q < lines.size() && std::isfinite(curves[i][k][1]); ++q) {
        const std::string point =
            fmt::format("{:.1f},{:.1f} ", std::lerp(left, chart_right, 1.0 * k / steps),
                        std::max(costs(curves[i][k][q]), top));
        lines[q].insert(q == 2 ? 0 : lines[q].size(), point);
      }
    }
    svg += fmt::format(
        R"(<polygon fill="{0}" fill-opacity="0.13" points="{1}{3}"/>)"
        R"(<polyline fill="none" stroke="{0}" stroke-width="2.2" points="{2}"><title>{4}</title></polyline>)",
        all[i].colour, lines[0], lines[1], lines[2], xml_text(all[i].label));
  }
  return with_legend(svg, bottom + 32, all);
}

}  // namespace vernier::host
