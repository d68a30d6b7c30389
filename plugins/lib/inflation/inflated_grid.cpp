#include "lib/inflation/inflated_grid.hpp"

#include <algorithm>
#include <utility>

#include "lib/geometry/merge_boxes.hpp"

namespace vernier::inflation {

InflatedGrid::InflatedGrid(std::shared_ptr<const Grid> map,
                           std::shared_ptr<const BlockCauses> causes, const InflationRule& rule)
    : map_(std::move(map)),
      inflation_(map_, std::move(causes), rule),
      sparse_(map_->state().sparse),
      map_revision_(map_->state().revision) {
  if (inflation_.inflates() && !sparse_) make_whole();
}

GridState InflatedGrid::state() const {
  GridState state = map_->state();
  if (inflation_.inflates()) {
    state.revision = log_.revision();
    state.block = 1;
    if (inflation_.rule().has_cost())
      state.max_cost += static_cast<float>(inflation_.rule().weight);
  }
  return state;
}

void InflatedGrid::make_whole() const {
  std::call_once(made_whole_, [&] {
    whole_.resize(frame().cell_count());
    inflation_.read(frame().bounds(), whole_.data());
  });
}

const float* InflatedGrid::costs() const {
  if (!inflation_.inflates()) return map_->costs();
  if (sparse_) make_whole();
  return whole_.data();
}

void InflatedGrid::read(Box box, float* out) const {
  if (!inflation_.inflates()) {
    map_->read(box, out);
  } else if (sparse_) {
    inflation_.read(box, out);
  } else {
    Grid::read(box, out);
  }
}

std::optional<std::span<const Box>> InflatedGrid::changes(std::uint64_t since) const {
  return inflation_.inflates() ? log_.since(since) : map_->changes(since);
}

void InflatedGrid::follow_map() {
  if (!inflation_.inflates()) return;
  std::vector<Box> affected;
  map_->catch_up(map_revision_, [&](Box changed) {
    if (!is_empty(changed)) affected.push_back(inflation_.around(changed));
  });
  // With no cells held there is nothing to inflate, and a larger box would only give planners more
  // to repair.
  vernier::geometry::merge_boxes(affected, whole_.empty() ? Cell{} : inflation_.reach());
  for (const Box box : affected) refresh(box);
}

// The log gets only the stretch of each row that differs, since planners repair all that it names.
void InflatedGrid::refresh(Box box) {
  if (whole_.empty()) {
    log_.add(box);
    return;
  }
  std::vector<float> fresh(cells_in(box));
  inflation_.read(box, fresh.data());
  const float* row = fresh.data();
  for (int y = box.y0; y < box.y1; ++y, row += box.x1 - box.x0) {
    float* held = &whole_[frame().index({box.x0, y})];
    int first = 0;
    int past = box.x1 - box.x0;
    while (first < past && held[first] == row[first]) ++first;
    while (first < past && held[past - 1] == row[past - 1]) --past;
    if (first == past) continue;
    std::copy(row + first, row + past, held + first);
    log_.add({box.x0 + first, y, box.x0 + past, y + 1});
  }
}

}  // namespace vernier::inflation
