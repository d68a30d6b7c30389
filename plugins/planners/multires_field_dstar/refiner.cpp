#include "refiner.hpp"

#include <algorithm>
#include <utility>

namespace vernier::field {
namespace {

Box overlap(Box a, Box b) {
  return {std::max(a.x0, b.x0), std::max(a.y0, b.y0), std::min(a.x1, b.x1), std::min(a.y1, b.y1)};
}

bool is_in_one_square(Box box, int side) {
  return box.x0 / side == (box.x1 - 1) / side && box.y0 / side == (box.y1 - 1) / side;
}

/// Checks whether the context has stopped, once for every 8192 map cells.
class Pace {
 public:
  explicit Pace(Context context) : context_(context) {}
  void after(std::size_t cells) {
    constexpr std::size_t between_checks = 8192;
    done_ += cells;
    if (done_ < between_checks) return;
    done_ = 0;
    context_.throw_if_stopped();
  }

 private:
  Context context_;
  std::size_t done_ = 0;
};

}  // namespace

int coarse_prior_side(const Grid& grid) {
  const int side = grid.state().block;
  return side < std::max(grid.frame().width, grid.frame().height) ? std::max(side, 1) : 1;
}

Refiner::Refiner(std::shared_ptr<const Grid> grid, Resolution resolution, Context context)
    : grid_(std::move(grid)),
      resolution_(resolution),
      first_state_(grid_->state()),
      prior_side_(coarse_prior_side(*grid_)),
      mesh_(grid_->frame().width, grid_->frame().height, resolution.coarse_factor),
      revision_(first_state_.revision),
      changed_(mesh_.block_count()) {
  const int prior = revision_ == 0 ? first_state_.block : 1;
  Pace pace(context);
  for (TileId block = 0; block < mesh_.block_count(); ++block) {
    const Box box = mesh_.tile(block).box;
    if (is_in_one_square(box, prior)) {
      float cost = blocked;
      grid_->read(box_of({box.x0, box.y0}), &cost);
      mesh_.set_cost(block, cost);
    } else {
      fit_block(block, box);
    }
    pace.after(area(box));
  }
}

void Refiner::catch_up(GridPoint start, GridPoint goal, Context context) {
  grid_->catch_up(revision_, [&](Box box) { mark(box); });
  for (std::size_t i = 0; i < ends_.size() && !resolution_.two_levels; ++i) {
    const GridPoint end = i == 0 ? start : goal;
    const Cell cell{std::min(static_cast<int>(end.x), grid_->frame().width - 1),
                    std::min(static_cast<int>(end.y), grid_->frame().height - 1)};
    if (cell == ends_[i]) continue;
    mark(box_of(std::exchange(ends_[i], cell)));
    mark(box_of(cell));
  }
  Pace pace(context);
  while (!pending_.empty()) {
    const TileId block = pending_.back();
    pending_.pop_back();
    fit_block(block, std::exchange(changed_[block], {}));
    pace.after(area(window_));
  }
}

void Refiner::mark(Box changed) {
  changed = grid_->frame().clip(changed);
  if (is_empty(changed)) return;
  const int side = mesh_.block_side();
  for (int row = changed.y0 / side; row <= (changed.y1 - 1) / side; ++row) {
    for (int column = changed.x0 / side; column <= (changed.x1 - 1) / side; ++column) {
      const auto block = static_cast<TileId>(row * mesh_.columns() + column);
      const Box part = overlap(changed, mesh_.tile(block).box);
      Box& known = changed_[block];
      if (is_empty(known)) pending_.push_back(block);
      known = is_empty(known) ? part : enclosing(known, part);
    }
  }
}

void Refiner::fit_block(TileId block, Box changed) {
  window_ = mesh_.tile(block).box;
  costs_.resize(area(window_));
  grid_->read(window_, costs_.data());
  fit(block, changed);
}

void Refiner::fit(TileId id, Box changed) {
  const Box box = mesh_.tile(id).box;
  changed = overlap(box, changed);
  if (is_empty(changed)) return;
  if (area(box) == 1) return mesh_.set_cost(id, *costs_from({box.x0, box.y0}));
  const std::optional<float> cost = merged_cost(box);
  if (cost && !contains(box, ends_[0]) && !contains(box, ends_[1])) return mesh_.merge(id, *cost);
  const auto kind = !cost && should_dice(box) ? Tile::Kind::diced : Tile::Kind::halved;
  if (mesh_.tile(id).kind != kind) {
    mesh_.merge(id, *costs_from({box.x0, box.y0}));
    if (kind == Tile::Kind::diced) {
      mesh_.dice(id);
    } else {
      halve(id);
    }
    changed = box;
  }
  if (kind == Tile::Kind::halved) {
    const TileId parts = mesh_.tile(id).parts;
    fit(parts, changed);
    fit(parts + 1, changed);
    return;
  }
  for (int y = changed.y0; y < changed.y1; ++y) {
    for (int x = changed.x0; x < changed.x1; ++x) mesh_.set_cost(id, {x, y}, *costs_from({x, y}));
  }
}

std::optional<float> Refiner::merged_cost(Box box) const {
  const int stride = window_.x1 - window_.x0;
  const float* row = costs_from({box.x0, box.y0});
  // Most boxes that are asked about hold a change, and most of those differ at their corners.
  const float* const top = row + (box.y1 - box.y0 - 1) * stride;
  const int right = box.x1 - box.x0 - 1;
  float least = std::min(std::min(row[0], row[right]), std::min(top[0], top[right]));
  float most = std::max(std::max(row[0], row[right]), std::max(top[0], top[right]));
  if (most > least * (1 + resolution_.tolerance)) return std::nullopt;
  double sum = 0;
  for (int y = 0; y < box.y1 - box.y0; ++y) {
    for (const float cost : std::span(row + y * stride, box.x1 - box.x0)) {
      least = std::min(least, cost);
      most = std::max(most, cost);
      if (most > least * (1 + resolution_.tolerance)) return std::nullopt;
      sum += cost;
    }
  }
  return std::clamp(static_cast<float>(sum / static_cast<double>(area(box))), least, most);
}

/// If costs differ within one square of a coarse prior, a sensor has seen some of the box, and will
/// soon see more. Cutting once for all its cells costs less than cutting at each scan, and keeps
/// the cells with many nodes away from the costs that change. Larger boxes would be faster still,
/// but would leave more cells that the sensor never sees.
bool Refiner::should_dice(Box box) const {
  constexpr std::size_t most_cells = 64;
  return resolution_.two_levels || (area(box) <= most_cells && is_in_one_square(box, prior_side_));
}

void Refiner::halve(TileId leaf) {
  const Box box = mesh_.tile(leaf).box;
  // The prior's costs change only between its squares, so those lines are cut first.
  const auto prior_line = [prior = first_state_.block](int low, int high) -> std::optional<int> {
    const int middle = low + (high - low) / 2;
    const int below = middle - middle % prior;
    if (below > low) return below;
    return prior < high - below ? std::optional(below + prior) : std::nullopt;
  };
  const auto x = prior_line(box.x0, box.x1);
  const auto y = prior_line(box.y0, box.y1);
  const bool at_x =
      x.has_value() != y.has_value() ? x.has_value() : box.x1 - box.x0 >= box.y1 - box.y0;
  mesh_.cut(leaf, at_x,
            at_x ? x.value_or(box.x0 + (box.x1 - box.x0) / 2)
                 : y.value_or(box.y0 + (box.y1 - box.y0) / 2));
}

}  // namespace vernier::field
