#include "coarse_level.hpp"

#include <bit>
#include <numeric>

namespace vernier::field {
namespace {

/// Rows have a bit for each cell of a block.
using Rows = std::array<std::uint16_t, CoarseLevel::greatest_side>;

/// Returns the free cells that are joined to the first free cell, which must exist.
Rows first_region(const Rows& free, int height) {
  Rows region{};
  const auto first = std::ranges::find_if(free, [](std::uint16_t row) { return row != 0; });
  region[first - free.begin()] = *first & -*first;
  const auto spread = [&](int y) {
    unsigned row = region[y] | (y > 0 ? region[y - 1] : 0U) | (y + 1 < height ? region[y + 1] : 0U);
    row &= free[y];
    for (unsigned before = 0; row != before; row = (row | row << 1U | row >> 1U) & free[y])
      before = row;
    return std::exchange(region[y], row) != row;
  };
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (int y = 0; y < height; ++y) has_grown = spread(y) || has_grown;
    for (int y = height - 1; y >= 0; --y) has_grown = spread(y) || has_grown;
  }
  return region;
}

/// Gives a part its costs, from the cells of a box that `holds(x, y)` picks. Their mean is taken by
/// the power -8, and so leans to the cheap cells. A path picks those, and a plain mean would hide a
/// road or a valley.
template <class Holds>
Part with_costs(Part part, const GridView& map, Box box, float least, Holds holds) {
  std::array<float, CoarseLevel::greatest_side> powers{};
  std::array<float, CoarseLevel::greatest_side> totals{};
  for (int y = 0; y < box.y1 - box.y0; ++y) {
    const float* row = map.costs + map.frame.index({box.x0, box.y0 + y});
    for (int x = 0; x < box.x1 - box.x0; ++x) {
      const float share = holds(x, y) ? std::clamp(least / row[x], 1e-4F, 1.0F) : 0;
      const float square = share * share;
      powers[x] += (square * square) * (square * square);
      totals[x] += holds(x, y) ? row[x] : 0;
    }
  }
  const float mean =
      std::accumulate(powers.begin(), powers.end(), 0.0F) / static_cast<float>(part.cell_count);
  part.cost = least / std::sqrt(std::sqrt(std::sqrt(mean)));
  part.total = std::accumulate(totals.begin(), totals.end(), 0.0F);
  return part;
}

}  // namespace

CoarseLevel::CoarseLevel(const GridView& map, int side)
    : map_(map),
      side_(side),
      stride_((map.frame.width - 1) / side + 3),
      first_parts_(stride_ * ((map.frame.height - 1) / side + 3)) {
  parts_.reserve(first_parts_.size());
  for_each_block(map.frame.bounds(), [&](Cell block) { sum_up(block); });
}

template <class Visit>
void CoarseLevel::for_each_block(Box cells, Visit visit) const {
  cells = map_.frame.clip(cells);
  if (is_empty(cells)) return;
  for (int y = cells.y0 / side_; y <= (cells.y1 - 1) / side_; ++y) {
    for (int x = cells.x0 / side_; x <= (cells.x1 - 1) / side_; ++x) visit(Cell{x, y});
  }
}

template <class Visit>
void CoarseLevel::find_parts(Cell block, Visit visit) const {
  const Box box = cells_of(block);
  const int width = box.x1 - box.x0;
  const int height = box.y1 - box.y0;
  const auto row_at = [&](int y) { return map_.costs + map_.frame.index({box.x0, box.y0 + y}); };
  std::array<float, greatest_side> lows;
  std::array<float, greatest_side> highs{};
  lows.fill(blocked);
  for (int y = 0; y < height; ++y) {
    const float* row = row_at(y);
    for (int x = 0; x < width; ++x) {
      lows[x] = std::min(lows[x], row[x]);
      highs[x] = std::max(highs[x], row[x]);
    }
  }
  const float least = std::ranges::min(lows);
  if (least == blocked) return;
  Rows free{};
  if (std::ranges::max(highs) < blocked) {
    const auto across = static_cast<std::uint16_t>((1U << width) - 1);
    const auto up = static_cast<std::uint16_t>((1U << height) - 1);
    const auto count = static_cast<std::uint16_t>(width * height);
    free.fill(across);
    const Part whole{.block = block, .sides = {up, across, up, across}, .cell_count = count};
    return visit(free, with_costs(whole, map_, box, least, [](int, int) { return true; }));
  }

  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) free[y] |= row_at(y)[x] < blocked ? 1U << x : 0U;
  }
  while (free != Rows{}) {
    const Rows region = first_region(free, height);
    Part part{block};
    part.sides[south] = region[0];
    part.sides[north] = region[height - 1];
    for (int y = 0; y < height; ++y) {
      free[y] &= ~region[y];
      part.cell_count += std::popcount(region[y]);
      part.sides[west] |= (region[y] & 1U) << y;
      part.sides[east] |= (region[y] >> (width - 1) & 1U) << y;
    }
    if (part.sides == Part().sides) continue;
    visit(region, with_costs(part, map_, box, least,
                             [&](int x, int y) { return (region[y] >> x & 1U) != 0; }));
  }
}

/// A block keeps the parts that it has had. Those left over have no open side.
void CoarseLevel::sum_up(Cell block) {
  PartId last = no_part;
  const auto link = [&]() -> PartId& {
    return last == no_part ? first_parts_[index_of(block)] : parts_[last].next;
  };
  const auto put = [&](Part part) {
    if (link() == no_part) {
      link() = static_cast<PartId>(parts_.size());
      parts_.emplace_back();
    }
    last = link();
    part.next = parts_[last].next;
    parts_[last] = part;
  };
  find_parts(block, [&](const Rows& /*region*/, const Part& part) { put(part); });
  while (link() != no_part) put({block});
}

double CoarseLevel::refresh(Box cells) {
  const double diagonal = map_.frame.length({0, 0}, {1, 1});
  double saving = 0;
  std::vector<Part> before;
  for_each_block(cells, [&](Cell block) {
    before.clear();
    for (PartId id = first_parts_[index_of(block)]; id != no_part; id = parts_[id].next)
      before.push_back(parts_[id]);
    sum_up(block);
    std::size_t i = 0;
    for (PartId id = first_parts_[index_of(block)]; id != no_part; id = parts_[id].next, ++i) {
      const Part& now = parts_[id];
      const Part old = i < before.size() ? before[i] : Part();
      for (Direction side = 0; side < 4; ++side) {
        if ((now.sides[side] & ~old.sides[side]) != 0) saving = blocked;
      }
      if (now.cell_count > old.cell_count) saving = blocked;
      if (now.cell_count == old.cell_count && now.total < old.total)
        saving += (old.total - now.total) * diagonal;
    }
  });
  return saving;
}

PartId CoarseLevel::part_at(Cell cell) const {
  const Cell block{cell.x / side_, cell.y / side_};
  PartId id = first_parts_[index_of(block)];
  PartId found = no_part;
  find_parts(block, [&](const Rows& region, const Part& /*part*/) {
    if ((region[cell.y % side_] >> cell.x % side_ & 1U) != 0) found = id;
    id = parts_[id].next;
  });
  return found;
}

}  // namespace vernier::field
