#include "planners/cfa_star/coarse_to_fine.hpp"

#include <utility>

#include "lib/search/cost_guard.hpp"
#include "planners/cfa_star/cost_check.hpp"

namespace vernier::cfa_star {
namespace {

void draw_corridor(const std::vector<Box>& boxes, Context context) {
  std::vector<double> numbers;
  for (const Box& box : boxes) {
    numbers.insert(numbers.end(), {box.x0 + 0.0, box.y0 + 0.0, box.x1 + 0.0, box.y1 + 0.0});
  }
  context.trace("corridor", TraceShape::cells, numbers);
}

bool has_high_contrast_near(grid_route::Ends ends, int radius, std::span<const Step> block_path) {
  return std::ranges::any_of(block_path, [&](const Step& step) {
    const auto is_near = [&](Cell end) {
      return std::abs(step.cell.x - end.x) <= radius && std::abs(step.cell.y - end.y) <= radius;
    };
    return step.high_contrast && (is_near(ends.start) || is_near(ends.goal));
  });
}

}  // namespace

int safe_block_size(const Frame& frame, double radius) {
  const double cells = radius * (1 + 1e-9) / std::max(frame.cell_width(), frame.cell_height());
  return static_cast<int>(std::min<double>(cells + 1, std::max(frame.width, frame.height)));
}

CoarseToFine::CoarseToFine(std::shared_ptr<const Grid> grid, std::unique_ptr<CoarseLevel> coarse,
                           std::shared_ptr<GridSearcher> fine,
                           std::shared_ptr<GridSearcher> fallback, Context context)
    : grid_(std::move(grid)),
      coarse_(std::move(coarse)),
      fine_(std::move(fine)),
      fallback_(std::move(fallback)),
      corridor_(std::make_shared<Corridor>(grid_)) {
  fine_->attach(corridor_, context);
}

std::optional<std::vector<Cell>> CoarseToFine::search(grid_route::Ends ends, double horizon,
                                                      Context context) {
  const auto block_path = find_block_path(ends, context);
  if (!block_path) return std::nullopt;

  // A block path through high contrast may lead into an expensive wall. Only refining all of it
  // shows that.
  const std::size_t count = blocks_within(*block_path, horizon);
  if (count < block_path->size() && std::ranges::none_of(*block_path, &Step::high_contrast)) {
    const std::span<const Step> part(block_path->data(), count);
    if (auto cells = refine(coarse_->augment(part), {ends.start, part.back().cell}, context)) {
      const std::span<const Step> rest = std::span(*block_path).subspan(count - 1);
      remainder_ = {{rest.begin(), rest.end()}, ends.goal, grid_->state().revision};
      return cells;
    }
  }
  if (auto cells = refine(coarse_->augment(*block_path), ends, context)) {
    if (fallback_ && !is_near_optimal(*grid_, *coarse_, *cells, *block_path)) {
      search::run_cost_guard(context,
                             [&](Context limited) { guard_cost(*cells, *block_path, limited); });
    }
    return cells;
  }
  throw Error(Status::no_path,
              "the fine search found no way through the augmented block path, though another way "
              "may exist; mode = \"default\" never fails like this");
}

// If the robot has reached its local goal and the map is unchanged, reuse the rest of the block
// path. With a suboptimal coarse searcher, a new one could lead back and the robot could loop.
std::optional<BlockPath> CoarseToFine::find_block_path(grid_route::Ends ends, Context context) {
  std::optional<Remainder> last = std::exchange(remainder_, std::nullopt);
  if (last && last->block_path.front().cell == ends.start && last->goal == ends.goal &&
      last->revision == grid_->state().revision) {
    return std::move(last->block_path);
  }
  return coarse_->block_path(ends, context);
}

// Counts the steps that cover `horizon`. The first link's length is not counted, as the start may
// be anywhere in its block.
std::size_t CoarseToFine::blocks_within(std::span<const Step> block_path, double horizon) const {
  if (std::isinf(horizon)) return block_path.size();
  double length = 0;
  for (std::size_t i = 2; i < block_path.size(); ++i) {
    length += grid_->frame().length(centre(block_path[i - 1].cell), centre(block_path[i].cell));
    if (length >= horizon) return i + 1;
  }
  return block_path.size();
}

std::optional<std::vector<Cell>> CoarseToFine::refine(std::vector<Box> corridor,
                                                      grid_route::Ends ends, Context context) {
  if (context.tracing()) draw_corridor(corridor, context);
  corridor_->restrict_to(std::move(corridor));
  return fine_->search(ends.start, ends.goal, context);
}

// Links at high contrast leave out the cost of expensive ground, even where an end lies in it and
// no path can avoid it. Windows around the ends measure that cost.
void CoarseToFine::guard_cost(std::vector<Cell>& path, std::span<const Step> block_path,
                              Context context) {
  const grid_route::Ends ends{path.front(), path.back()};
  for (const int radius : search::window_radii) {
    if (!search::windows_fit_between(ends.start, ends.goal, radius)) break;
    if (!has_high_contrast_near(ends, radius, block_path)) continue;
    context.count("window_searches", 1);
    const search::Window from = search::search_window(grid_->view(), ends.start, radius, context);
    const search::Window to = search::search_window(grid_->view(), ends.goal, radius, context);
    const auto crossing = coarse_->crossing(from, to, ends.goal, context);
    if (!crossing) break;
    if (is_near_optimal(*grid_, path_cost(*grid_, path), *crossing)) return;

    // The first corridor may have left the expensive ground on the wrong side.
    std::vector<Box> corridor = coarse_->augment(crossing->block_path);
    corridor.insert(corridor.end(), {from.box, to.box});
    keep_cheaper(path, refine(std::move(corridor), ends, context));
    if (is_near_optimal(*grid_, path_cost(*grid_, path), *crossing)) return;
  }
  keep_cheaper(path, search_whole_grid(ends, context));
}

// The fine searcher need not be optimal or complete, so a wider search may give a worse path or
// none.
void CoarseToFine::keep_cheaper(std::vector<Cell>& path,
                                std::optional<std::vector<Cell>> other) const {
  if (other && path_cost(*grid_, *other) < path_cost(*grid_, path)) path = std::move(*other);
}

std::optional<std::vector<Cell>> CoarseToFine::search_whole_grid(grid_route::Ends ends,
                                                                 Context context) {
  // Attaching may read the whole grid, which many runs never need.
  if (!fallback_attached_) fallback_->attach(grid_, context);
  fallback_attached_ = true;
  context.count("full_searches", 1);
  return fallback_->search(ends.start, ends.goal, context);
}

}  // namespace vernier::cfa_star
