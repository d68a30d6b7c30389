// CostGrid is a complete Grid, from which a map plugin can derive.
#pragma once

#include <utility>
#include <vector>
#include <vernier/block_causes.hpp>

namespace vernier {

/// A ChangeLog keeps the latest changes to a grid, in bounded memory.
class ChangeLog {
 public:
  void add(Box box) {
    if (boxes_.size() == 2 * kept) boxes_.erase(boxes_.begin(), boxes_.begin() + kept);
    boxes_.push_back(box);
    ++revision_;
  }
  std::uint64_t revision() const { return revision_; }
  std::optional<std::span<const Box>> since(std::uint64_t revision) const {
    if (revision_ - revision > boxes_.size()) return std::nullopt;
    return std::span(boxes_).last(revision_ - revision);
  }

 private:
  static constexpr std::size_t kept = 16384;
  std::vector<Box> boxes_;
  std::uint64_t revision_ = 0;
};

namespace detail {
struct Patcher;
}  // namespace detail

/// A CostGrid holds every cell's cost in memory, and logs its changes.
class CostGrid : public Grid, public GridEditor, public BlockCauses {
 public:
  /// Takes the costs row by row from y = 0. `causes` has a cause for each cell, or is empty if
  /// every blocked cell is an obstacle. Throws InputError if a cost is not above zero, if the frame
  /// has no cells, or if an array's size does not match the frame.
  CostGrid(const Frame& frame, std::vector<float> costs, std::vector<BlockCause> causes = {})
      : frame_(frame), costs_(std::move(costs)), causes_(std::move(causes)) {
    if (!causes_.empty() && causes_.size() != costs_.size())
      throw InputError("a grid needs one cause for each cell, or none");
    if (frame.width <= 0 || frame.height <= 0 || costs_.size() != frame.cell_count()) {
      throw InputError("a grid needs at least one cell, and one cost for each; this has " +
                       std::to_string(frame.width) + " x " + std::to_string(frame.height) +
                       " cells and " + std::to_string(costs_.size()) + " costs");
    }
    const auto usual =
        std::find_if(costs_.begin(), costs_.end(), [](float c) { return c < blocked; });
    if (usual != costs_.end()) usual_ = min_ = max_ = *usual;
    for (int y = 0; y < frame.height; ++y) {
      for (int x = 0; x < frame.width; ++x) {
        const float cost = costs_[frame.index({x, y})];
        require_positive(cost, {x, y});
        admit(cost);
      }
    }
  }

  const Frame& frame() const override { return frame_; }
  const float* costs() const override { return costs_.data(); }
  GridState state() const override {
    if (unusual_count_ == 0) return {usual_, usual_, log_.revision()};
    return {min_, max_, log_.revision()};
  }
  std::optional<std::span<const Box>> changes(std::uint64_t since) const override {
    return log_.since(since);
  }

  void read_causes(Box box, BlockCause* out) const override {
    for (int y = box.y0, width = box.x1 - box.x0; y < box.y1; ++y) {
      out = causes_.empty() ? std::fill_n(out, width, BlockCause::obstacle)
                            : std::copy_n(&causes_[frame_.index({box.x0, y})], width, out);
    }
  }

  bool block_cells(Box box, BlockCause cause) override {
    write_cells(frame_.clip(box), [](Cell) { return blocked; }, [&](Cell) { return cause; });
    return true;
  }
  void fill(Box box, float cost, Context /*context*/) override { set(box, cost); }

  /// Sets the cost of the part of a box that lies inside the grid. Throws InputError if the cost is
  /// not above zero.
  void set(Box box, float cost) {
    box = frame_.clip(box);
    require_positive(cost, {box.x0, box.y0});
    write_cells(box, [&](Cell) { return cost; });
    if (cost < blocked && box.x1 - box.x0 == frame_.width && box.y1 - box.y0 == frame_.height) {
      usual_ = min_ = max_ = cost;
      unusual_count_ = 0;
    }
  }

 private:
  friend struct detail::Patcher;

  BlockCause held_cause(std::size_t index) const {
    return causes_.empty() ? BlockCause::obstacle : causes_[index];
  }
  bool cell_holds(std::size_t index, float cost, BlockCause cause) const {
    return costs_[index] == cost && (cost < blocked || held_cause(index) == cause);
  }

  template <class CostOf>
  void write_cells(Box box, CostOf cost_of) {
    write_cells(box, cost_of, [](Cell) { return BlockCause::obstacle; });
  }

  template <class CostOf, class CauseOf>
  void write_cells(Box box, CostOf cost_of, CauseOf cause_of) {
    bool changed = false;
    for (int y = box.y0; y < box.y1; ++y) {
      for (int x = box.x0; x < box.x1; ++x) {
        const float cost = cost_of(Cell{x, y});
        const BlockCause cause = cause_of(Cell{x, y});
        const std::size_t index = frame_.index({x, y});
        if (cell_holds(index, cost, cause)) continue;
        if (cause != held_cause(index)) {
          causes_.resize(costs_.size());
          causes_[index] = cause;
        }
        float& cell = costs_[index];
        if (is_unusual(cell)) --unusual_count_;
        admit(cost);
        cell = cost;
        changed = true;
      }
    }
    if (changed) log_.add(box);
  }

  static void require_positive(float cost, Cell cell) {
    if (cost > 0) return;
    throw InputError("the cost of cell (" + std::to_string(cell.x) + ", " + std::to_string(cell.y) +
                     ") is not a number above zero");
  }
  bool is_unusual(float cost) const { return cost != usual_ && cost < blocked; }
  void admit(float cost) {
    if (!is_unusual(cost)) return;
    ++unusual_count_;
    min_ = std::min(min_, cost);
    max_ = std::max(max_, cost);
  }

  Frame frame_;
  std::vector<float> costs_;
  std::vector<BlockCause> causes_;
  ChangeLog log_;
  // Counting the cells that differ from one usual cost lets a grid become uniform again.
  float usual_ = 1;
  std::size_t unusual_count_ = 0;
  float min_ = 1;
  float max_ = 1;
};

/// The host uses Patcher to change many costs at once in a map from memory.
struct detail::Patcher {
  /// Gives the cells of a box their costs from an array for the whole grid, as one change. Those
  /// costs must be above zero.
  static void copy(CostGrid& grid, Box box, std::span<const float> costs) {
    grid.write_cells(grid.frame_.clip(box),
                     [&](Cell cell) { return costs[grid.frame_.index(cell)]; });
  }

  /// Copies the costs and causes of another grid, whose cell (0, 0) goes to `corner`. Only the
  /// stretch of each row that differs is logged.
  static void paste(CostGrid& grid, const CostGrid& patch, Cell corner) {
    const Box box = grid.frame_.clip(
        {corner.x, corner.y, corner.x + patch.frame_.width, corner.y + patch.frame_.height});
    const auto in_patch = [&](Cell cell) {
      return patch.frame_.index({cell.x - corner.x, cell.y - corner.y});
    };
    const auto cost_of = [&](Cell cell) { return patch.costs_[in_patch(cell)]; };
    const auto cause_of = [&](Cell cell) { return patch.held_cause(in_patch(cell)); };
    const auto is_same = [&](Cell cell) {
      return grid.cell_holds(grid.frame_.index(cell), cost_of(cell), cause_of(cell));
    };
    for (int y = box.y0; y < box.y1; ++y) {
      Box row{box.x0, y, box.x1, y + 1};
      while (row.x0 < row.x1 && is_same({row.x0, y})) ++row.x0;
      while (row.x0 < row.x1 && is_same({row.x1 - 1, y})) --row.x1;
      grid.write_cells(row, cost_of, cause_of);
    }
  }
};

}  // namespace vernier
