// A checker as other plugins and the host see it.
#pragma once

#include <atomic>
#include <cstdint>
#include <vernier/setup.hpp>

#include "loader/facade.hpp"
#include "world/direction_limits.hpp"

namespace vernier::host {

/// Throws `plugin_error` unless the states have this dimension.
void require_dimension(States states, std::size_t dimension);

/// CheckCounts tallies the states and the motions that checkers have judged, for `bench`.
struct CheckCounts {
  std::atomic<std::uint64_t> states = 0;
  std::atomic<std::uint64_t> motions = 0;
};

/// Stands in front of a checker plugin, and refuses states of the wrong dimension, which the plugin
/// would read past the end of. It also refuses the motions that the map forbids.
class GuardedChecker final : public Checker, public Screen, public TubeChecker, public Distances {
 public:
  /// The plugin must offer Checker. It, the counts and the limits must outlive this. The limits may
  /// be null.
  GuardedChecker(Object plugin, std::shared_ptr<Checker> checker, std::size_t dimension,
                 CheckCounts& counts, const DirectionLimits* limits);

  /// It offers the same interfaces as the plugin.
  Object object() { return facade_.object(); }

  std::size_t first_blocked(States states, Context context) const override;
  std::optional<Contact> check_path(States path, Context context) const override;
  std::string why_blocked(StateView state, Context context) const override;
  void update(Context context) override { checker_->update(context); }
  std::size_t find_suspect(States states, Find which, Context context) const override;
  std::size_t first_unproved(States path, std::span<const double> radii,
                             Context context) const override;
  std::vector<NearPair> nearest_pairs(States states, const DistanceRequest& request,
                                      Context context) const override;

 private:
  std::shared_ptr<Checker> checker_;
  /// Each of these three is null if the plugin does not offer it.
  std::shared_ptr<const Screen> screen_;
  std::shared_ptr<const TubeChecker> tubes_;
  std::shared_ptr<const Distances> distances_;
  std::size_t dimension_;
  CheckCounts& counts_;
  const DirectionLimits* limits_;
  Facade facade_;
};

}  // namespace vernier::host
