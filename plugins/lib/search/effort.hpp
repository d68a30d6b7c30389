// Counts a search's expansions, draws them, and watches the deadline.
#pragma once

#include <cstdint>
#include <vector>
#include <vernier/context.hpp>
#include <vernier/frame.hpp>

namespace vernier::search {

/// Reports to the context when it goes out of scope, however the search ended.
class Effort {
 public:
  /// Looks at the clock once in `period` expansions, which is a power of two.
  explicit Effort(Context context, std::uint64_t period = 1024)
      : context_(context), mask_(period - 1), tracing_(context.tracing()) {}
  Effort(const Effort&) = delete;
  Effort& operator=(const Effort&) = delete;
  ~Effort() {
    context_.count("expansions", expansions_);
    if (!boxes_.empty()) context_.trace("expanded", TraceShape::cells, boxes_);
  }

  /// Throws once the context has stopped.
  void expand() {
    if ((++expansions_ & mask_) == 0) context_.throw_if_stopped();
  }
  void expand(Cell cell) { expand(Box{cell.x, cell.y, cell.x + 1, cell.y + 1}); }
  void expand(Box cells) {
    if (tracing_) draw(cells);
    expand();
  }

 private:
  void draw(Box cells) {
    constexpr std::size_t most_boxes = std::size_t{1} << 21U;
    if (boxes_.size() >= 4 * most_boxes) return;
    boxes_.insert(boxes_.end(), {cells.x0 + 0.0, cells.y0 + 0.0, cells.x1 + 0.0, cells.y1 + 0.0});
  }

  Context context_;
  std::uint64_t mask_;
  bool tracing_;
  std::uint64_t expansions_ = 0;
  std::vector<double> boxes_;
};

}  // namespace vernier::search
