// A Grid holds the costs of cells, and logs their changes. The contracts are in abi/grid.h.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vernier/detail/bridge.hpp>
#include <vernier/frame.hpp>

namespace vernier {

/// A cell that cannot be entered has this cost.
inline constexpr float blocked = std::numeric_limits<float>::infinity();

/// The members are documented at `vernier_grid_state`, in abi/grid.h.
struct GridState {
  float min_cost = 1;
  float max_cost = 1;
  std::uint64_t revision = 0;
  bool sparse = false;
  int block = 1;

  bool uniform() const { return min_cost == max_cost; }
};

/// A GridView reads any cell directly. It lasts as long as its grid, and shows later changes.
struct GridView {
  Frame frame;
  const float* costs = nullptr;

  /// A cell outside the map costs `blocked`.
  float cost(Cell cell) const { return frame.contains(cell) ? costs[frame.index(cell)] : blocked; }
  bool is_free(Cell cell) const { return cost(cell) < blocked; }
};

/// `frame`, `state` and `changes` must not throw.
class Grid {
 public:
  virtual ~Grid() = default;

  virtual const Frame& frame() const = 0;
  virtual GridState state() const = 0;
  /// Returns every cost, row by row. A sparse grid builds the array on the first call, and throws
  /// std::bad_alloc if there is not enough memory.
  virtual const float* costs() const = 0;
  /// Returns the boxes changed since a revision, or nullopt if the log does not reach that far
  /// back.
  virtual std::optional<std::span<const Box>> changes(std::uint64_t since) const = 0;

  /// Copies the costs of a box, row by row, without making a sparse grid whole. The box must lie
  /// inside the grid. Throws Error if another plugin's grid cannot be read.
  virtual void read(Box box, float* out) const {
    const float* all = costs();
    for (int y = box.y0; y < box.y1; ++y) {
      out = std::copy_n(all + frame().index({box.x0, y}), box.x1 - box.x0, out);
    }
  }

  GridView view() const { return {frame(), costs()}; }

  /// Calls `visit(box)` for each box that changed since `revision`, and then updates `revision`.
  template <class Visit>
  void catch_up(std::uint64_t& revision, Visit visit) const {
    const std::uint64_t now = state().revision;
    if (now == revision) return;
    if (const auto boxes = changes(revision)) {
      for (const Box& box : *boxes) visit(box);
    } else {
      visit(frame().bounds());
    }
    revision = now;
  }
};

class GridEditor {
 public:
  virtual ~GridEditor() = default;
  /// Sets the cost of a box, which must lie inside the grid. Throws Error if the map refuses.
  virtual void fill(Box box, float cost, Context context) = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<Grid, Lazy> {
  static constexpr const char* id = VERNIER_GRID_ID;
  static constexpr const char* kind = "map";
  static constexpr vernier_grid table{
      sizeof(vernier_grid),
      [](void* self, vernier_frame* out) noexcept {
        const Frame& f = as<Grid>(self).frame();
        fill_sized(out, {0, f.width, f.height, f.y_down ? 1 : 0, f.origin.x, f.origin.y, f.step_x,
                         f.step_y, f.yaw, f.unit_x, f.unit_y, f.epsg});
      },
      [](void* self, vernier_grid_state* out) noexcept {
        const GridState s = as<Grid>(self).state();
        fill_sized(out, {0, s.sparse ? 1 : 0, s.block, s.min_cost, s.max_cost, s.revision});
      },
      [](void* self) noexcept -> const float* {
        try {
          return as<Grid>(self).costs();
        } catch (...) {
          return nullptr;
        }
      },
      [](void* self, Box box, float* out) noexcept -> vernier_status {
        try {
          as<Grid>(self).read(box, out);
          return VERNIER_OK;
        } catch (...) {
          return VERNIER_PLUGIN_ERROR;
        }
      },
      [](void* self, std::uint64_t since, const Box** boxes, std::size_t* count) noexcept {
        const auto changed = as<Grid>(self).changes(since);
        if (!changed) return 0;
        *boxes = changed->data();
        *count = changed->size();
        return 1;
      }};

  class Proxy final : public Grid, Remote<vernier_grid> {
   public:
    explicit Proxy(vernier_interface raw) : Remote(raw) {
      vernier_frame f{};
      f.size = sizeof f;
      table_->frame(self_, &f);
      frame_ = {f.width,  f.height, {f.origin_x, f.origin_y},
                f.step_x, f.step_y, f.yaw,
                f.unit_x, f.unit_y, f.y_down != 0,
                f.epsg};
    }
    const Frame& frame() const override { return frame_; }
    GridState state() const override {
      vernier_grid_state s{};
      s.size = sizeof s;
      table_->state(self_, &s);
      return {s.min_cost, s.max_cost, s.revision, s.sparse != 0, std::max(s.block, 1)};
    }
    const float* costs() const override {
      const float* all = table_->costs(self_);
      if (all == nullptr) throw std::bad_alloc();
      return all;
    }
    void read(Box box, float* out) const override { raise(table_->read(self_, box, out)); }
    std::optional<std::span<const Box>> changes(std::uint64_t since) const override {
      const Box* boxes = nullptr;
      std::size_t count = 0;
      if (table_->changes(self_, since, &boxes, &count) == 0) return std::nullopt;
      return std::span(boxes, count);
    }

   private:
    Frame frame_;
  };
};

template <class Lazy>
struct Bridge<GridEditor, Lazy> {
  static constexpr const char* id = VERNIER_GRID_EDITOR_ID;
  static constexpr const char* kind = "map";
  static constexpr vernier_grid_editor table{
      sizeof(vernier_grid_editor),
      [](void* self, const vernier_context* context, Box box, float cost) noexcept {
        return guarded(context, [&] { as<GridEditor>(self).fill(box, cost, Context(context)); });
      }};

  struct Proxy final : GridEditor, Remote<vernier_grid_editor> {
    using Remote::Remote;
    void fill(Box box, float cost, Context context) override {
      raise(table_->fill(self_, context.raw(), box, cost));
    }
  };
};

}  // namespace detail
}  // namespace vernier
