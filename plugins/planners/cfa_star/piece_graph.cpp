#include "planners/cfa_star/piece_graph.hpp"

#include <utility>

#include "common/search/moves.hpp"
#include "planners/cfa_star/contrast.hpp"

namespace vernier::cfa_star {
namespace {

/// The cells of a box that touch another.
Box rim_facing(Box box, Box other) {
  return {std::max(box.x0, other.x0 - 1), std::max(box.y0, other.y0 - 1),
          std::min(box.x1 - 1, other.x1) + 1, std::min(box.y1 - 1, other.y1) + 1};
}

/// Calls `visit(from, to)` for each legal move from one box into another.
template <class Visit>
void for_each_crossing(const GridView& view, Box one, Box other, Visit visit) {
  const Box rim = rim_facing(one, other);
  for (int y = rim.y0; y < rim.y1; ++y) {
    for (int x = rim.x0; x < rim.x1; ++x) {
      if (!view.is_free({x, y})) continue;
      const Box beyond = rim_facing(other, {x, y, x + 1, y + 1});
      for (int to_y = beyond.y0; to_y < beyond.y1; ++to_y) {
        for (int to_x = beyond.x0; to_x < beyond.x1; ++to_x) {
          if (view.is_free({to_x, to_y}) && view.is_free({to_x, y}) && view.is_free({x, to_y})) {
            visit(Cell{x, y}, Cell{to_x, to_y});
          }
        }
      }
    }
  }
}

}  // namespace

PieceGraph::PieceGraph(std::shared_ptr<const Grid> grid, int block_size, Context context)
    : grid_(std::move(grid)),
      view_(grid_->view()),
      revision_(grid_->state().revision),
      blocks_(view_.frame, block_size),
      octile_(view_.frame, 7),
      first_in_block_(blocks_.coarse().cell_count(), none),
      stale_{blocks_.coarse().bounds()} {
  // Growing would copy every piece, and what is reserved but not touched takes no memory.
  pieces_.reserve(first_in_block_.size() + first_in_block_.size() / 4);
  update(context);
}

bool PieceGraph::update(Context context) {
  // A block depends on the cells around it too: a diagonal link needs the corner cells of the two
  // blocks beside it to be free, and contrast is measured across the block's border.
  blocks_.gather_changes(*grid_, revision_, 1, stale_);
  if (stale_.empty()) return false;
  uniform_ = grid_->state().uniform();
  constexpr int rows_between_checks = 16;
  for (std::size_t done = 0; done < stale_.size();) {
    Box& box = stale_[done];
    const int rows = std::min(rows_between_checks, box.y1 - box.y0);
    rebuild({box.x0, box.y0, box.x1, box.y0 + rows});
    box.y0 += rows;
    if (is_empty(box)) ++done;
    if (done < stale_.size() && context.stopped()) {
      std::erase_if(stale_, is_empty);
      context.throw_if_stopped();
    }
  }
  stale_.clear();
  return true;
}

// Nothing is kept for each cell. The blocks around the box are surveyed again instead, and each
// block is linked to the four neighbours that come before it.
void PieceGraph::rebuild(Box blocks) {
  const Box around =
      blocks_.coarse().clip({blocks.x0 - 1, blocks.y0 - 1, blocks.x1 + 1, blocks.y1 + 1});
  const std::size_t width = around.x1 - around.x0;
  row_.resize(std::max(row_.size(), width));
  row_above_.resize(row_.size());
  for (int y = around.y0; y < around.y1; ++y) {
    row_.swap(row_above_);
    for (std::size_t i = 0; i < width; ++i) {
      const int x = around.x0 + static_cast<int>(i);
      survey({x, y}, x >= blocks.x0 && x < blocks.x1 && y >= blocks.y0 && y < blocks.y1, row_[i]);
      if (i > 0) link_blocks(row_[i], row_[i - 1]);
      if (y == around.y0) continue;
      for (std::size_t j = i > 0 ? i - 1 : 0; j <= i + 1 && j < width; ++j) {
        link_blocks(row_[i], row_above_[j]);
      }
    }
  }
}

void PieceGraph::survey(Cell block, bool renew, Surveyed& result) {
  const PieceId& first = first_in_block_[blocks_.coarse().index(block)];
  result.renewed = renew;
  result.ids.clear();
  if (!renew && first == none) return;
  const Box cells = blocks_.cells_of(block);
  result.least_cost =
      uniform_ ? std::nullopt : least_cost_if_high_contrast(view_, blocks_.grown(cells, 1));
  result.survey.take(view_, octile_, cells, result.least_cost.has_value());
  if (renew) {
    remove_pieces(block);
    add_pieces(block, result);
  }
  for (PieceId id = first; id != none; id = pieces_[id].next_in_block) result.ids.push_back(id);
  // A changed block whose turn is yet to come may not match its survey. It makes its own links.
  if (result.ids.size() != result.survey.hubs().size()) result.ids.clear();
}

void PieceGraph::remove_pieces(Cell block) {
  PieceId& first = first_in_block_[blocks_.coarse().index(block)];
  for (; first != none; first = pieces_[first].next_in_block) {
    for (const Link& out : pieces_[first].links) {
      auto& back = pieces_[out.to].links;
      back.erase(std::find_if(back.begin(), back.end(), [&](Link in) { return in.to == first; }));
    }
    pieces_[first].links.clear();
    unused_.push_back(first);
  }
}

void PieceGraph::add_pieces(Cell block, const Surveyed& surveyed) {
  const std::vector<Cell>& hubs = surveyed.survey.hubs();
  PieceId& first = first_in_block_[blocks_.coarse().index(block)];
  for (auto hub = hubs.rbegin(); hub != hubs.rend(); ++hub) {
    if (unused_.empty()) {
      unused_.push_back(static_cast<PieceId>(pieces_.size()));
      pieces_.emplace_back();
      hubs_.emplace_back();
    }
    const PieceId id = unused_.back();
    unused_.pop_back();
    hubs_[id] = *hub;
    pieces_[id].high_contrast = surveyed.least_cost.has_value();
    pieces_[id].next_in_block = std::exchange(first, id);
  }
}

void PieceGraph::link_blocks(const Surveyed& one, const Surveyed& other) {
  if ((!one.renewed && !other.renewed) || one.ids.empty() || other.ids.empty()) return;
  const BlockSurvey& a = one.survey;
  const BlockSurvey& b = other.survey;
  const bool side_by_side = a.box().x0 == b.box().x0 || a.box().y0 == b.box().y0;
  // At high contrast a path may pass far more cheaply than by way of the hubs. A link that is too
  // expensive would hide that path for good, while one that is too cheap only fails the cost check.
  const float least =
      std::min(one.least_cost.value_or(blocked), other.least_cost.value_or(blocked));
  if (least == blocked && side_by_side && a.is_plain() && a.plain_cost() == b.plain_cost()) {
    link(one.ids[0], other.ids[0], a.plain_cost() * octile_.distance(a.hubs()[0], b.hubs()[0]));
    return;
  }
  for_each_crossing(view_, a.box(), b.box(), [&](Cell from, Cell to) {
    const BlockSurvey::Place here = a.at(from, octile_);
    const BlockSurvey::Place there = b.at(to, octile_);
    const double cost = least < blocked
                            ? least * octile_.distance(a.hubs()[here.piece], b.hubs()[there.piece])
                            : here.cost + search::move_cost(view_, octile_, from, to) + there.cost;
    link(one.ids[here.piece], other.ids[there.piece], cost);
  });
}

void PieceGraph::link(PieceId one, PieceId other, double cost) {
  const auto kept = static_cast<float>(std::min<double>(cost, std::numeric_limits<float>::max()));
  for (const auto& [from, to] : {std::pair(one, other), std::pair(other, one)}) {
    auto& links = pieces_[from].links;
    const auto known = std::find_if(links.rbegin(), links.rend(),
                                    [wanted = to](Link link) { return link.to == wanted; });
    if (known == links.rend()) {
      links.push_back({to, kept});
    } else if (kept < known->cost) {
      known->cost = kept;
    } else {
      return;
    }
  }
}

PieceId PieceGraph::piece_at(Cell cell) {
  const Cell block = blocks_.block_of(cell);
  const PieceId first = first_in_block_[blocks_.coarse().index(block)];
  if (pieces_[first].next_in_block == none) return first;
  survey(block, false, lookup_);
  return lookup_.ids[lookup_.survey.at(cell, octile_).piece];
}

}  // namespace vernier::cfa_star
