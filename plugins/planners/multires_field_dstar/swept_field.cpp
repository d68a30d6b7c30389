#include "swept_field.hpp"

#include <vernier/segment.hpp>

namespace vernier::field {
namespace {

constexpr int nodes_across = SweptTile::side;
/// A node must get cheaper by this much, in the field's unit, for its tile to be swept again.
constexpr float least_gain = 0.2F;

}  // namespace

SweptField::SweptField(const GridView& map, double min_cost, std::span<const Cell> blocks)
    : map_(map),
      min_cost_(min_cost),
      unit_(min_cost * std::min(map.frame.cell_width(), map.frame.cell_height())),
      blocks_{(map.frame.width - 1) / block_side + 1, (map.frame.height - 1) / block_side + 1},
      numbers_(blocks_.cell_count()) {
  tiles_.reserve(blocks.size());
  for (const Cell block : blocks) {
    if (!blocks_.contains(block) || tile_at(block) != nullptr) continue;
    Tile& tile = tiles_.emplace_back();
    tile.nodes.fill(SweptTile::far);
    tile.block = block;
    numbers_[blocks_.index(block)] = static_cast<std::uint32_t>(tiles_.size());
  }
}

const SweptField::Tile* SweptField::tile_at(Cell block) const {
  const std::uint32_t number = blocks_.contains(block) ? numbers_[blocks_.index(block)] : 0;
  return number > 0 ? &tiles_[number - 1] : nullptr;
}

template <class Visit>
void SweptField::for_each_copy(Cell node, Visit visit) const {
  for (int y = (node.y - 1) / block_side; y <= node.y / block_side; ++y) {
    for (int x = (node.x - 1) / block_side; x <= node.x / block_side; ++x) {
      if (tile_at({x, y}) != nullptr)
        visit(Cell{x, y}, (node.y - y * block_side) * nodes_across + node.x - x * block_side);
    }
  }
}

double SweptField::cost_at(Cell node) const {
  float least = SweptTile::far;
  for_each_copy(node,
                [&](Cell block, int i) { least = std::min(least, tile_at(block)->nodes[i]); });
  return least < SweptTile::far ? least * unit_ : unreached;
}

void SweptField::enqueue(Tile& tile, float key) {
  if (key >= tile.key) return;
  tile.key = key;
  open_.push({key, &tile});
}

void SweptField::read_cells(Cell block, SweptTile::Cells& cells) const {
  constexpr int stride = SweptTile::cell_stride;
  const auto scale = static_cast<float>(1 / min_cost_);
  const Cell first{block.x * block_side - 1, block.y * block_side - 1};
  const bool is_inside =
      map_.frame.contains(first) && map_.frame.contains(Cell{first.x + stride, first.y + stride});
  for (int y = 0; y <= nodes_across; ++y) {
    std::array<float, stride> row;
    if (is_inside) {
      std::copy_n(map_.costs + map_.frame.index({first.x, first.y + y}), stride, row.begin());
    } else {
      for (int x = 0; x < stride; ++x) row[x] = map_.cost({first.x + x, first.y + y});
    }
    for (int x = 0; x < stride; ++x)
      cells[y * stride + x] = std::min(SweptTile::far, scale * row[x]);
  }
}

void SweptField::pass_on_borders(const Tile& tile) {
  for (const Cell step : {Cell{1, 0}, Cell{0, 1}, Cell{-1, 0}, Cell{0, -1}}) {
    Tile* other = tile_at({tile.block.x + step.x, tile.block.y + step.y});
    if (other == nullptr) continue;
    const int along = step.x != 0 ? nodes_across : 1;
    const int to_far_side = block_side * (step.x != 0 ? 1 : nodes_across);
    const bool is_onward = step.x + step.y > 0;
    const float* own = &tile.nodes[is_onward ? to_far_side : 0];
    float* copy = &other->nodes[is_onward ? 0 : to_far_side];
    float low = SweptTile::far;
    for (int i = 0; i < nodes_across * along; i += along) {
      if (own[i] >= copy[i] - least_gain) continue;
      copy[i] = own[i];
      low = std::min(low, own[i]);
    }
    enqueue(*other, low);
  }
}

double SweptField::settle(GridPoint start, GridPoint goal, Context context) {
  const auto for_each_corner = [&](GridPoint end, auto visit) {
    const Cell cell = free_cell_at(map_, end).value_or(Cell{});
    for (int i = 0; i < 4; ++i) {
      const Cell node{cell.x + i % 2, cell.y + i / 2};
      if (!is_pinch(map_, node))
        visit(node, map_.cost(cell) * map_.frame.length(end, {node.x + 0.0, node.y + 0.0}));
    }
  };
  for_each_corner(goal, [&](Cell node, double cost) {
    for_each_copy(node, [&](Cell block, int i) {
      tile_at(block)->nodes[i] = static_cast<float>(std::min<double>(cost / unit_, SweptTile::far));
      enqueue(*tile_at(block), 0);
    });
  });

  const SweepTile sweep = choose_tile_sweep();
  const auto width = static_cast<float>(min_cost_ * map_.frame.cell_width() / unit_);
  const auto height = static_cast<float>(min_cost_ * map_.frame.cell_height() / unit_);
  alignas(64) SweptTile::Cells cells{};
  double best = unreached;
  std::size_t sweeps = 0;
  while (!open_.empty() && open_.least_key() * unit_ < best) {
    const auto [key, tile] = open_.pop();
    if (key != tile->key) continue;
    tile->key = SweptTile::far;
    read_cells(tile->block, cells);
    sweep(cells, width, height, least_gain, tile->nodes);
    pass_on_borders(*tile);
    if (++sweeps % 1024 == 0) context.throw_if_stopped();
    for_each_corner(start,
                    [&](Cell node, double cost) { best = std::min(best, cost_at(node) + cost); });
  }
  context.count("tile_sweeps", sweeps);
  return best;
}

}  // namespace vernier::field
