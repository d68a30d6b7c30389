#include "searchers/block_astar/block_astar.hpp"

#include "lib/search/effort.hpp"
#include "lib/search/moves.hpp"

namespace vernier::block_astar {
namespace {

Box cells_of(Cell block) {
  const Cell first{block.x * block_pitch, block.y * block_pitch};
  return {first.x, first.y, first.x + block_side, first.y + block_side};
}

}  // namespace

void BlockAStar::attach(std::shared_ptr<const Grid> grid, Context context) {
  grid_ = std::move(grid);
  cell_by_cell_.attach(grid_, context);
  block_frame_.width = (grid_->frame().width - 1) / block_pitch + 1;
  block_frame_.height = (grid_->frame().height - 1) / block_pitch + 1;
  blocks_.resize(block_frame_.cell_count());
  const Box last = cells_of({block_frame_.width - 1, block_frame_.height - 1});
  stride_ = last.x1;
  // Pages from calloc take no memory until a search touches them.
  inverted_cost_.reset(
      static_cast<std::int32_t*>(std::calloc(stride_ * last.y1, sizeof(std::int32_t))));
  if (!inverted_cost_) throw std::bad_alloc();
}

std::optional<std::vector<Cell>> BlockAStar::search(Cell start, Cell goal, Context context) {
  const GridView view = grid_->view();
  const Pricing pricing(view.frame, grid_->state().min_cost);
  if (std::isnormal(pricing.rates.diagonal) && std::isnormal(pricing.rates.across) &&
      std::isnormal(pricing.rates.down)) {
    reach(view, pricing, start, goal, context);
    if (cost_to(goal) < unreached) return turns_between(view, pricing, start, goal);
  }
  return cell_by_cell_.search(start, goal, context);
}

void BlockAStar::forget_last_search() {
  for (const Cell block : touched_) {
    blocks_[block_frame_.index(block)] = {};
    const Box cells = cells_of(block);
    for (int y = cells.y0; y < cells.y1; ++y)
      std::fill_n(&inverted_cost({cells.x0, y}), block_side, 0);
  }
  touched_.clear();
  open_.clear();
}

void BlockAStar::open(Cell block, float key) {
  if (key == blocked || !block_frame_.contains(block)) return;
  Block& known = blocks_[block_frame_.index(block)];
  if (key >= known.key) return;
  if (!known.is_touched) touched_.push_back(block);
  known = {key, true};
  open_.push({key, block});
}

void BlockAStar::reach(const GridView& view, const Pricing& pricing, Cell start, Cell goal,
                       Context context) {
  forget_last_search();
  // Up to four blocks share the start.
  for (const int x : {start.x, std::max(start.x - 1, 0)}) {
    for (const int y : {start.y, std::max(start.y - 1, 0)})
      open({x / block_pitch, y / block_pitch}, 0);
  }
  inverted_cost(start) = unreached;
  search::Effort effort(context, 16);
  while (!open_.empty()) {
    const auto [key, block] = open_.pop();
    if (key >= cost_to(goal)) return;
    float& open_key = blocks_[block_frame_.index(block)].key;
    if (key != open_key) continue;
    open_key = blocked;
    effort.expand(view.frame.clip(cells_of(block)));
    const NeighbourKeys keys = expand(view, pricing, block, goal);
    for (std::size_t move = 0; move < keys.size(); ++move)
      open(search::moved(block, search::moves[move]), keys[move]);
  }
}

NeighbourKeys BlockAStar::expand(const GridView& view, const Pricing& pricing, Cell block,
                                 Cell goal) const {
  const Box box = cells_of(block);
  BlockCells cells{view.costs + view.frame.index({box.x0, box.y0}), view.frame.width,
                   &inverted_cost({box.x0, box.y0}), stride_};
  const Cell goal_in_block{goal.x - box.x0, goal.y - box.y0};
  if (view.frame.contains(Cell{box.x1, box.y1})) return relax(cells, pricing, goal_in_block);

  constexpr int side = block_side + 1;
  std::array<float, std::size_t{side} * side> padded{};
  for (int i = 0; i < side * side; ++i)
    padded[i] = view.cost({box.x0 + i % side, box.y0 + i / side});
  cells.costs = padded.data();
  cells.cost_stride = side;
  return relax(cells, pricing, goal_in_block);
}

// Each cell that was reached has a neighbour that accounts for its cost. Among several, the one
// that keeps the direction is taken.
std::vector<Cell> BlockAStar::turns_between(const GridView& view, const Pricing& pricing,
                                            Cell start, Cell goal) const {
  const auto leads_back = [&](Cell cell, Cell step) {
    const Cell before = search::moved(cell, step);
    if (!view.is_free(before) || !view.is_free({before.x, cell.y}) ||
        !view.is_free({cell.x, before.y}))
      return false;
    const float rate = step.y == 0   ? pricing.rates.across
                       : step.x == 0 ? pricing.rates.down
                                     : pricing.rates.diagonal;
    return cost_to(before) + Pricing::price(view.cost(before), view.cost(cell), rate) <=
           cost_to(cell);
  };
  std::vector<Cell> turns;
  Cell step{};
  for (Cell cell = goal; cell != start; cell = search::moved(cell, step)) {
    if (cell != goal && leads_back(cell, step)) continue;
    step =
        *std::ranges::find_if(search::moves, [&](Cell other) { return leads_back(cell, other); });
    turns.push_back(cell);
  }
  turns.push_back(start);
  std::ranges::reverse(turns);
  return turns;
}

}  // namespace vernier::block_astar
