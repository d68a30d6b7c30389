#include "world/guarded_checker.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace vernier::host {

namespace {

/// Counts the items of a batch up to the one that was found, and returns that one's index.
std::size_t tally(std::atomic<std::uint64_t>& sum, std::size_t found, std::size_t count) {
  sum.fetch_add(std::min(found + 1, count), std::memory_order_relaxed);
  return found;
}

}  // namespace

void require_dimension(States states, std::size_t dimension) {
  if (states.dimension == dimension || states.count == 0) return;
  throw Error(Status::plugin_error,
              fmt::format("it asked about a state of dimension {}, and the robot's is {}",
                          states.dimension, dimension));
}

GuardedChecker::GuardedChecker(Object plugin, std::shared_ptr<Checker> checker,
                               std::size_t dimension, CheckCounts& counts,
                               const DirectionLimits* limits)
    : checker_(std::move(checker)),
      screen_(plugin.find<Screen>()),
      tubes_(plugin.find<TubeChecker>()),
      distances_(plugin.find<Distances>()),
      dimension_(dimension),
      counts_(counts),
      limits_(limits),
      facade_(plugin) {
  facade_.offer<Checker>(*this);
  if (screen_) facade_.offer<Screen>(*this);
  if (tubes_) facade_.offer<TubeChecker>(*this);
  if (distances_) facade_.offer<Distances>(*this);
}

std::size_t GuardedChecker::first_blocked(States states, Context context) const {
  require_dimension(states, dimension_);
  return tally(counts_.states, checker_->first_blocked(states, context), states.count);
}

std::optional<Contact> GuardedChecker::check_path(States path, Context context) const {
  require_dimension(path, dimension_);
  std::optional<Contact> contact = checker_->check_path(path, context);
  const std::size_t motions = std::max<std::size_t>(path.count, 1) - 1;
  if (limits_ != nullptr) {
    const std::size_t passed = contact ? std::min(contact->segment, motions) : motions;
    if (const std::size_t i = limits_->first_forbidden(path, passed); i < passed) contact = {i, 0};
  }
  tally(counts_.motions, contact ? contact->segment : motions, motions);
  return contact;
}

std::string GuardedChecker::why_blocked(StateView state, Context context) const {
  require_dimension({state.data(), 1, state.size()}, dimension_);
  return checker_->why_blocked(state, context);
}

std::size_t GuardedChecker::find_suspect(States states, Find which, Context context) const {
  require_dimension(states, dimension_);
  return tally(counts_.states, screen_->find_suspect(states, which, context), states.count);
}

std::size_t GuardedChecker::first_unproved(States path, std::span<const double> radii,
                                           Context context) const {
  require_dimension(path, dimension_);
  std::size_t proved = tubes_->first_unproved(path, radii, context);
  if (limits_ != nullptr)
    proved = limits_->first_unproved(path, radii.first(std::min(proved, radii.size())));
  return tally(counts_.motions, proved, radii.size());
}

std::vector<NearPair> GuardedChecker::nearest_pairs(States states, const DistanceRequest& request,
                                                    Context context) const {
  require_dimension(states, dimension_);
  if (!(request.range > 0) || request.most == 0)
    throw Error(Status::invalid_query, "near pairs need a range and a count above 0");
  return distances_->nearest_pairs(states, request, context);
}

}  // namespace vernier::host
