#include "checkers/fcl/state_check.hpp"

#include <functional>
#include <numeric>

#include "checkers/fcl/resting.hpp"
#include "lib/base/plugin_folder.hpp"
#include "loading/module.hpp"

namespace vernier::collision {

std::size_t count_sane(States states) {
  const std::span values(states.values, states.count * states.dimension);
  // One sum has no branches, and nearly always settles it.
  const auto size = [](double value) { return std::abs(value); };
  if (is_sane(std::transform_reduce(values.begin(), values.end(), 0.0, std::plus(), size)))
    return states.count;
  return static_cast<std::size_t>(std::ranges::find_if_not(values, is_sane) - values.begin()) /
         states.dimension;
}

void StateCheck::follow_model() {
  if (has_prefilter_) {
    prefilter_ = std::make_unique<Prefilter>(model_);
    return;
  }
  static auto* const renew = [] {
    auto* const found = find_in_module<decltype(vernier_renew_fcl_world)>(
        base::plugin_folder, "fcl_plain.so", "vernier_renew_fcl_world");
    if (found != nullptr) return found;
    throw InputError(
        std::string("prefilter = false needs FCL's library, which cannot be loaded: ") + dlerror());
  }();
  renew(model_, plain_);
}

const Pair* StateCheck::fixed_contact() const {
  for (const Pair& pair : model_.fixed_contacts) {
    if (!has_rest(model_, pair)) return &pair;
  }
  return nullptr;
}

std::size_t StateCheck::find_hit(States states, const BroadPhaseOptions& options,
                                 Context context) const {
  if (fixed_contact() != nullptr || states.count == 0) return 0;
  states.count = count_sane(states);

  BroadPhaseResult result;
  const std::size_t lanes = Prefilter::lanes();
  for (std::size_t first = 0; first < states.count; first += lanes) {
    if (first % 256 == 128) context.throw_if_stopped();
    const States batch{states.values + first * states.dimension,
                       std::min(lanes, states.count - first), states.dimension};
    const std::size_t index =
        plain_ ? plain_->first_blocked(batch) : hit_in_batch(batch, options, result);
    if (index < batch.count) return first + index;
  }
  return states.count;
}

std::size_t StateCheck::hit_in_batch(States batch, const BroadPhaseOptions& options,
                                     BroadPhaseResult& result) const {
  prefilter_->broad_phase(batch, options, result);
  if (options.stops_at_any_hit && result.first_hit < batch.count) return result.first_hit;
  std::vector<Transform> poses;
  std::uint32_t close = 0;
  for (const auto& candidate : result.candidates) close |= candidate.states;
  // A query's start and goal are often close to contact, and are asked about again and again.
  const bool remembers =
      !options.takes_hulls_as_solid && batch.count < BroadPhaseResult::most_states / 2;
  for (std::size_t i = 0; i < result.first_hit; ++i) {
    if ((close >> i & 1) == 0 || (remembers && proved_.contains(batch[i], batch[i], 0))) continue;
    model_.forward_kinematics(batch[i], poses);
    for (const auto& [pair, states] : result.candidates) {
      if ((states >> i & 1) != 0 && is_blocked(model_, pair, poses)) return i;
    }
    if (remembers) proved_.add(batch[i], batch[i], 0);
  }
  return result.first_hit;
}

}  // namespace vernier::collision
