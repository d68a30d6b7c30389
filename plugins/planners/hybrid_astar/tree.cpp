#include "planners/hybrid_astar/tree.hpp"

#include <numbers>

namespace vernier::hybrid_astar {

using namespace steering;

namespace {

constexpr double whole_turn = 2 * std::numbers::pi;
/// A blocked move is halved at most this many times.
constexpr int most_halvings = 2;
/// Refinements after this many make only the bins smaller, and not the moves.
constexpr int most_step_halvings = 2;

}  // namespace

Lattice::Lattice(const Chassis& chassis, double square, int refinements)
    : drives_to_contact(refinements > 0),
      step(std::ldexp(2 * square, -std::min(refinements, most_step_halvings))),
      bins_per_square(std::ldexp(1.0, refinements)) {
  const int halvings = std::min(refinements, most_step_halvings);
  const double widest_turn = std::ldexp(whole_turn / 8, -halvings);
  const double radius = chassis.turning_radius;
  // A robot that can turn on the spot drives arcs too, so that it need not stop at every bend.
  const double turn = radius > 0 ? std::min(step / radius, widest_turn) : widest_turn / 2;
  const double arc = radius > 0 ? radius * turn : step;
  bins_per_radian = std::min(std::ldexp(2 / turn, refinements - halvings), 64 * bins_per_square);
  if (chassis.holonomic) {
    for (int i = 0; i < 8; ++i) moves.push_back({step, 0, true, i * whole_turn / 8});
  } else {
    moves = {{step, 0}, {arc, turn}, {arc, -turn}, {step, turn / 2}, {step, -turn / 2}};
    if (chassis.reverses) moves.insert(moves.end(), {{-step, 0}, {-arc, turn}, {-arc, -turn}});
  }
  if (radius == 0) moves.insert(moves.end(), {{0, turn}, {0, -turn}});
}

Tree::Tree(Floor& floor, const CoarseGrid& grid, Estimate& estimate, Lattice lattice, double weight,
           std::span<const Pose> roots, bool backwards)
    : floor_(floor),
      grid_(grid),
      estimate_(estimate),
      lattice_(std::move(lattice)),
      weight_(weight),
      backwards_(backwards) {
  for (int halvings = 0; halvings <= most_halvings; ++halvings) {
    for (const Segment& move : lattice_.moves) {
      const Segment part = move.part(std::ldexp(1.0, -halvings));
      offsets_.push_back((backwards ? part.backwards() : part).offset());
    }
  }
  for (const Pose& root : roots) {
    const auto left = static_cast<float>(
        estimate.from(grid.locate(grid.free_point_near(floor.hub_of(root))), floor.context));
    if (left == infinity) continue;
    open_.emplace(weight * left, nodes_.size());
    nodes_.push_back({.pose = root,
                      .left = left,
                      .direction = static_cast<std::int8_t>(backwards ? 0 : floor.gear)});
  }
}

Segment Tree::move_to(const Node& node) const { return lattice_.moves[node.move].part(node.share); }

std::uint64_t Tree::bin_of(const Node& node) const {
  const double finer = 1 << node.halvings;
  const Point at = finer * lattice_.bins_per_square * locate(node.pose);
  const double yaw = node.pose.yaw - whole_turn * std::floor(node.pose.yaw / whole_turn);
  // Two bins that share a number only lose a node, as two poses in one bin do.
  const auto bits = [](double value) { return static_cast<std::uint64_t>(value); };
  constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
  return ((bits(at.x) * odd + bits(at.y)) * odd +
          bits(yaw * finer * lattice_.bins_per_radian + 0.5)) *
             odd +
         node.halvings;
}

float Tree::crowding(const Pose& pose) const {
  const double count = squares_.at(square_of(pose)).count;
  return static_cast<float>(count / 2 * lattice_.step * grid_.least_cost());
}

void Tree::add_child(NodeId parent, Point ahead, std::size_t move, int halvings) {
  const Node& from = nodes_[parent];
  Node child{.pose = {}, .parent = parent, .move = static_cast<std::uint8_t>(move)};
  double cell_cost = infinity;
  for (; halvings <= most_halvings; ++halvings) {
    const Point step = rotated(offsets_[halvings * lattice_.moves.size() + move], ahead);
    child.pose.position = from.pose.position + step;
    cell_cost =
        (floor_.cells.at(from.pose.position + 0.5 * step) + floor_.cells.at(child.pose.position)) /
        2;
    if (cell_cost < infinity) break;
  }
  if (cell_cost == infinity) return;
  child.halvings = static_cast<std::uint8_t>(halvings);
  child.share = 1.0F / static_cast<float>(1 << halvings);
  child.pose.yaw = from.pose.yaw + (backwards_ ? -1 : 1) * move_to(child).turn;
  queue(child, cell_cost);
}

bool Tree::is_free(const Pose& parent, const Segment& move) {
  return floor_.is_free(backwards_ ? move.backwards().end(parent) : parent, {&move, 1});
}

void Tree::add_shunts(const Node& blocked_node) {
  const Pose parent = nodes_[blocked_node.parent].pose;
  const Segment whole = lattice_.moves[blocked_node.move];
  const auto pose_at = [&](double share) {
    return (backwards_ ? whole.part(share).backwards() : whole.part(share)).end(parent);
  };
  // Each test begins where the move is known to be free.
  const double precision = std::max(1 / (8 * lattice_.bins_per_square), 1e-3);
  double free = 0;
  for (double too_far = blocked_node.share; too_far - free > precision;) {
    const double middle = (free + too_far) / 2;
    const Segment rest = whole.part(middle - free);
    (is_free(pose_at(free), rest) ? free : too_far) = middle;
  }
  for (const double share : {free - precision / 4, free / 2}) {
    if (share < precision) continue;
    const Node child{
        .pose = pose_at(static_cast<float>(share)),
        .share = static_cast<float>(share),
        .parent = blocked_node.parent,
        .move = blocked_node.move,
        .halvings = static_cast<std::uint8_t>(std::clamp(-std::ilogb(share), 1, most_halvings))};
    if (const double cost = floor_.cells.at(child.pose.position); cost < infinity)
      queue(child, cost);
  }
}

void Tree::queue(Node child, double cell_cost) {
  const Node& from = nodes_[child.parent];
  const Segment segment = move_to(child);
  if (closed_.at(bin_of(child))) return;
  child.left = static_cast<float>(estimate_.from(locate(child.pose), floor_.context));
  if (child.left == infinity) return;
  if (!floor_.cells.is_uniform())
    cell_cost += floor_.cells.at(child.pose.position, heading(child.pose.yaw)) -
                 floor_.cells.at(child.pose.position);

  int direction = from.direction;  // NOLINT(bugprone-signed-char-misuse): it is a small number.
  // A slight cost for steering keeps the path from weaving.
  const double own =
      floor_.steering.cost(segment, direction) + 0.1 * std::abs(segment.length * segment.turn);
  child.direction = static_cast<std::int8_t>(direction);
  child.cost = from.cost + static_cast<float>(cell_cost * own);
  // Short moves wait their turn, or the search would fill the space along every wall with them.
  const double delay = 2 * child.halvings * lattice_.step * cell_cost;
  open_.emplace(child.cost + weight_ * child.left + delay, nodes_.size());
  nodes_.push_back(child);
}

Tree::NodeId Tree::grow() {
  while (!open_.empty()) {
    const auto [priority, id] = open_.top();
    open_.pop();
    const Node node = nodes_[id];
    const std::uint64_t bin = bin_of(node);
    if (node.parent != none) {
      if (closed_.at(bin)) continue;
      if (const float wait = crowding(node.pose); wait > 1.5 * node.waited + lattice_.step) {
        open_.emplace(priority + wait - node.waited, id);
        nodes_[id].waited = wait;
        continue;
      }
      const Segment move = move_to(node);
      const Pose& parent = nodes_[node.parent].pose;
      if (!floor_.is_free(backwards_ ? node.pose : parent, {&move, 1})) {
        if (lattice_.drives_to_contact) {
          if (floor_.context.stopped()) return none;
          add_shunts(node);
        } else {
          add_child(node.parent, heading(parent.yaw), node.move, node.halvings + 1);
        }
        continue;
      }
    }
    closed_[bin] = true;
    Square& square = squares_[square_of(node.pose)];
    nodes_[id].neighbour = std::exchange(square.last, id);
    ++square.count;
    const Point ahead = heading(node.pose.yaw);
    for (std::size_t move = 0; move < lattice_.moves.size(); ++move) add_child(id, ahead, move, 0);
    return id;
  }
  return none;
}

Tree::NodeId Tree::add_route(NodeId node, std::vector<Segment>& route) const {
  const auto before = std::ssize(route);
  for (; nodes_[node].parent != none; node = nodes_[node].parent)
    route.push_back(move_to(nodes_[node]));
  if (!backwards_) std::reverse(route.begin() + before, route.end());
  return node;
}

}  // namespace vernier::hybrid_astar
