// Fewer, larger boxes for a grid's changes, which often come as many short runs side by side.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>
#include <vernier/frame.hpp>

namespace vernier::geometry {

/// Replaces boxes by the box that encloses them wherever that makes no more work. The work for a
/// box is its area with a border of `reach` around it. No box may be empty.
inline void merge_boxes(std::vector<Box>& boxes, Cell reach) {
  if (boxes.size() < 2) return;
  const auto work = [&](Box box) {
    return (box.x1 - box.x0 + 2.0 * reach.x) * (box.y1 - box.y0 + 2.0 * reach.y);
  };
  std::ranges::sort(boxes, {}, [](Box box) { return std::pair(box.y0, box.x0); });
  constexpr std::ptrdiff_t most_compared = 8;
  auto past_kept = boxes.begin();
  for (const Box box : boxes) {
    const auto first = past_kept - std::min(most_compared, past_kept - boxes.begin());
    const auto near = std::find_if(first, past_kept, [&](Box kept) {
      return work(enclosing(kept, box)) <= work(kept) + work(box);
    });
    if (near == past_kept) {
      *past_kept++ = box;
    } else {
      *near = enclosing(*near, box);
    }
  }
  boxes.erase(past_kept, boxes.end());

  Box all = boxes.front();
  double apart = 0;
  for (const Box box : boxes) {
    all = enclosing(all, box);
    apart += work(box);
  }
  if (work(all) <= apart) boxes = {all};
}

}  // namespace vernier::geometry
