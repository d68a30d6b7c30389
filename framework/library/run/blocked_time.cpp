#include "run/blocked_time.hpp"

#include <vernier/trajectory.hpp>

#include "run/timing_check.hpp"
#include "world/allowed_contacts.hpp"

namespace vernier::host {
namespace {

void require_trajectory(const Path& path, const Space& space) {
  const std::size_t count = path.size();
  const auto is_finite = [](const std::vector<double>* all) {
    return std::ranges::all_of(*all, [](double value) { return std::isfinite(value); });
  };
  const bool fits =
      count > 0 && path.dimension == space.dimension() && path.times.size() == count &&
      path.velocities.size() == path.values.size() &&
      path.accelerations.size() == path.values.size() &&
      std::ranges::all_of(std::array{&path.values, &path.times, &path.velocities}, is_finite);
  if (fits && !check_times(path)) return;
  throw Error(Status::invalid_query,
              "the path is no trajectory of this robot; it needs rising times, and velocities and "
              "accelerations, as `retime` gives them");
}

}  // namespace

std::optional<double> first_blocked_time(const Path& trajectory, double from, const World& world,
                                         CallContext& call) {
  constexpr double precision = 1e-3;
  require_trajectory(trajectory, world.space());
  if (std::isnan(from)) throw Error(Status::invalid_query, "the time is not a number");
  const double end = trajectory.times.back();
  const auto tubes = world.dependencies().checker.find<TubeChecker>();
  return call.invoke(world.checker_title(), [&]() -> std::optional<double> {
    AllowedContacts contacts(world, trajectory.front(), call.context(), world.may_escape());
    contacts.allow_padding();
    contacts.allow_at_goal(trajectory.back(), /*only=*/false, call.context());
    const auto contact_in = [&](const Path& part) {
      return check_curve(part, world.checker(), tubes.get(), call.context());
    };
    const double begin = std::clamp(from, trajectory.times.front(), end);
    const Path rest = part_between(trajectory, begin, end);
    if (!world.checker().is_free(rest.front(), call.context())) return begin;
    const std::optional<Contact> contact = contact_in(rest);
    if (!contact) return std::nullopt;
    double free = begin + rest.times[contact->segment];
    for (double blocked = begin + rest.times[contact->segment + 1]; blocked - free > precision;) {
      const double middle = (free + blocked) / 2;
      (contact_in(part_between(trajectory, free, middle)) ? blocked : free) = middle;
    }
    return free;
  });
}

}  // namespace vernier::host
