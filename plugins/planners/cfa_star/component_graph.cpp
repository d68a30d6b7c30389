#include "planners/cfa_star/component_graph.hpp"

#include <utility>

#include "lib/search/moves.hpp"
#include "planners/cfa_star/contrast.hpp"

namespace vernier::cfa_star {
namespace {

/// Returns the cells of `box` that are adjacent to `other`, diagonally too.
Box border_facing(Box box, Box other) {
  return {std::max(box.x0, other.x0 - 1), std::max(box.y0, other.y0 - 1),
          std::min(box.x1 - 1, other.x1) + 1, std::min(box.y1 - 1, other.y1) + 1};
}

/// Calls `visit(from, to)` for each legal move from one box into another.
template <class Visit>
void for_each_crossing(const GridView& view, Box one, Box other, Visit visit) {
  const Box border = border_facing(one, other);
  for (int y = border.y0; y < border.y1; ++y) {
    for (int x = border.x0; x < border.x1; ++x) {
      if (!view.is_free({x, y})) continue;
      const Box beyond = border_facing(other, {x, y, x + 1, y + 1});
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

ComponentGraph::ComponentGraph(std::shared_ptr<const Grid> grid, int block_size, Context context)
    : grid_(std::move(grid)),
      view_(grid_->view()),
      revision_(grid_->state().revision),
      blocks_(view_.frame, block_size),
      octile_(view_.frame, 7),
      first_in_block_(blocks_.coarse().cell_count(), none),
      smoothness_(first_in_block_.size(), Smoothness::unknown),
      stale_{blocks_.coarse().bounds()} {
  // Reserve spare room, as reallocation would copy every node. Untouched pages take no memory.
  components_.reserve(first_in_block_.size() + first_in_block_.size() / 4);
  update(context);
}

std::optional<std::vector<ComponentId>> ComponentGraph::update(Context context) {
  // A block depends on the cells around it too: a diagonal link needs the corner cells of the two
  // blocks beside it to be free, and contrast is measured across the block's border.
  blocks_.gather_changes(*grid_, revision_, 1, stale_);
  if (stale_.empty()) return std::nullopt;
  grid_is_uniform_ = grid_->state().uniform();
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
  return std::exchange(added_, {});
}

// Cell labels are not stored, so the blocks around the box are labelled again too. Each block is
// then linked to the four neighbours that precede it in row order.
void ComponentGraph::rebuild(Box blocks) {
  forget_smoothness_around(blocks);
  const Box around =
      blocks_.coarse().clip({blocks.x0 - 1, blocks.y0 - 1, blocks.x1 + 1, blocks.y1 + 1});
  const std::size_t width = around.x1 - around.x0;
  row_.resize(std::max(row_.size(), width));
  row_above_.resize(row_.size());
  for (int y = around.y0; y < around.y1; ++y) {
    row_.swap(row_above_);
    for (std::size_t i = 0; i < width; ++i) {
      const int x = around.x0 + static_cast<int>(i);
      label_block({x, y}, x >= blocks.x0 && x < blocks.x1 && y >= blocks.y0 && y < blocks.y1,
                  row_[i]);
      if (i > 0) link_blocks(row_[i], row_[i - 1]);
      if (y == around.y0) continue;
      for (std::size_t j = i > 0 ? i - 1 : 0; j <= i + 1 && j < width; ++j) {
        link_blocks(row_[i], row_above_[j]);
      }
    }
  }
}

void ComponentGraph::label_block(Cell block, bool is_stale, LabelledBlock& result) {
  const ComponentId& first = first_in_block_[blocks_.coarse().index(block)];
  result.rebuilt = is_stale;
  result.ids.clear();
  if (!is_stale && first == none) return;
  const Box cells = blocks_.cells_of(block);
  result.least_cost =
      grid_is_uniform_ ? std::nullopt : least_cost_if_high_contrast(view_, blocks_.grown(cells, 1));
  result.components.label(view_, octile_, cells, result.least_cost.has_value());
  if (is_stale) {
    remove_components(block);
    add_components(block, result);
  }
  for (ComponentId id = first; id != none; id = components_[id].next_in_block)
    result.ids.push_back(id);
  // A changed block that is still to be rebuilt may have other components than its nodes. Leave it
  // unlinked: it is linked when it is rebuilt.
  if (result.ids.size() != result.components.representatives().size()) result.ids.clear();
}

void ComponentGraph::remove_components(Cell block) {
  ComponentId& first = first_in_block_[blocks_.coarse().index(block)];
  for (; first != none; first = components_[first].next_in_block) {
    for (const Link& out : components_[first].links) {
      auto& back = components_[out.to].links;
      back.erase(std::find_if(back.begin(), back.end(), [&](Link in) { return in.to == first; }));
    }
    components_[first].links.clear();
    unused_.push_back(first);
  }
}

void ComponentGraph::add_components(Cell block, const LabelledBlock& labelled) {
  const std::vector<Cell>& representatives = labelled.components.representatives();
  ComponentId& first = first_in_block_[blocks_.coarse().index(block)];
  for (auto representative = representatives.rbegin(); representative != representatives.rend();
       ++representative) {
    if (unused_.empty()) {
      unused_.push_back(static_cast<ComponentId>(components_.size()));
      components_.emplace_back();
      representatives_.emplace_back();
    }
    const ComponentId id = unused_.back();
    unused_.pop_back();
    added_.push_back(id);
    representatives_[id] = *representative;
    components_[id].high_contrast = labelled.least_cost.has_value();
    components_[id].next_in_block = std::exchange(first, id);
  }
}

void ComponentGraph::link_blocks(const LabelledBlock& one, const LabelledBlock& other) {
  if ((!one.rebuilt && !other.rebuilt) || one.ids.empty() || other.ids.empty()) return;
  const BlockComponents& a = one.components;
  const BlockComponents& b = other.components;
  const bool side_by_side = a.box().x0 == b.box().x0 || a.box().y0 == b.box().y0;
  // At high contrast, a path may be far cheaper than one through the representatives. A link that
  // is too expensive would hide that path, while one that is too cheap only fails the cost check.
  const float least =
      std::min(one.least_cost.value_or(blocked), other.least_cost.value_or(blocked));
  if (least == blocked && side_by_side && a.is_uniform() && a.uniform_cost() == b.uniform_cost()) {
    link(one.ids[0], other.ids[0],
         a.uniform_cost() * octile_.distance(a.representatives()[0], b.representatives()[0]));
    return;
  }
  const auto cost_through = [&](Cell from, Cell to) {
    return a.at(from, octile_).cost + search::move_cost(view_, octile_, from, to) +
           b.at(to, octile_).cost;
  };
  if (least == blocked && one.ids.size() == 1 && other.ids.size() == 1) {
    // This is the usual case. Making its one link only once is quicker.
    double cheapest = blocked;
    for_each_crossing(view_, a.box(), b.box(), [&](Cell from, Cell to) {
      cheapest = std::min(cheapest, cost_through(from, to));
    });
    if (cheapest < blocked) link(one.ids[0], other.ids[0], cheapest);
    return;
  }
  for_each_crossing(view_, a.box(), b.box(), [&](Cell from, Cell to) {
    const std::uint32_t here = a.at(from, octile_).component;
    const std::uint32_t there = b.at(to, octile_).component;
    link(one.ids[here], other.ids[there],
         least < blocked
             ? least * octile_.distance(a.representatives()[here], b.representatives()[there])
             : cost_through(from, to));
  });
}

void ComponentGraph::link(ComponentId one, ComponentId other, double cost) {
  const auto kept = static_cast<float>(std::min<double>(cost, std::numeric_limits<float>::max()));
  for (const auto& [from, to] : {std::pair(one, other), std::pair(other, one)}) {
    auto& links = components_[from].links;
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

void ComponentGraph::forget_smoothness_around(Box blocks) {
  const int reach = (smoothness_reach - 1) / blocks_.size() + 1;
  const Box around = blocks_.coarse().clip(
      {blocks.x0 - reach, blocks.y0 - reach, blocks.x1 + reach, blocks.y1 + reach});
  for (int y = around.y0; y < around.y1; ++y) {
    std::fill_n(&smoothness_[blocks_.coarse().index({around.x0, y})], around.x1 - around.x0,
                Smoothness::unknown);
  }
}

bool ComponentGraph::is_smooth_in(Box cells) {
  // Across a larger block even gentle steps add up, and a link can miss a pass between obstacles.
  constexpr int greatest_block_size = 5;
  if (blocks_.size() > greatest_block_size) return false;
  const Cell first = blocks_.block_of({cells.x0, cells.y0});
  const Cell last = blocks_.block_of({cells.x1 - 1, cells.y1 - 1});
  for (int y = first.y; y <= last.y; ++y) {
    for (int x = first.x; x <= last.x; ++x) {
      Smoothness& known = smoothness_[blocks_.coarse().index({x, y})];
      if (known == Smoothness::unknown) {
        known = is_smooth(view_, blocks_.cells_of({x, y})) ? Smoothness::smooth : Smoothness::rough;
      }
      if (known == Smoothness::rough) return false;
    }
  }
  return true;
}

ComponentId ComponentGraph::component_at(Cell cell) {
  const Cell block = blocks_.block_of(cell);
  const ComponentId first = first_in_block_[blocks_.coarse().index(block)];
  if (components_[first].next_in_block == none) return first;
  label_block(block, false, lookup_);
  return lookup_.ids[lookup_.components.at(cell, octile_).component];
}

}  // namespace vernier::cfa_star
