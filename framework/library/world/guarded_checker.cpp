#include "world/guarded_checker.hpp"

#include <fmt/core.h>

namespace vernier::host {

void require_dimension(States states, std::size_t dimension) {
  if (states.dimension == dimension || states.count == 0) return;
  throw Error(Status::plugin_error,
              fmt::format("it asked about a state of dimension {}, and the robot's is {}",
                          states.dimension, dimension));
}

GuardedChecker::GuardedChecker(Object plugin, std::shared_ptr<Checker> checker,
                               std::size_t dimension)
    : checker_(std::move(checker)),
      screen_(plugin.find<Screen>()),
      tubes_(plugin.find<TubeChecker>()),
      distances_(plugin.find<Distances>()),
      dimension_(dimension),
      facade_(plugin) {
  facade_.offer<Checker>(*this);
  if (screen_) facade_.offer<Screen>(*this);
  if (tubes_) facade_.offer<TubeChecker>(*this);
  if (distances_) facade_.offer<Distances>(*this);
}

std::size_t GuardedChecker::first_blocked(States states, Context context) const {
  require_dimension(states, dimension_);
  return checker_->first_blocked(states, context);
}

std::optional<Contact> GuardedChecker::check_path(States path, Context context) const {
  require_dimension(path, dimension_);
  return checker_->check_path(path, context);
}

std::string GuardedChecker::why_blocked(StateView state, Context context) const {
  require_dimension({state.data(), 1, state.size()}, dimension_);
  return checker_->why_blocked(state, context);
}

std::size_t GuardedChecker::find_suspect(States states, Find which, Context context) const {
  require_dimension(states, dimension_);
  return screen_->find_suspect(states, which, context);
}

std::size_t GuardedChecker::first_unproved(States path, std::span<const double> radii,
                                           Context context) const {
  require_dimension(path, dimension_);
  return tubes_->first_unproved(path, radii, context);
}

std::vector<NearPair> GuardedChecker::nearest_pairs(States states, const DistanceRequest& request,
                                                    Context context) const {
  require_dimension(states, dimension_);
  if (!(request.range > 0) || request.most == 0)
    throw Error(Status::invalid_query, "near pairs need a range and a count above 0");
  return distances_->nearest_pairs(states, request, context);
}

}  // namespace vernier::host
