#include "refiner.hpp"

#include <algorithm>
#include <utility>

namespace vernier::field {
namespace {

Box overlap(Box a, Box b) {
  return {std::max(a.x0, b.x0), std::max(a.y0, b.y0), std::min(a.x1, b.x1), std::min(a.y1, b.y1)};
}
Box hull(Box a, Box b) {
  return {std::min(a.x0, b.x0), std::min(a.y0, b.y0), std::max(a.x1, b.x1), std::max(a.y1, b.y1)};
}
Box box_of(Cell cell) { return {cell.x, cell.y, cell.x + 1, cell.y + 1}; }
std::size_t area(Box box) {
  return static_cast<std::size_t>(box.x1 - box.x0) * static_cast<std::size_t>(box.y1 - box.y0);
}

/// Asks the context after every so many map cells.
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

Refiner::Refiner(std::shared_ptr<const Grid> grid, Resolution resolution, Context context)
    : grid_(std::move(grid)),
      resolution_(resolution),
      first_state_(grid_->state()),
      mesh_(grid_->frame().width, grid_->frame().height, resolution.coarse_factor),
      revision_(first_state_.revision),
      changed_(mesh_.block_count()) {
  const int prior = revision_ == 0 ? first_state_.block : 1;
  Pace pace(context);
  for (TileId block = 0; block < mesh_.block_count(); ++block) {
    const Box box = mesh_.tile(block).box;
    if (box.x0 / prior == (box.x1 - 1) / prior && box.y0 / prior == (box.y1 - 1) / prior) {
      float cost = blocked;
      grid_->read(box_of({box.x0, box.y0}), &cost);
      mesh_.set_cost(block, cost);
    } else {
      fit_block(block, box);
    }
    pace.after(area(box));
  }
  mesh_.start_tracking();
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
      known = is_empty(known) ? part : hull(known, part);
    }
  }
}

void Refiner::fit_block(TileId block, Box changed) {
  window_ = mesh_.tile(block).box;
  costs_.resize(area(window_));
  grid_->read(window_, costs_.data());
  fit(block, changed, true);
}

void Refiner::fit(TileId id, Box changed, bool may_merge) {
  const Box box = mesh_.tile(id).box;
  if (is_empty(overlap(box, changed))) return;
  if (area(box) == 1) {
    mesh_.set_cost(id,
                   costs_[(box.y0 - window_.y0) * (window_.x1 - window_.x0) + box.x0 - window_.x0]);
    return;
  }
  if (may_merge && !contains(box, ends_[0]) && !contains(box, ends_[1])) {
    if (const auto cost = merged_cost(box)) {
      mesh_.merge(id, *cost);
      return;
    }
  }
  if (mesh_.tile(id).is_leaf()) {
    halve(id);
    changed = box;
  }
  const TileId parts = mesh_.tile(id).parts;
  fit(parts, changed, !resolution_.two_levels);
  fit(parts + 1, changed, !resolution_.two_levels);
}

std::optional<float> Refiner::merged_cost(Box box) const {
  const int stride = window_.x1 - window_.x0;
  const float* row = &costs_[(box.y0 - window_.y0) * stride + box.x0 - window_.x0];
  float least = *row;
  float most = *row;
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
