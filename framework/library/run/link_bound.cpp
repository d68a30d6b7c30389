#include "run/link_bound.hpp"

#include <algorithm>
#include <bit>

namespace vernier::host {
namespace {

/// Orders some places' indices as the leaves of a k-d tree with room for `width` leaves.
void sort_by_place(std::span<std::size_t> indices, std::size_t width,
                   const std::vector<Vector3>& places) {
  if (indices.size() < 2) return;
  if (indices.size() <= width / 2) return sort_by_place(indices, width / 2, places);
  const auto along = [&](std::size_t axis) {
    return [&places, axis](std::size_t i) { return places[i][axis]; };
  };
  const std::size_t widest = std::ranges::max({0U, 1U, 2U}, {}, [&](std::size_t axis) {
    const auto [low, high] = std::ranges::minmax(indices, {}, along(axis));
    return places[high][axis] - places[low][axis];
  });
  std::ranges::nth_element(indices, indices.begin() + static_cast<std::ptrdiff_t>(width / 2), {},
                           along(widest));
  sort_by_place(indices.first(width / 2), width / 2, places);
  sort_by_place(indices.subspan(width / 2), width / 2, places);
}

}  // namespace

LinkBound::LinkBound(const Arm& arm, const PoseRegion& region)
    : arm_(arm), pieces_{{arm, region}} {}

LinkBound::LinkBound(const Arm& arm, const Track& track)
    : arm_(arm), point_(track.shape.point), boxes_(2 * std::bit_ceil(track.poses.size() - 1)) {
  const std::size_t leaves = boxes_.size() / 2;
  const double margin = track.shape.tolerance.distance + 1e-9;
  std::vector<Vector3> places;
  places.reserve(track.poses.size());
  for (const Transform& pose : track.poses) places.push_back(pose * point_);
  pieces_.reserve(places.size() - 1);
  for (std::size_t i = 0; i + 1 < places.size(); ++i) {
    pieces_.emplace_back(arm, track.shape, track.poses[i], track.poses[i + 1]);
    leaves_.push_back(i);
  }
  sort_by_place(leaves_, leaves, places);
  for (std::size_t leaf = 0; leaf < leaves_.size(); ++leaf) {
    for (std::size_t k = 0; k < 3; ++k) {
      const auto [low, high] = std::minmax(places[leaves_[leaf]][k], places[leaves_[leaf] + 1][k]);
      boxes_[leaves + leaf].low[k] = low - margin;
      boxes_[leaves + leaf].high[k] = high + margin;
    }
  }
  for (std::size_t node = leaves - 1; node > 0; --node) {
    for (std::size_t k = 0; k < 3; ++k) {
      boxes_[node].low[k] = std::min(boxes_[2 * node].low[k], boxes_[2 * node + 1].low[k]);
      boxes_[node].high[k] = std::max(boxes_[2 * node].high[k], boxes_[2 * node + 1].high[k]);
    }
  }
}

template <class Accepts>
const LinkConstraint* LinkBound::find_piece(const Transform& one, const Transform& other,
                                            double share, const Accepts& accepts,
                                            std::size_t node) const {
  const Box& box = boxes_[node];
  for (const Vector3& place : {one * point_, other * point_}) {
    for (std::size_t k = 0; k < 3; ++k) {
      if (!(box.low[k] <= place[k] && place[k] <= box.high[k])) return nullptr;
    }
  }
  if (const std::size_t leaves = boxes_.size() / 2; node >= leaves) {
    const LinkConstraint& piece = pieces_[leaves_[node - leaves]];
    const auto holds = [&](const Transform& pose) {
      const PoseRegion region = piece.region_near(pose);
      return region.deviation(pose).is_within(region.tolerance.scaled(share));
    };
    return holds(one) && holds(other) && accepts(piece) ? &piece : nullptr;
  }
  const LinkConstraint* const found = find_piece(one, other, share, accepts, 2 * node);
  return found != nullptr ? found : find_piece(one, other, share, accepts, 2 * node + 1);
}

const LinkConstraint* LinkBound::holding(StateView state) const {
  if (pieces_.size() == 1) return pieces_[0].contains(state) ? pieces_.data() : nullptr;
  const Transform pose = arm_.pose(pieces_[0].link(), state);
  return find_piece(pose, pose, 1, [](const LinkConstraint& /*piece*/) { return true; });
}

bool LinkBound::contains(StateView state) const { return holding(state) != nullptr; }

const LinkConstraint& LinkBound::nearest(StateView state) const {
  if (pieces_.size() == 1) return pieces_[0];
  if (const LinkConstraint* piece = holding(state)) return *piece;
  return *std::ranges::min_element(pieces_, {}, [&](const LinkConstraint& piece) {
    const Deviation deviation = piece.deviation(state);
    return deviation.distance + deviation.angle;
  });
}

std::optional<double> LinkBound::find_exit(StateView from, StateView to, double share) const {
  constexpr int most_halvings = 12;
  return pieces_.size() == 1 ? pieces_[0].find_exit(from, to, share)
                             : find_exit(from, to, share, most_halvings);
}

// A motion that spans several lines is halved until each part stays on one.
std::optional<double> LinkBound::find_exit(StateView from, StateView to, double share,
                                           int halvings) const {
  const std::size_t link = pieces_[0].link();
  const auto is_proved = [&](const LinkConstraint& piece) {
    return !piece.find_exit(from, to, share);
  };
  if (find_piece(arm_.pose(link, from), arm_.pose(link, to), share, is_proved) != nullptr)
    return std::nullopt;
  const State middle = interpolate(from, to, 0.5);
  if (halvings == 0 || !contains(middle)) return 0.5;
  if (const auto exit = find_exit(from, middle, share, halvings - 1)) return *exit / 2;
  const auto exit = find_exit(middle, to, share, halvings - 1);
  return exit ? std::optional(0.5 + *exit / 2) : std::nullopt;
}

}  // namespace vernier::host
