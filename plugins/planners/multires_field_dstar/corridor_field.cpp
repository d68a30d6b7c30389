#include "corridor_field.hpp"

#include <algorithm>

#include "lib/geometry/cell_box.hpp"
#include "lib/search/field/extraction.hpp"

namespace vernier::field {
namespace {

/// A rival is at most this much costlier than the best route, by the costs of the blocks.
constexpr double rival_share = 1.055;
/// More rivals are let in if the best route is this much costlier than the blocks promised.
constexpr double most_surprise = 1.045;
/// The corridor reaches this many cells from the route.
constexpr int half_width = 3;
/// The corridor is chosen again when changes add up to this share of the route's cost.
constexpr double most_change = 0.005;

using geometry::grown;

Box around(GridPoint point, int reach) {
  return grown(box_of({static_cast<int>(point.x), static_cast<int>(point.y)}), reach);
}

}  // namespace

CorridorField::CorridorField(const std::shared_ptr<const Grid>& grid)
    : UniformField(grid),
      grid_(grid),
      revision_(grid->state().revision),
      level_(std::make_unique<CoarseLevel>(cells(), SweptField::block_side)),
      coarse_(*level_) {}

double CorridorField::cost_from_start(const Labels& labels) const {
  const Cell cell = free_cell_at(cells(), start_).value_or(Cell{});
  double least = unreached;
  for (int i = 0; i < 4; ++i)
    least = std::min(least, labels.g(node({cell.x + i % 2, cell.y + i / 2})));
  return least;
}

double CorridorField::cost_to_route() const {
  const auto nearest = std::ranges::min_element(
      route_, {}, [&](const Waypoint& point) { return distance(start_, point.at); });
  return nearest != route_.end() ? segment_cost(cells(), start_, nearest->at).cost : unreached;
}

void CorridorField::catch_up(Search& search, GridPoint start, GridPoint goal, Context context) {
  start_ = start;
  if (std::exchange(goal_, goal) != goal) {
    search.restart();
    clear_tiles();
  }
  cost_before_ = cost_from_start(search.labels());
  const std::size_t first_new = node_count();
  grid_->catch_up(revision_, [&](Box changed) {
    change_ += level_->refresh(changed);
    make_room_around(changed);
  });
  admit_nodes(search, first_new);
  UniformField::catch_up(search, start, goal, context);
  if (cost_before_ > 2 * chosen_for_ || cost_before_ < chosen_for_ / 2) choose(search, context);
}

void CorridorField::make_room_around(Box changed) {
  constexpr int room = 8;
  constexpr std::size_t largest = 4096;
  if (is_empty(changed) || area(changed) > largest) return;
  for (int y = changed.y0; y <= changed.y1; ++y) {
    for (int x = changed.x0; x <= changed.x1; ++x) {
      if (exists(node({x, y}))) return add_tiles(frame().clip(grown(changed, room)));
    }
  }
}

void CorridorField::admit_nodes(Search& search, std::size_t first) const {
  search.reserve(node_count());
  if (search.labels().touched() == 0) return;
  for (auto id = static_cast<NodeId>(first); id < node_count(); ++id) {
    if (frame().contains(position(id))) search.update(id);
  }
}

bool CorridorField::grows(Search& search, Context context) {
  if (cost_before_ == 0) return false;
  const double cost = cost_from_start(search.labels());
  change_ += std::max(0.0, cost - cost_before_);
  if (cost < unreached && change_ + 2 * cost_to_route() <= most_change * cost) return false;
  choose(search, context);
  return true;
}

void CorridorField::choose(Search& search, Context context) {
  chosen_for_ = cost_before_ = change_ = 0;
  route_.clear();
  std::vector<Box> corridor = find_corridor(context);
  for (const GridPoint end : {start_, *goal_}) corridor.push_back(around(end, half_width));
  const std::size_t first_new = node_count();
  for (const Box box : corridor) add_tiles(frame().clip(box));
  admit_nodes(search, first_new);
  context.count("corridors", 1);
}

std::vector<Box> CorridorField::find_corridor(Context context) {
  const auto start = free_cell_at(cells(), start_);
  const auto goal = free_cell_at(cells(), *goal_);
  if (!start || !goal) return {};
  double found = min_cost() * frame().length({0, 0}, {level_->side() + 0.0, 0});
  for (double widening = 1.25;; widening *= 1.25) {
    const std::vector<Cell> blocks =
        coarse_.find_rivals(*start, *goal, rival_share, found, context);
    // The ends may be enclosed in one block.
    if (blocks.empty()) return {around(start_, level_->side())};
    SweptField swept(cells(), min_cost(), blocks);
    const double cost = swept.settle(start_, *goal_, context);
    const double promised = std::max(found, coarse_.best_cost());

    // This route may be far costlier than the best, so the rivals are widened by steps.
    found = std::min(cost, widening * promised);
    if (cost > most_surprise * promised && cost < unreached) continue;

    std::vector<Box> corridor;
    route_ = descend(swept, context);
    corridor.reserve(route_.size());
    for (const Waypoint& point : route_) corridor.push_back(around(point.at, half_width));
    if (corridor.empty()) {
      for (const Cell block : blocks) corridor.push_back(level_->cells_of(block));
    }
    chosen_for_ = cost < unreached ? cost : promised;
    return corridor;
  }
}

Route CorridorField::descend(const SweptField& swept, Context context) const {
  Patches patches;
  const auto patches_at = [&](GridPoint point) {
    patches.clear();
    find_patches(point, patches);
    for (Patch& patch : patches.all()) {
      for (RimNode& rim : patch.rim)
        rim.g = swept.cost_at({static_cast<int>(rim.at.x), static_cast<int>(rim.at.y)});
    }
    return std::span<const Patch>(patches.all());
  };
  try {
    return extract(patches_at, Metric(frame()), start_, *goal_, unreached, FirstMove::straight,
                   context)
        .value_or(Route());
  } catch (const Error& error) {
    // Beside a huge cost, a float rounds the small ones away, and so costs do not always fall.
    if (error.status() != Status::plugin_error) throw;
    return {};
  }
}

void CorridorField::trace(const Labels& /*labels*/, Context context) const {
  constexpr double side = tile_side;
  std::vector<double> boxes;
  for (NodeId id = tile_area; id < node_count(); id += tile_area) {
    const GridPoint corner = position(id);
    boxes.insert(boxes.end(), {corner.x, corner.y, corner.x + side, corner.y + side});
  }
  context.trace("corridor", TraceShape::cells, boxes);
}

}  // namespace vernier::field
