#include "grid_world/diagnosis.hpp"

#include <fmt/format.h>

#include <set>
#include <vernier/plugin.hpp>

#include "io/words.hpp"

namespace vernier::host {
namespace {

std::string name_of(BlockCause cause, const BlockCauses& map) {
  constexpr std::array names{"obstacles", "unknown cells", "keep-out zones",
                             "cells that are too steep", "cells with no data"};
  const std::string key = map.key_of(cause);
  return names.at(static_cast<std::size_t>(cause)) + (key.empty() ? "" : " (see " + key + ")");
}

struct Connection {
  bool if_freed = false;
  /// With the cells still blocked, but pushing nothing away.
  bool if_not_inflated = false;
};

/// Whether two points would be connected but for the cells of some causes.
class Relaxation {
 public:
  Relaxation(const GridWorld& world, Point start, Point goal)
      : world_(world),
        map_(world.map().view()),
        causes_(map_.frame.cell_count()),
        start_(start),
        goal_(goal) {
    world.causes()->read_causes(map_.frame.bounds(), causes_.data());
  }

  /// Other than obstacles and a costmap's inflation.
  std::set<BlockCause> causes() const {
    std::array<bool, 256> is_present{};
    for (std::size_t i = 0; i < causes_.size(); ++i)
      is_present[static_cast<std::size_t>(causes_[i])] |= map_.costs[i] == blocked;
    std::set<BlockCause> present;
    for (const BlockCause cause :
         {BlockCause::unknown, BlockCause::keep_out, BlockCause::too_steep, BlockCause::no_data}) {
      if (is_present[static_cast<std::size_t>(cause)]) present.insert(cause);
    }
    return present;
  }

  Connection connects_without(const std::set<BlockCause>& freed, CallContext& call) const {
    std::vector<float> costs(map_.costs, map_.costs + causes_.size());
    for (std::size_t i = 0; i < costs.size(); ++i) {
      if (costs[i] == blocked && freed.contains(causes_[i])) costs[i] = 1;
    }
    CostGrid relaxed(map_.frame, std::move(costs), causes_);
    const auto other = world_on_grid(world_, Object(detail::lend_object(relaxed)), call);
    const GridView inflated = other->planning_grid()->view();
    if (!Regions().label(inflated).connects(start_, goal_)) return {};
    std::vector<float> kept_out(causes_.size());
    for (std::size_t i = 0; i < kept_out.size(); ++i)
      kept_out[i] = std::max(inflated.costs[i], map_.costs[i]);
    return {true, Regions().label({map_.frame, kept_out.data()}).connects(start_, goal_)};
  }

 private:
  const GridWorld& world_;
  GridView map_;
  std::vector<BlockCause> causes_;
  Point start_;
  Point goal_;
};

}  // namespace

std::string what_is_in_the_way(const GridWorld& world, const Endpoints& ends, CallContext& call) {
  const Point start = to_point(ends.start);
  const Point goal = to_point(ends.goal);
  const Relaxation relaxation(world, start, goal);
  const std::set<BlockCause> all = relaxation.causes();
  if (all.empty()) return "";
  const Connection without_all = relaxation.connects_without(all, call);
  if (!without_all.if_freed) return "";
  std::vector<std::string> names;
  for (const BlockCause cause : all) {
    const Connection alone =
        all.size() == 1 ? without_all : relaxation.connects_without({cause}, call);
    names.push_back(name_of(cause, *world.causes()));
    if (!alone.if_freed) continue;
    return fmt::format(
        "; only {} are in the way{}", names.back(),
        cause == BlockCause::unknown && alone.if_not_inflated && world.space().dimension() == 2
            ? ", and checker.inflate_unknown = false lets the robot pass beside them"
            : "");
  }
  return "; only " + join(names, " and ") + " are in the way";
}

// The other map is one blocked cell in the corner of a free square.
double greatest_overlap(const GridWorld& world) {
  constexpr double most_cells = 1000;
  const double radius = world.space().radius;
  Frame frame = world.map().frame();
  frame.width = static_cast<int>(std::min(radius / frame.cell_width() + 4, most_cells));
  frame.height = static_cast<int>(std::min(radius / frame.cell_height() + 4, most_cells));
  std::vector<float> costs(frame.cell_count(), 1);
  costs[0] = blocked;
  CostGrid sample(frame, std::move(costs));
  CallContext call(quiet_hooks());
  const auto other = world_on_grid(world, Object(detail::lend_object(sample)), call);
  const GridView inflated = other->planning_grid()->view();
  double least = radius;
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x) {
      if (inflated.is_free({x, y}))
        least = std::min(least, frame.length({}, {std::max(x - 1.0, 0.0), std::max(y - 1.0, 0.0)}));
    }
  }
  return radius - least;
}

}  // namespace vernier::host
