#include "stages/clearance/requirement.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::clearance {

void Requirement::add_pinch(StateView state, const NearPair& pair, double distance) {
  if (distance < whole_) pinches_[pair.bodies].push_back({{state.begin(), state.end()}, distance});
}

double Requirement::of(StateView state, const NearPair& pair) const {
  const auto is_flat = [](double rate) { return std::abs(rate) < 1e-6; };
  if (pair.distance > 0 && std::ranges::all_of(pair.gradient, is_flat)) return 0;
  double least = whole_;
  const auto known = pinches_.find(pair.bodies);
  if (known == pinches_.end()) return least;
  for (const Pinch& pinch : known->second) {
    if (pinch.distance >= least) continue;
    least = std::min(
        least, pinch.distance + slope * std::max(0.0, gauge_->travel(pinch.state, state) - flat_));
  }
  return least;
}

}  // namespace vernier::clearance
