#include "motions/blend/transition.hpp"

#include <numeric>

namespace vernier::blend {

Profile transition(const Instant& from, const Instant& to, std::array<PhaseTimes, 2> phases) {
  // A knot is a mix of four accelerations: those of the start, of the two phases, and of the end.
  using Weights = std::array<double, 4>;
  constexpr Weights one{0, 1, 0, 0};
  constexpr Weights two{0, 0, 1, 0};
  constexpr std::array<Weights, 7> knots{
      {{1, 0, 0, 0}, one, one, {0, 0.5, 0.5, 0}, two, two, {0, 0, 0, 1}}};
  const auto [first, second] = phases;
  const std::array durations{first.ramp,  first.duration - 2 * first.ramp,   first.ramp,
                             second.ramp, second.duration - 2 * second.ramp, second.ramp};

  // These say how much each of the four accelerations adds to the velocity and to the position.
  Weights to_velocity{};
  Weights to_position{};
  for (std::size_t i = 0; i < durations.size(); ++i) {
    const double time = durations[i];
    for (std::size_t k = 0; k < one.size(); ++k) {
      to_position[k] += time * (to_velocity[k] + time * (knots[i][k] / 3 + knots[i + 1][k] / 6));
      to_velocity[k] += time * (knots[i][k] + knots[i + 1][k]) / 2;
    }
  }
  const double determinant = to_velocity[1] * to_position[2] - to_velocity[2] * to_position[1];
  std::vector<Weights> accelerations(from.position.size());
  for (std::size_t j = 0; j < accelerations.size(); ++j) {
    const auto of_ends = [&](const Weights& gain) {
      return gain[0] * from.acceleration[j] + gain[3] * to.acceleration[j];
    };
    const double velocity = to.velocity[j] - from.velocity[j] - of_ends(to_velocity);
    const double position = to.position[j] - from.position[j] - of_ends(to_position) -
                            from.velocity[j] * (first.duration + second.duration);
    accelerations[j] = {
        from.acceleration[j], (velocity * to_position[2] - to_velocity[2] * position) / determinant,
        (to_velocity[1] * position - velocity * to_position[1]) / determinant, to.acceleration[j]};
  }

  Profile profile(from);
  State knot(accelerations.size());
  for (std::size_t i = 0; i < durations.size(); ++i) {
    for (std::size_t j = 0; j < knot.size(); ++j)
      knot[j] = std::inner_product(knots[i + 1].begin(), knots[i + 1].end(),
                                   accelerations[j].begin(), 0.0);
    profile.add(durations[i], knot);
  }
  return profile;
}

}  // namespace vernier::blend
