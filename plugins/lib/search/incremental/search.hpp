// D* Lite (Koenig and Likhachev, 2002), in its optimised form, over any rule for a node's cost.
// `dstar_lite` and both Field D* planners run on it.
//
// Departures from the paper:
// - Start and goal are sets of links, so that they can lie between nodes.
// - A key is one number. Shrinking the heuristic by a millionth orders tied nodes as the paper's
//   second key does, and by a margin that rounding cannot upset.
// - g and rhs are compared under a tolerance, and every step adds a little more than that. Values
//   therefore fall strictly towards the goal, even where one huge cost swallows the small ones.
// - When a node's cost rises, its dependents' rhs is worked out only when their turn comes, once
//   for all that has risen by then. A rise smaller than any step cannot rest on the node's own old
//   cost, so g takes it at once, rather than by way of infinity and a second expansion.
#pragma once

#include <span>
#include <utility>
#include <vector>
#include <vernier/context.hpp>
#include <vernier/frame.hpp>

#include "lib/search/incremental/labels.hpp"

namespace vernier::incremental {

/// A link gives the cost between a node and the start or the goal.
struct Link {
  NodeId node;
  double cost;
};

/// A `Field` has:
///
///   GridPoint position(NodeId)
///   double distance(GridPoint, GridPoint)        a metric
///   double look_ahead(NodeId, const Labels&)     rhs: the node's cost, from its neighbours' g
///   void offer(NodeId, const Labels&, take)      calls take(neighbour, cost) with the terms of
///                                                `look_ahead` that use this node. It may skip
///                                                neighbours whose rhs is not above the node's g.
template <class Field>
class Search {
 public:
  /// The field must outlive the search.
  Search(const Field& field, std::size_t node_count) : field_(field) { reserve(node_count); }

  const Labels& labels() const { return labels_; }
  void reserve(std::size_t node_count) { labels_.reserve(node_count); }

  /// Drops all that is known, the goal too. It takes constant time.
  void restart() {
    labels_.clear();
    goal_.clear();
    rate_ = 0;
  }

  /// Call it before each `settle`, since the links' costs follow the map.
  void set_goal(std::vector<Link> links) {
    std::swap(goal_, links);
    for (const Link& link : links) update(link.node);
    for (const Link& link : goal_) update(link.node);
  }

  /// This is the paper's UpdateNode. Call it for each node whose `look_ahead` the map has changed.
  void update(NodeId node) {
    double rhs = field_.look_ahead(node, labels_) * growth;
    for (const Link& link : goal_) {
      if (link.node == node) rhs = std::min(rhs, link.cost);
    }
    set_rhs(node, rhs);
  }

  /// Drops a node that no longer exists. Its old neighbours need an `update`.
  void forget(NodeId node) {
    labels_.dequeue(node);
    labels_.set_g(node, unreached);
  }

  /// This is the paper's ComputeShortestPath. It settles every node whose key is at most `margin`
  /// above the cost from the start, and returns whether that is finite. A node must cost at least
  /// `rate` times their distance more than each node that it takes its cost from. When the context
  /// stops this throws, and the next call carries on.
  bool settle(GridPoint start, std::span<const Link> links, double rate, double margin,
              Context context) {
    constexpr int batch = 16;
    constexpr std::size_t batches_between_checks = 64;
    move_start(start, rate * (1 - 1e-6));
    std::size_t expansions = 0;
    for (std::size_t round = 1;; ++round) {
      bound_ = unreached;
      for (const Link& link : links) bound_ = std::min(bound_, labels_.g(link.node) + link.cost);
      bound_ = (bound_ + margin) * growth;
      if (!has_work() || (round % batches_between_checks == 0 && context.stopped())) break;
      for (int i = 0; i < batch && has_work(); ++i) expansions += expand_top() ? 1 : 0;
    }
    context.count("expansions", expansions);
    if (has_work()) context.throw_if_stopped();
    return bound_ < unreached;
  }

  /// Returns a node's cost to the goal if the last `settle` covers it, and otherwise `unreached`.
  /// So the answer is the same whether the search is fresh or repaired.
  double settled(NodeId node) const {
    const double g = labels_.g(node);
    return g + heuristic(node) <= bound_ ? g : unreached;
  }

 private:
  static constexpr double tolerance = 1 + 1e-14;
  static constexpr double growth = 1 + 1e-13;

  double heuristic(NodeId node) const {
    return rate_ * field_.distance(start_, field_.position(node));
  }
  double key(NodeId node, double rhs) const {
    return std::min(labels_.g(node), rhs) + heuristic(node) + key_offset_;
  }
  bool has_work() const {
    return !labels_.queue_is_empty() && labels_.top().key <= bound_ + key_offset_ * growth;
  }

  void move_start(GridPoint start, double rate) {
    key_offset_ += rate_ * field_.distance(start_, start);
    start_ = start;
    // A large offset would round away the differences between keys.
    if (rate == rate_ && key_offset_ < 1e6 * least_step_) return;
    rate_ = rate;
    least_step_ = rate * std::min(field_.distance({0, 0}, {1, 0}), field_.distance({0, 0}, {0, 1}));
    key_offset_ = 0;
    labels_.rekey([&](const Labels::Entry& entry) { return key(entry.node, entry.rhs); });
  }

  void set_rhs(NodeId node, double rhs) {
    const double g = labels_.g(node);
    if (rhs <= g * tolerance && g <= rhs * tolerance) {
      labels_.dequeue(node);
    } else {
      labels_.enqueue({key(node, rhs), rhs, node});
    }
  }

  /// Returns false when the top node only needed its rhs, or a new key because the start has moved.
  bool expand_top() {
    const auto [old_key, rhs, node, stale] = labels_.top();
    if (key_offset_ > 0) {
      if (const double new_key = key(node, rhs); new_key > old_key) {
        labels_.enqueue({new_key, rhs, node, stale});
        return false;
      }
    }
    if (stale) {
      update(node);
      return false;
    }
    if (rhs < labels_.g(node)) {
      lower(node, rhs);
    } else {
      raise(node, rhs);
    }
    return true;
  }

  [[gnu::flatten]] void lower(NodeId node, double rhs) {
    labels_.dequeue(node);
    labels_.set_g(node, rhs);
    field_.offer(node, labels_, [&](NodeId neighbour, double cost) {
      if (cost * growth < labels_.rhs(neighbour)) set_rhs(neighbour, cost * growth);
    });
  }

  [[gnu::flatten]] void raise(NodeId node, double rhs) {
    field_.offer(node, labels_, [&](NodeId neighbour, double cost) {
      const double known = labels_.rhs(neighbour);
      if (cost <= known) labels_.enqueue({key(neighbour, known), known, neighbour, true});
    });
    labels_.set_g(node, rhs - labels_.g(node) < least_step_ ? rhs : unreached);
    set_rhs(node, rhs);
  }

  const Field& field_;
  Labels labels_;
  std::vector<Link> goal_;
  GridPoint start_;
  double rate_ = 0;
  double least_step_ = 0;
  /// This is the paper's k_m, which says how far the heuristic may have fallen since the oldest key
  /// was made.
  double key_offset_ = 0;
  double bound_ = 0;
};

}  // namespace vernier::incremental
