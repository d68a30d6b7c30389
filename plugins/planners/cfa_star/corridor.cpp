#include "planners/cfa_star/corridor.hpp"

#include <cstring>

namespace vernier::cfa_star {
namespace {

/// Copies four cells at a time inline. Rows are so short that a call to memcpy would be slower.
void copy_rows(const float* from, std::size_t from_stride, float* to, std::size_t to_stride,
               Box box) {
  const int width = box.x1 - box.x0;
  for (int y = 0; y < box.y1 - box.y0; ++y) {
    const float* source = from + y * from_stride;
    float* target = to + y * to_stride;
    int x = 0;
    for (; x + 4 <= width; x += 4) std::memcpy(target + x, source + x, 4 * sizeof(float));
    for (; x < width; ++x) target[x] = source[x];
  }
}

}  // namespace

Corridor::Corridor(std::shared_ptr<const Grid> whole)
    : whole_(std::move(whole)),
      costs_(frame().cell_count(), blocked),
      blocked_row_(frame().width, blocked) {}

GridState Corridor::state() const {
  const GridState whole = whole_->state();
  return {whole.min_cost, whole.max_cost, log_.revision()};
}

void Corridor::restrict_to(std::vector<Box> boxes) {
  const GridView whole = whole_->view();
  const std::size_t width = whole.frame.width;
  for (const Box& box : open_) {
    copy_rows(blocked_row_.data(), 0, &costs_[whole.frame.index({box.x0, box.y0})], width, box);
    log_.add(box);
  }
  open_ = std::move(boxes);
  for (const Box& box : open_) {
    const std::size_t first = whole.frame.index({box.x0, box.y0});
    copy_rows(whole.costs + first, width, &costs_[first], width, box);
    log_.add(box);
  }
}

}  // namespace vernier::cfa_star
