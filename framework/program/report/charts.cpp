#include "report/charts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/escape.hpp"
#include "report/summary.hpp"

namespace vernier::host {
namespace {

constexpr double chart_width = 960;
constexpr double chart_right = chart_width - 30;

/// Places values on the horizontal axis, which is logarithmic for times and otherwise linear.
class Scale {
 public:
  Scale(const std::vector<Series>& all, Measure measure, double left)
      : is_time_(measure == Measure::time), left_(left) {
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

 private:
  double warp(double value) const {
    return is_time_ ? std::log10(std::max(value, 1e-7)) : std::clamp(value, -1e100, 1e100);
  }
  double place(double warped) const {
    return left_ + (warped - low_) / (high_ - low_) * (chart_right - left_);
  }

  bool is_time_;
  double left_;
  double low_ = std::numeric_limits<double>::infinity();
  double high_ = -std::numeric_limits<double>::infinity();
  double step_ = 1;
};

std::string open_chart(double height) {
  return fmt::format(R"(<svg class="chart" viewBox="0 0 {} {}" role="img">)", chart_width, height);
}

}  // namespace

std::string success_chart(const std::vector<Series>& times) {
  constexpr double left = 60;
  constexpr double top = 12;
  constexpr double bottom = 300;
  const Scale scale(times, Measure::time, left);
  std::string svg = open_chart(bottom + 28) + scale.grid(top, bottom);
  for (int percent = 0; percent <= 100; percent += 25) {
    const double y = bottom - (bottom - top) * percent / 100;
    svg += fmt::format(
        R"(<path class="rule" d="M{} {}H{}"/><text x="{}" y="{}" text-anchor="end">{}%</text>)",
        left, y, chart_right, left - 8, y + 4, percent);
  }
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
  return svg + "</svg>";
}

std::string box_chart(const std::vector<Series>& all, Measure measure) {
  constexpr double row = 28;
  std::size_t longest = 0;
  for (const Series& series : all) longest = std::max(longest, series.label.size());
  const double left = std::min(30 + 7.2 * static_cast<double>(longest), chart_width / 2);
  const double bottom = row * static_cast<double>(all.size()) + 6;
  const Scale scale(all, measure, left);
  std::string svg = open_chart(bottom + 28) + scale.grid(0, bottom);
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
  return svg + "</svg>";
}

}  // namespace vernier::host
