#include "lib/search/field/straightening.hpp"

#include <cmath>

namespace vernier::field {
namespace {

/// A chord that ties with its stretch, up to rounding, still saves vertices.
constexpr double cost_slack = 1 + 1e-9;
/// A stretch of more vertices is not divided near its ends, which bounds the depth of division.
constexpr std::size_t long_stretch = 256;

std::size_t farthest_vertex(std::span<const Waypoint> stretch) {
  const GridPoint from = stretch.front().at;
  const GridPoint to = stretch.back().at;
  const std::size_t skipped = stretch.size() > long_stretch ? stretch.size() / 16 : 1;
  std::size_t farthest = stretch.size() / 2;
  double greatest = 0;
  for (std::size_t i = skipped; i + skipped < stretch.size(); ++i) {
    const GridPoint at = stretch[i].at;
    const double area =
        std::abs((at.x - from.x) * (to.y - from.y) - (at.y - from.y) * (to.x - from.x));
    if (area > greatest + 1e-5) {
      greatest = area;
      farthest = i;
    }
  }
  return farthest;
}

class Straightener {
 public:
  Straightener(const ChordCost& chord_cost, Context context)
      : chord_cost_(chord_cost), context_(context) {}

  Route run(const Route& route) {
    result_ = {route.front()};
    divide(route);
    return result_;
  }

 private:
  void divide(std::span<const Waypoint> stretch) {
    const double cost = stretch.back().spent - stretch.front().spent;
    if (stretch.size() == 2) {
      append(stretch.back().at, cost);
      return;
    }
    if (stretch.size() > long_stretch) stopped_ = stopped_ || context_.stopped();
    if (const double chord = price(stretch.front().at, stretch.back().at);
        chord <= cost * cost_slack) {
      append(stretch.back().at, chord);
      return;
    }
    const std::size_t middle = farthest_vertex(stretch);
    divide(stretch.first(middle + 1));
    divide(stretch.subspan(middle));
  }

  /// Also drops the vertices before it that only a division has kept.
  void append(GridPoint to, double cost) {
    double spent = result_.back().spent + cost;
    while (result_.size() >= 2) {
      const Waypoint& before = result_[result_.size() - 2];
      const double chord = price(before.at, to);
      if (chord > (spent - before.spent) * cost_slack) break;
      spent = before.spent + chord;
      result_.pop_back();
    }
    result_.push_back({to, spent});
  }

  double price(GridPoint from, GridPoint to) const {
    return stopped_ ? unreached : chord_cost_(from, to);
  }

  const ChordCost& chord_cost_;
  Context context_;
  bool stopped_ = false;
  Route result_;
};

}  // namespace

Route straighten(const Route& route, const ChordCost& chord_cost, Context context) {
  return route.size() <= 2 ? route : Straightener(chord_cost, context).run(route);
}

}  // namespace vernier::field
