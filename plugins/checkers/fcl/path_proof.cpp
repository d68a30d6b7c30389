#include "checkers/fcl/path_proof.hpp"

#include <vernier/trajectory.hpp>

#include "checkers/fcl/motion_proof.hpp"

namespace vernier::collision {

std::optional<Contact> PathProof::prove(States path, std::span<const double> radii,
                                        Context context) const {
  const auto radius = [&](std::size_t i) { return radii.empty() ? 0 : radii[i]; };
  const auto is_known = [&](std::size_t i) {
    return proved_.contains(path[i], path[i + 1], radius(i));
  };
  // The ends of a remembered motion are known to be free. A path of one state has no motion, and
  // must still be tested.
  std::size_t known = 0;
  while (known + 1 < path.count && is_known(known)) ++known;
  if (path.count == 0 || (known > 0 && known + 1 == path.count)) return std::nullopt;

  const std::size_t blocked =
      known +
      states_.find_hit({path[known].data(), path.count - known, path.dimension}, {}, context);
  for (std::size_t i = known; i + 1 < blocked; ++i) {
    if (i % 16 == 15) context.throw_if_stopped();
    if (is_known(i)) continue;
    if (!is_sane(radius(i))) return Contact{i, 0};
    const auto at =
        find_contact(model_, states_.prefilter(), path[i], path[i + 1], radius(i), context);
    if (at) return Contact{i, *at};
    proved_.add(path[i], path[i + 1], radius(i));
  }
  if (blocked == path.count) return std::nullopt;
  return blocked == 0 ? Contact{0, 0} : Contact{blocked - 1, 1};
}

void PathProof::prove_in_runs(States path, std::span<const double> radii, Context context) const {
  constexpr std::size_t longest_run = 32;
  // In radians or metres. A wider tube would often meet an obstacle that the steps miss.
  constexpr double widest = 5e-4;
  for (std::size_t first = 0, count = 1; first < radii.size(); first += count) {
    count = 1;
    if (proved_.contains(path[first], path[first + 1], radii[first])) continue;
    double radius = 0;
    for (std::size_t more = 2; more <= std::min(longest_run, radii.size() - first); more *= 2) {
      double stray = 0;
      for (std::size_t i = first + 1; i < first + more; ++i)
        stray = std::max(stray, tube_radius_for(path[i], path[first], path[first + more]));
      stray += std::ranges::max(radii.subspan(first, more));
      if (!(stray <= widest)) break;
      count = more;
      radius = stray;
    }
    if (count == 1) continue;
    const States steps{path[first].data(), count + 1, path.dimension};
    Path chord;
    chord.add(steps[0]);
    chord.add(steps[count]);
    if (count_sane(steps) < steps.count || prove(chord.states(), {&radius, 1}, context)) continue;
    for (std::size_t i = 0; i < count; ++i) proved_.add(steps[i], steps[i + 1], radii[first + i]);
  }
}

}  // namespace vernier::collision
