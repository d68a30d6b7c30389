#include "planners/cfa_star/block_map.hpp"

#include <cstring>

namespace vernier::cfa_star {
namespace {

/// The host's struct may be longer or shorter than ours. The copy holds, and its `size` claims,
/// only the members that both have.
vernier_context without_tracing(const vernier_context& host) {
  const std::uint32_t size = std::min<std::uint32_t>(host.size, sizeof(vernier_context));
  vernier_context copy{};
  std::memcpy(&copy, &host, size);
  copy.size = size;
  copy.tracing = 0;
  return copy;
}

}  // namespace

BlockMap::BlockMap(std::shared_ptr<const Grid> grid, int block_size,
                   std::shared_ptr<GridSearcher> searcher, Context context)
    : grid_(std::move(grid)),
      view_(grid_->view()),
      revision_(grid_->state().revision),
      blocks_(view_.frame, block_size),
      searcher_(std::move(searcher)) {
  const Frame& frame = blocks_.coarse();
  std::vector<float> costs;
  costs.reserve(frame.cell_count());
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x) costs.push_back(block_cost({x, y}));
  }
  map_ = std::make_shared<CostGrid>(frame, std::move(costs));
  searcher_->attach(map_, context);
}

float BlockMap::block_cost(Cell block) const {
  const Box box = blocks_.cells_of(block);
  double sum = 0;
  double count = 0;
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      if (!view_.is_free({x, y})) continue;
      sum += view_.cost({x, y});
      ++count;
    }
  }
  return count == 0 ? blocked : static_cast<float>(sum / count);
}

Cell BlockMap::free_cell_of(Cell block) const {
  const Box box = blocks_.cells_of(block);
  const Cell middle{box.x0 + (box.x1 - box.x0) / 2, box.y0 + (box.y1 - box.y0) / 2};
  if (view_.is_free(middle)) return middle;
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      if (view_.is_free({x, y})) return {x, y};
    }
  }
  throw Error(Status::plugin_error, "the coarse searcher's path crosses an occupied block");
}

void BlockMap::update() {
  std::vector<Box> changed;
  blocks_.gather_changes(*grid_, revision_, 0, changed);
  for (const Box& box : changed) {
    for (int y = box.y0; y < box.y1; ++y) {
      for (int x = box.x0; x < box.x1; ++x) map_->set({x, y, x + 1, y + 1}, block_cost({x, y}));
    }
  }
}

std::optional<BlockPath> BlockMap::block_path(grid_route::Ends ends, Context context) {
  update();
  // Turn tracing off: the searcher's block coordinates would be drawn as cell coordinates.
  const vernier_context untraced = without_tracing(*context.raw());
  Cell block = blocks_.block_of(ends.start);
  const auto turns = searcher_->search(block, blocks_.block_of(ends.goal), Context(&untraced));
  if (!turns) return std::nullopt;
  BlockPath path{{free_cell_of(block)}};
  for (const Cell turn : *turns) {
    while (block != turn) {
      block.x += std::clamp(turn.x - block.x, -1, 1);
      block.y += std::clamp(turn.y - block.y, -1, 1);
      path.push_back({free_cell_of(block)});
    }
  }
  return path;
}

std::vector<Box> BlockMap::augment(std::span<const Step> block_path) const {
  std::vector<Box> boxes;
  Cell last = blocks_.block_of(block_path.front().cell);
  for (const Step& step : block_path) {
    const Cell block = blocks_.block_of(step.cell);
    if (block.x != last.x && block.y != last.y) {
      boxes.push_back(blocks_.cells_of({block.x, last.y}));
      boxes.push_back(blocks_.cells_of({last.x, block.y}));
    }
    boxes.push_back(blocks_.cells_of(block));
    last = block;
  }
  return boxes;
}

}  // namespace vernier::cfa_star
