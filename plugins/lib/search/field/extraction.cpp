#include "lib/search/field/extraction.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace vernier::field {
namespace {

/// A later move must win by more than rounding, so that ties fall the same way after a repair.
constexpr double clear_win = 1 - 1e-11;
/// In cells. A point nearer than this to the end of its edge gives way to the node.
constexpr double least_offset = 1e-3;
/// The share of a move's cost by which the cost to go must fall, when it ends inside an edge.
constexpr double least_progress = 0.1;
/// A route cut short has at least this many moves, so that a robot that replans at its end gains.
constexpr std::size_t least_moves = 8;

struct Move {
  GridPoint to;
  double cost = unreached;
  /// The cost from `to` to the goal.
  double to_go = unreached;
  /// Where the move joins or leaves an edge that it runs along, with the cost up to there.
  std::optional<Waypoint> bend{};

  double total() const { return cost + to_go; }
  bool beats(const Move& other) const { return total() < other.total() * clear_win; }
};

/// The best move to a node or the goal, and the best few to points inside edges, in order.
struct Choice {
  Move to_node;
  std::array<Move, 3> to_edges;

  double total() const { return std::min(to_node.total(), to_edges.front().total()); }
};

/// The point at a fraction of an edge; nothing when it is all but an end.
std::optional<GridPoint> point_inside(GridPoint first, GridPoint second, double fraction) {
  const double cells = std::abs(second.x - first.x) + std::abs(second.y - first.y);
  if (std::min(fraction, 1 - fraction) * cells < least_offset) return std::nullopt;
  return GridPoint{first.x + fraction * (second.x - first.x),
                   first.y + fraction * (second.y - first.y)};
}

bool lies_on(GridPoint point, GridPoint first, GridPoint second) {
  return (point.x - first.x) * (point.x - second.x) <= 0 &&
         (point.y - first.y) * (point.y - second.y) <= 0;
}

/// Weighs the moves out of one point whose cost to go is `to_go`.
class Chooser {
 public:
  Chooser(const Metric& metric, GridPoint from, double to_go, GridPoint goal)
      : metric_(metric), from_(from), to_go_(to_go), goal_(goal) {}

  Choice choose(std::span<const Patch> patches) {
    for (const Patch& patch : patches) {
      if (patch.contains(goal_)) weigh({goal_, patch.cost * metric_.distance(from_, goal_), 0});
    }
    for (const Patch& patch : patches) {
      for (std::size_t i = 0; i < patch.rim.size(); ++i) {
        const RimNode& first = patch.rim[i];
        const RimNode& second = patch.rim[i + 1 == patch.rim.size() ? 0 : i + 1];
        if (first.g < to_go_ && first.at != from_) {
          weigh({first.at, patch.cost * metric_.distance(from_, first.at), first.g});
        }
        if (!lies_on(from_, first.at, second.at)) {
          if (first.interpolates) weigh_edge(patch, first, second);
        } else if (first.beyond < patch.cost) {
          weigh_bends(patch, first.at, first.beyond);
          weigh_bends(patch, second.at, first.beyond);
        }
      }
    }
    return choice_;
  }

  /// Adds the moves that cut across to an edge, and then run to its end beside a cheaper cell.
  void weigh_exits(std::span<const Patch> patches) {
    for (const Patch& patch : patches) {
      for (std::size_t i = 0; i < patch.rim.size(); ++i) {
        const RimNode& first = patch.rim[i];
        const RimNode& second = patch.rim[(i + 1) % patch.rim.size()];
        weigh_exit(patch, first, second.at, first.beyond);
        weigh_exit(patch, second, first.at, first.beyond);
      }
    }
  }

 private:
  void weigh_exit(const Patch& patch, const RimNode& end, GridPoint other_end, double beyond) {
    const auto cut = run_then_cut(metric_.sight(from_, end.at, other_end), patch.cost, beyond);
    if (!cut) return;
    if (const auto bend = point_inside(end.at, other_end, cut->fraction)) {
      weigh({end.at, cut->total, end.g,
             Waypoint{*bend, patch.cost * metric_.distance(from_, *bend)}});
    }
  }

  void weigh(const Move& move) {
    if (move.beats(choice_.to_node)) choice_.to_node = move;
  }

  void weigh_edge(const Patch& patch, const RimNode& first, const RimNode& second) {
    if (std::min(first.g, second.g) >= to_go_) return;
    const auto crossing =
        cross(metric_.sight(from_, first.at, second.at), patch.cost, first.g, second.g);
    if (!crossing) return;
    const auto to = point_inside(first.at, second.at, crossing->fraction);
    if (!to) return;
    // Strictly above the lower end, so that a move to that end always counts as progress.
    const double to_go = std::max(first.g + crossing->fraction * (second.g - first.g),
                                  std::min(first.g, second.g) * (1 + 1e-15) + 1e-300);
    Move move{*to, patch.cost * metric_.distance(from_, *to), to_go};
    if (to_go >= to_go_ - least_progress * move.cost) return;
    for (Move& kept : choice_.to_edges) {
      if (move.beats(kept)) std::swap(move, kept);
    }
  }

  /// The moves that run towards `end` beside a cheaper cell, and then cut across.
  void weigh_bends(const Patch& patch, GridPoint end, double beyond) {
    if (end == from_) return;
    const auto cut_to = [&](GridPoint target, double to_go) {
      const auto cut = run_then_cut(metric_.sight(target, from_, end), patch.cost, beyond);
      if (!cut) return;
      if (const auto bend = point_inside(from_, end, cut->fraction)) {
        weigh(
            {target, cut->total, to_go, Waypoint{*bend, beyond * metric_.distance(from_, *bend)}});
      }
    };
    if (patch.contains(goal_)) cut_to(goal_, 0);
    for (const RimNode& target : patch.rim) {
      if (target.g < to_go_) cut_to(target.at, target.g);
    }
  }

  const Metric& metric_;
  GridPoint from_;
  double to_go_;
  GridPoint goal_;
  Choice choice_;
};

}  // namespace

std::optional<Route> extract(const PatchesAt& patches_at, const Metric& metric, GridPoint start,
                             GridPoint goal, double horizon, FirstMove first_move,
                             Context context) {
  const auto choose = [&](GridPoint from, double to_go) {
    return Chooser(metric, from, to_go, goal).choose(patches_at(from));
  };
  Route route{{start}};
  Chooser first(metric, start, unreached, goal);
  if (first_move == FirstMove::may_bend) first.weigh_exits(patches_at(start));
  Choice choice = first.choose(patches_at(start));
  if (choice.total() == unreached) return std::nullopt;

  double length = 0;
  for (std::size_t moves = 1;; ++moves) {
    Move move = choice.to_node;
    std::optional<Choice> next;
    double confirmed = move.total();
    for (const Move& trial : choice.to_edges) {
      if (trial.total() >= confirmed * clear_win) break;
      const Choice onward = choose(trial.to, trial.to_go);
      if (trial.cost + onward.total() < confirmed * clear_win) {
        confirmed = trial.cost + onward.total();
        move = trial;
        next = onward;
      }
    }
    if (move.total() == unreached) {
      throw Error(Status::plugin_error, "costs do not fall towards the goal");
    }

    const Waypoint last = route.back();
    if (move.bend) route.push_back({move.bend->at, last.spent + move.bend->spent});
    route.push_back({move.to, last.spent + move.cost});
    length += metric.distance(last.at, move.to);
    if (move.to == goal || (length >= horizon && moves >= least_moves)) return route;
    if (moves % 256 == 0) context.throw_if_stopped();
    choice = next ? *next : choose(move.to, move.to_go);
  }
}

}  // namespace vernier::field
