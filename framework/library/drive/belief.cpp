#include "drive/belief.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace vernier::host {

Belief::Belief(const Frame& frame, Prior prior)
    : frame_(frame), prior_(std::move(prior)), seen_(frame.cell_count()) {
  tiles_.resize(tile_of({frame.width - 1, frame.height - 1}) + 1);
  for (const float cost : prior_.costs) admit(cost);
  if (max_cost_ == 0) admit(1);
}

std::size_t Belief::tile_of(Cell cell) const {
  const auto columns = static_cast<std::size_t>((frame_.width - 1) / tile_side) + 1;
  return static_cast<std::size_t>(cell.y / tile_side) * columns +
         static_cast<std::size_t>(cell.x / tile_side);
}

std::size_t Belief::place_in_tile(Cell cell) {
  const int place = cell.y % tile_side * tile_side + cell.x % tile_side;
  return static_cast<std::size_t>(place);
}

void Belief::admit(float cost) {
  if (cost == blocked) return;
  min_cost_ = std::min(min_cost_, cost);
  max_cost_ = std::max(max_cost_, cost);
}

GridState Belief::state() const {
  // A small map with no coarse prior gains nothing from being read through windows.
  constexpr std::size_t small = 1 << 22;
  const bool coarse = prior_.block > 1 && prior_.costs.size() > 1;
  return {min_cost_, max_cost_, log_.revision(), coarse || frame_.cell_count() > small,
          prior_.block};
}

const float* Belief::costs() const {
  std::call_once(made_whole_, [&] {
    whole_.resize(frame_.cell_count());
    read(frame_.bounds(), whole_.data());
  });
  return whole_.data();
}

void Belief::read(Box box, float* out) const {
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1;) {
      const Tile* tile = tiles_[tile_of({x, y})].get();
      const int count =
          std::min({box.x1 - x, tile_side - x % tile_side, prior_.block - x % prior_.block});
      const float prior = prior_.at({x, y});
      if (tile == nullptr) {
        std::fill_n(out, count, prior);
      } else {
        const float* const sensed = &(*tile)[place_in_tile({x, y})];
        std::transform(sensed, sensed + count, out,
                       [&](float cost) { return cost > 0 ? cost : prior; });
      }
      out += count;
      x += count;
    }
  }
}

void Belief::learn_new(Cell cell, float cost) {
  seen_[frame_.index(cell)] = true;
  ++seen_count_;
  auto& tile = tiles_[tile_of(cell)];
  if (!tile) tile = std::make_unique<Tile>();
  (*tile)[place_in_tile(cell)] = cost;
  if (cost == prior_.at(cell)) return;
  if (!whole_.empty()) whole_[frame_.index(cell)] = cost;
  admit(cost);
  (cost == blocked ? news_.new_obstacles : news_.new_costs) = true;
  unpublished_.push_back(cell);
}

Belief::News Belief::publish() {
  std::sort(unpublished_.begin(), unpublished_.end(),
            [](Cell a, Cell b) { return std::tie(a.y, a.x) < std::tie(b.y, b.x); });
  for (std::size_t i = 0; i < unpublished_.size();) {
    Box run{unpublished_[i].x, unpublished_[i].y, unpublished_[i].x, unpublished_[i].y + 1};
    for (; i < unpublished_.size() && unpublished_[i] == Cell{run.x1, run.y0}; ++i) ++run.x1;
    log_.add(run);
  }
  unpublished_.clear();
  return std::exchange(news_, {});
}

bool Belief::doubt_prior() {
  if (std::find(prior_.costs.begin(), prior_.costs.end(), blocked) == prior_.costs.end())
    return false;
  std::replace(prior_.costs.begin(), prior_.costs.end(), blocked, max_cost_);
  if (!whole_.empty()) read(frame_.bounds(), whole_.data());
  log_.add(frame_.bounds());
  return true;
}

std::vector<double> Belief::seen_runs() const {
  std::vector<double> runs;
  for (int y = 0; y < frame_.height; ++y) {
    for (int x = 0; x < frame_.width; ++x) {
      if (!seen_[frame_.index({x, y})]) continue;
      const double first = x;
      while (x < frame_.width && seen_[frame_.index({x, y})]) ++x;
      runs.insert(runs.end(), {first, y + 0.0, x + 0.0, y + 1.0});
    }
  }
  return runs;
}

}  // namespace vernier::host
