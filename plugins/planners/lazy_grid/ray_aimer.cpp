#include "planners/lazy_grid/ray_aimer.hpp"

#include <numeric>

namespace vernier::lazy_grid {

void RayAimer::aim(const Ends& ends, std::int32_t stride, double share, Coordinates& move) {
  // More rays for a hand would lead to longer routes, and would not help an arm that is caught by
  // its elbow.
  constexpr double chance_of_hand = 0.42;
  aim_joints(ends, stride, move);
  if (problem_.hands != nullptr && base::random_unit(random_) < chance_of_hand)
    aim_hand(ends, stride, share, move);
}

/// About half of the joints move, by one stride or two. In some rays, each of them moves homewards.
void RayAimer::aim_joints(const Ends& ends, std::int32_t stride, Coordinates& move) {
  constexpr std::array slopes{0, 0, 0, 0, 1, -1, 2, -2};
  constexpr double chance_of_homing = 0.36;
  const bool homing = base::random_unit(random_) < chance_of_homing;
  for (std::size_t j = 0; j < move.size(); ++j) {
    move[j] = stride * slopes[random_() % slopes.size()];
    if (homing && (move[j] < 0) != (ends.home[j] < ends.from[j])) move[j] = -move[j];
  }
}

/// Bends a move so that one hand goes in a straight line, mostly back towards its arm's axis. What
/// freedom the joints have left goes homewards, or as the move did.
void RayAimer::aim_hand(const Ends& ends, std::int32_t stride, double share, Coordinates& move) {
  // The first three rates are for a hand whose random velocity is up to 1 m/s along each axis.
  constexpr double retraction = 0.85;
  constexpr double homeward_rate = 4;
  constexpr double random_rate = 1.2;
  // A full step is this long, in radians. It then keeps some of the move, since hands must turn
  // too.
  constexpr double step = 0.07;
  constexpr double kept = 0.2;

  const double way_home = problem_.space.distance(ends.from_state, ends.home_state);
  for (std::size_t j = 0; j < move.size(); ++j) {
    rates_[j] = random_rate * move[j] / stride +
                homeward_rate * (ends.home_state[j] - ends.from_state[j]) / way_home;
  }
  const auto draw = [&] { return 2 * base::random_unit(random_) - 1; };
  const std::size_t hand = random_() % problem_.hands->size();
  problem_.hands->carry(hand, ends.from_state, {draw(), draw(), draw()}, retraction, rates_);

  const double speed =
      std::sqrt(std::inner_product(rates_.begin(), rates_.end(), rates_.begin(), 0.0));
  if (!std::isnormal(speed)) return;
  for (std::size_t j = 0; j < move.size(); ++j) {
    // A joint with a short range has its planes close together.
    constexpr double most_strides = 16;
    const double spacing = lattice_.spacing(j);
    const double planes = spacing > 0 ? share * step * rates_[j] / (speed * spacing) : 0;
    move[j] = static_cast<std::int32_t>(std::lround(
        std::clamp(planes, -most_strides * stride, most_strides * stride) + kept * move[j]));
  }
}

}  // namespace vernier::lazy_grid
