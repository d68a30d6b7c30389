// The connected regions of a grid's free cells.
#pragma once

#include <vector>
#include <vernier/segment.hpp>

namespace vernier {

/// No move cuts a corner, so cells are connected exactly when straight moves connect them. It joins
/// the runs of free cells in neighbouring rows by union-find.
class Regions {
 public:
  /// Labels a grid. The labels are of use only while the grid lasts and stays as it is.
  Regions& label(const GridView& view) {
    label(view, [] { return false; });
    return *this;
  }
  /// Returns false, and is then of no use, if `stopped()` does on the way.
  template <class Stopped>
  bool label(const GridView& view, const Stopped& stopped) {
    view_ = view;
    runs_.clear();
    row_starts_.assign(1, 0);
    for (int y = 0; y < view.frame.height; ++y) {
      if (y % 64 == 63 && stopped()) return false;
      const float* row = view.costs + view.frame.index({0, y});
      const float* end = row + view.frame.width;
      for (const float* past = row;;) {
        const float* first = std::find_if(past, end, [](float cost) { return cost < blocked; });
        if (first == end) break;
        past = std::find(first, end, blocked);
        runs_.push_back({static_cast<int>(first - row), static_cast<int>(past - row),
                         static_cast<std::uint32_t>(runs_.size())});
      }
      row_starts_.push_back(static_cast<std::uint32_t>(runs_.size()));
      if (y > 0) join_with_row_above(y);
    }
    for (Run& run : runs_) run.region = runs_[run.region].region;
    return true;
  }

  /// For a free cell.
  std::uint32_t region_of(Cell cell) const {
    return std::partition_point(runs_.begin() + row_starts_[cell.y],
                                runs_.begin() + row_starts_[cell.y + 1],
                                [&](const Run& run) { return run.x1 <= cell.x; })
        ->region;
  }

  /// Returns nullopt for a point that is not free.
  std::optional<std::uint32_t> region_at(Point point) const {
    const auto cell = free_cell_at(view_, view_.frame.to_grid(point));
    return cell ? std::optional(region_of(*cell)) : std::nullopt;
  }
  bool connects(Point a, Point b) const { return region_at(a) && region_at(a) == region_at(b); }

 private:
  /// Free cells side by side in a row.
  struct Run {
    int x0;
    int x1;
    /// An earlier run of the same region, or itself; once labelled, the region's first.
    std::uint32_t region;
  };

  void join_with_row_above(int y) {
    std::uint32_t above = row_starts_[y - 1];
    std::uint32_t below = row_starts_[y];
    while (above < row_starts_[y] && below < row_starts_[y + 1]) {
      if (runs_[above].x0 < runs_[below].x1 && runs_[below].x0 < runs_[above].x1) {
        const auto [first, second] = std::minmax({root(above), root(below)});
        runs_[second].region = first;
      }
      ++(runs_[above].x1 < runs_[below].x1 ? above : below);
    }
  }

  std::uint32_t root(std::uint32_t run) {
    while (runs_[run].region != run) run = runs_[run].region = runs_[runs_[run].region].region;
    return run;
  }

  GridView view_{};
  std::vector<Run> runs_;
  std::vector<std::uint32_t> row_starts_;
};

}  // namespace vernier
