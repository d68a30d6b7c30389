#include "planners/lazy_grid/path_tree.hpp"

#include <fmt/format.h>

namespace vernier::lazy_grid {
namespace {

float squared_length(const Axis& axis, std::int32_t from, std::int32_t to) {
  const double length = axis.weight * axis.change(from, to);
  return static_cast<float>(length * length);
}

}  // namespace

PathTree::PathTree(const Planes& planes, Problem& problem) : planes_(planes), problem_(problem) {
  std::size_t size = 1;
  std::size_t degree = 1;
  for (const Axis& axis : planes.axes) {
    degree *= std::min<std::size_t>(axis.enabled.size(), 3);
    strides_.push_back(static_cast<Index>(size));
    size *= axis.enabled.size();
    if (size > most_nodes) {
      throw Error(Status::invalid_query,
                  fmt::format("this needs a subgrid of over {} nodes, which is more than "
                              "mode = \"paper\" holds; the default mode has no such limit",
                              most_nodes));
    }
  }
  records_.resize(size);
  neighbours_.resize(degree);
  start_ = index_of(planes.start);
  goal_ = index_of(planes.goal);
  records_[start_].cost = 0;
  push(start_);
}

PathTree::Index PathTree::index_of(CoordinateView node) const {
  Index index = 0;
  for (std::size_t j = 0; j < node.size(); ++j) {
    const auto& enabled = planes_.axes[j].enabled;
    const auto place = std::ranges::lower_bound(enabled, node[j]);
    if (place == enabled.end() || *place != node[j]) return none;
    index += strides_[j] * static_cast<Index>(place - enabled.begin());
  }
  return index;
}

std::int32_t PathTree::plane_of(Index index, std::size_t joint) const {
  const auto& enabled = planes_.axes[joint].enabled;
  return enabled[index / strides_[joint] % static_cast<Index>(enabled.size())];
}

float PathTree::distance(Index a, Index b) const {
  float sum = 0;
  for (std::size_t j = 0; j < strides_.size(); ++j) {
    sum += squared_length(planes_.axes[j], plane_of(a, j), plane_of(b, j));
  }
  return std::sqrt(sum);
}

bool PathTree::is_deleted(Index a, Index b) const {
  return std::ranges::count(deleted_edges_[records_[a].edges], b) != 0;
}

/// Returns the node itself, and then its 3^d - 1 neighbours or as many as the subgrid has.
std::span<const PathTree::Neighbour> PathTree::list_neighbours(Index index) {
  neighbours_[0] = {index, 0};
  std::size_t size = 1;
  for (std::size_t j = 0; j < strides_.size(); ++j) {
    const Axis& axis = planes_.axes[j];
    const auto count = static_cast<Index>(axis.enabled.size());
    const Index here = index / strides_[j] % count;
    const std::size_t so_far = size;
    for (Index there : {here - 1, here + 1}) {
      if (axis.turn != 0 && count > 2) there = (there + count) % count;
      if (there >= count) continue;
      const Index shift = (there - here) * strides_[j];
      const float more = squared_length(axis, axis.enabled[here], axis.enabled[there]);
      for (std::size_t i = 0; i < so_far; ++i) {
        neighbours_[size++] = {neighbours_[i].index + shift, neighbours_[i].length_squared + more};
      }
    }
  }
  return {neighbours_.data(), size};
}

/// Calls `visit(neighbour, its record)` for each edge that is not deleted.
template <class Visit>
void PathTree::for_each_edge(Index index, const Visit& visit) {
  const std::vector<Index>& deleted = deleted_edges_[records_[index].edges];
  for (const Index other : deleted) records_[other].barred = true;
  for (const Neighbour& neighbour : list_neighbours(index)) {
    if (Record& record = records_[neighbour.index]; !record.barred) visit(neighbour, record);
  }
  for (const Index other : deleted) records_[other].barred = false;
}

void PathTree::push(Index index) {
  Record& record = records_[index];
  record.mark = Mark::open;
  open_.push({record.cost + distance(index, goal_), record.cost, index});
}

bool PathTree::has_sound_parent(Index index) const {
  const Record& record = records_[index];
  return index == start_ ||
         (record.parent != none && records_[record.parent].mark == Mark::closed &&
          records_[record.parent].cost + distance(record.parent, index) <= record.cost &&
          !is_deleted(index, record.parent));
}

void PathTree::find_parent(Index index) {
  Record& record = records_[index];
  record = {.edges = record.edges};
  for_each_edge(index, [&](const Neighbour& edge, const Record& other) {
    if (other.mark != Mark::closed || other.cost >= record.cost) return;
    const float cost = other.cost + std::sqrt(edge.length_squared);
    if (cost >= record.cost) return;
    record.cost = cost;
    record.parent = edge.index;
  });
  if (record.parent != none) push(index);
}

void PathTree::expand(Index index) {
  ++problem_.expansions;
  Record& record = records_[index];
  record.mark = Mark::closed;
  if (index != start_)
    record.next_sibling = std::exchange(records_[record.parent].first_child, index);
  for_each_edge(index, [&](const Neighbour& edge, Record& next) {
    if (next.mark >= Mark::closed) return;
    const float cost = record.cost + std::sqrt(edge.length_squared);
    if (cost >= next.cost) return;
    next.cost = cost;
    next.parent = index;
    push(edge.index);
  });
}

std::vector<Coordinates> PathTree::candidate() {
  while (!open_.empty()) {
    const Entry top = open_.top();
    const bool current =
        records_[top.index].mark == Mark::open && records_[top.index].cost == top.cost;
    const bool sound = current && has_sound_parent(top.index);
    if (sound && top.index == goal_) break;
    open_.pop();
    if (!current) continue;
    problem_.keep_time();
    if (sound) {
      expand(top.index);
    } else {
      find_parent(top.index);
    }
  }
  std::vector<Coordinates> path;
  for (Index index = open_.empty() ? none : goal_; index != none; index = records_[index].parent) {
    Coordinates& node = path.emplace_back();
    for (std::size_t j = 0; j < strides_.size(); ++j) node.push_back(plane_of(index, j));
  }
  std::ranges::reverse(path);
  return path;
}

/// Reopens the subtree. Its costs stay as lower bounds, so a node looks for a new parent only if
/// the search gets as far as it again.
void PathTree::cut_off(Index index) {
  if (records_[index].mark != Mark::closed) return;
  Index* link = &records_[records_[index].parent].first_child;
  while (*link != index) link = &records_[*link].next_sibling;
  *link = records_[index].next_sibling;

  for (std::vector<Index> pending{index}; !pending.empty();) {
    const Index next = pending.back();
    pending.pop_back();
    Index child = std::exchange(records_[next].first_child, none);
    for (; child != none; child = records_[child].next_sibling) pending.push_back(child);
    push(next);
  }
}

void PathTree::delete_node(CoordinateView node) {
  const Index index = index_of(node);
  if (index == none || index == start_) return;
  cut_off(index);
  records_[index].mark = Mark::deleted;
}

void PathTree::delete_edge(CoordinateView a, CoordinateView b) {
  const Index first = index_of(a);
  const Index second = index_of(b);
  for (const auto& [near, far] : {std::pair(first, second), std::pair(second, first)}) {
    Record& record = records_[near];
    if (record.edges == 0) {
      record.edges = static_cast<std::uint32_t>(deleted_edges_.size());
      deleted_edges_.emplace_back();
    }
    deleted_edges_[record.edges].push_back(far);
    if (record.parent == far) cut_off(near);
  }
}

}  // namespace vernier::lazy_grid
