#include "lib/inflation/inflation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace vernier::inflation {
namespace {

/// 0.15 / 0.05 is just under 3 in floating point, and is meant as 3.
constexpr double radius_slack = 1 + 1e-9;
/// Stands for the rows to the nearest obstacle in a column that has no obstacle. `widen_obstacles`
/// may lower it by one.
constexpr int no_obstacle = std::numeric_limits<int>::max() - 1;

/// The distance between the nearest points of two cells is that between the centres of one and of
/// the nearest of the other's eight neighbours. So this makes each obstacle three cells wide and
/// high.
void widen_obstacles(std::vector<int>& gaps, std::size_t width) {
  for (std::size_t row = 0; row < gaps.size(); row += width) {
    int left = gaps[row];
    for (std::size_t x = 0; x < width; ++x) {
      const int least = std::min({left, gaps[row + x], gaps[row + std::min(x + 1, width - 1)]});
      left = std::exchange(gaps[row + x], std::max(least - 1, 0));
    }
  }
}

/// Adds the inflation cost to rows. The squared distances to the columns' nearest obstacles are
/// parabolas, and their lower envelope is found as by Felzenszwalb and Huttenlocher (2012).
class RowPricer {
 public:
  RowPricer(const Frame& frame, const InflationRule& rule)
      : rule_(rule),
        cell_width_(frame.cell_width()),
        aspect_(frame.cell_height() / frame.cell_width()),
        farthest_(std::pow(rule.inflation_radius * radius_slack / cell_width_, 2)) {}

  /// For the cells of a row from `first` up to `past`.
  void add_costs(std::span<const int> gaps, float* costs, int first, int past) {
    find_envelope(gaps);
    std::size_t k = 0;
    for (int x = first; x < past && !envelope_.empty(); ++x) {
      while (k + 1 < envelope_.size() && envelope_[k + 1].begins < x) ++k;
      const double across = x - envelope_[k].column;
      const double squared = across * across + envelope_[k].height;
      if (squared <= farthest_ && costs[x] < blocked) costs[x] += cost_at(squared);
    }
  }

 private:
  /// Lengths are in cell widths.
  struct Parabola {
    double column;
    double height;
    /// From where it is the lowest.
    double begins;
  };

  void find_envelope(std::span<const int> gaps) {
    envelope_.clear();
    for (std::size_t x = 0; x < gaps.size(); ++x) {
      Parabola next{static_cast<double>(x), gaps[x] * aspect_ * gaps[x] * aspect_, -1};
      if (next.height > farthest_ || gaps[x] >= no_obstacle - 1) continue;
      for (; !envelope_.empty(); envelope_.pop_back()) {
        const Parabola& last = envelope_.back();
        const double meets = ((next.height - last.height) / (next.column - last.column) +
                              next.column + last.column) /
                             2;
        if (meets <= last.begins) continue;
        next.begins = meets;
        break;
      }
      envelope_.push_back(next);
    }
  }

  /// With square cells the same few distances recur, so the latest answers are kept.
  float cost_at(double squared) {
    auto& [known, cost] = answers_[static_cast<std::size_t>(squared) % answers_.size()];
    if (known != squared || cost == 0) {
      const double beyond = std::max(std::sqrt(squared) * cell_width_ - rule_.radius, 0.0);
      known = squared;
      cost = static_cast<float>(rule_.weight * std::exp(-rule_.cost_scaling_factor * beyond));
    }
    return cost;
  }

  const InflationRule& rule_;
  double cell_width_;
  double aspect_;
  /// The square of the inflation radius.
  double farthest_;
  std::vector<Parabola> envelope_;
  std::array<std::pair<double, float>, 256> answers_{};
};

}  // namespace

Inflation::Inflation(std::shared_ptr<const Grid> map, std::shared_ptr<const BlockCauses> causes,
                     InflationRule rule)
    : map_(std::move(map)), causes_(std::move(causes)), rule_(rule) {
  // A point may touch a blocked cell, so it needs no room.
  rule_.by_edges &= rule_.radius > 0;
  const Frame& frame = map_->frame();
  const double farthest = (rule_.has_cost() ? rule_.inflation_radius : rule_.radius) * radius_slack;
  const auto cells = [&](double side, int count) {
    return static_cast<int>(
        std::min<double>(farthest / side + (rule_.by_edges ? 1 : 0), count - 1));
  };
  reach_ = {cells(frame.cell_width(), frame.width), cells(frame.cell_height(), frame.height)};

  const double radius = rule_.radius * radius_slack;
  for (int dy = 0; dy <= reach_.y && dy * frame.cell_height() <= radius; ++dy) {
    const double rise = dy * frame.cell_height();
    const double run = std::sqrt((radius - rise) * (radius + rise)) / frame.cell_width();
    half_widths_.push_back(static_cast<int>(std::min<double>(run, frame.width - 1)));
  }
  half_widths_.push_back(-1);
}

Box Inflation::around(Box box) const {
  const Frame& frame = map_->frame();
  return {box.x0 - std::min(reach_.x, box.x0), box.y0 - std::min(reach_.y, box.y0),
          box.x1 + std::min(reach_.x, frame.width - box.x1),
          box.y1 + std::min(reach_.y, frame.height - box.y1)};
}

void Inflation::read(Box box, float* out) const {
  if (is_empty(box)) return;
  // Strips bound the working memory. Tall ones keep the rows that are read twice few.
  const std::int64_t rows = std::max<std::int64_t>(64, std::int64_t{12} * reach_.y);
  for (Box strip = box; strip.y0 < box.y1; strip.y0 = strip.y1) {
    strip.y1 = static_cast<int>(std::min<std::int64_t>(strip.y0 + rows, box.y1));
    read_strip(strip, out);
    out += cells_in(strip);
  }
}

/// For each cell, the rows to the nearest obstacle of its column.
std::vector<int> Inflation::column_gaps(Box window, const std::vector<float>& costs,
                                        const InflationRule& rule) const {
  const std::size_t width = window.x1 - window.x0;
  std::vector<BlockCause> causes(costs.size());
  if (causes_) causes_->read_causes(window, causes.data());
  std::vector<int> gaps(costs.size());
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    const bool is_inflated = rule.is_inflated(causes[i]);
    gaps[i] = costs[i] == blocked && is_inflated ? 0 : no_obstacle;
  }
  const auto spread = [&](std::size_t from, std::size_t to) {
    for (std::size_t x = 0; x < width; ++x)
      gaps[to + x] = std::min(gaps[to + x], gaps[from + x] + 1);
  };
  for (std::size_t row = width; row < gaps.size(); row += width) spread(row - width, row);
  for (std::size_t row = gaps.size() - width; row > 0; row -= width) spread(row, row - width);
  if (rule_.by_edges) widen_obstacles(gaps, width);
  return gaps;
}

// The nearest obstacle of each column covers a stretch of the row. A sweep each way finds the union
// of those stretches.
void Inflation::block_row(std::span<const int> gaps, float* costs) const {
  const int past_disc = static_cast<int>(half_widths_.size()) - 1;
  const auto cover = [&](std::size_t x, int& ahead) {
    ahead = std::max(ahead - 1, half_widths_[std::min(gaps[x], past_disc)]);
    if (ahead >= 0) costs[x] = blocked;
  };
  int rightward = -1;
  int leftward = -1;
  for (std::size_t x = 0; x < gaps.size(); ++x) {
    cover(x, rightward);
    cover(gaps.size() - 1 - x, leftward);
  }
}

void Inflation::read_strip(Box box, float* out) const {
  const Box window = around(box);
  const std::size_t width = window.x1 - window.x0;
  std::vector<float> costs(cells_in(window));
  map_->read(window, costs.data());
  const std::vector<int> gaps = column_gaps(window, costs, rule_);
  std::vector<int> blocking_gaps;
  if (rule_.always_blocks_near_unknown && !rule_.inflates_unknown)
    blocking_gaps = column_gaps(window, costs, {.inflates_unknown = true});
  std::optional<RowPricer> pricer;
  if (rule_.has_cost()) pricer.emplace(map_->frame(), rule_);
  for (int y = box.y0; y < box.y1; ++y) {
    const std::size_t row = (y - window.y0) * width;
    const std::span row_gaps(&gaps[row], width);
    block_row(blocking_gaps.empty() ? row_gaps : std::span<const int>(&blocking_gaps[row], width),
              &costs[row]);
    if (pricer) pricer->add_costs(row_gaps, &costs[row], box.x0 - window.x0, box.x1 - window.x0);
    out = std::copy_n(&costs[row + (box.x0 - window.x0)], box.x1 - box.x0, out);
  }
}

}  // namespace vernier::inflation
