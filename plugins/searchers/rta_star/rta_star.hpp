// Real-Time A*: R. Korf, "Real-Time Heuristic Search", 1990, as section V of Xiang, Tazaki, Inagaki
// and Suzuki, "Variable-resolution Map Building and Real-time Path Planning of Omni-directional
// Mobile Robots" gives it.
//
// Departures from that section:
//  - The value learned is that of the second-best first move, as in Korf. Equation 13 takes the
//    second-best path, which at a depth above 1 may begin with the same move as the best.
//  - A path ends short of the full depth at the goal, at a node with a learned value and at an
//    unexplored node.
//  - The search phase is best-first, and follows only the best way to each node. It stops once two
//    first moves have a value, so its work does not grow exponentially with depth.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <random>
#include <unordered_map>
#include <vector>
#include <vernier/searcher.hpp>

namespace vernier::rta_star {

class RtaStar {
 public:
  explicit RtaStar(int depth) : depth_(depth) {}

  /// Drops the learned values. They overestimate, so they serve one trial only.
  void forget() noexcept;
  /// Runs the search phase, and updates the learned value. Returns nullopt if every way is a dead
  /// end. The first move of a trial takes the seed for breaking ties from the context.
  std::optional<Node> next_move(Graph& graph, Node current, Node goal, Context context);
  /// Returns the number of nodes expanded since the last call.
  std::uint64_t take_expansions();

 private:
  /// A Tip is the end of a path from the current node.
  struct Tip {
    double f = 0;
    /// This random number breaks ties, and is drawn for each first move.
    std::uint64_t lot = 0;
    int depth = 0;
    double g = 0;
    Node node = no_node;
    Node first_move = no_node;
    bool is_final = false;
  };

  /// Lists the first moves whose paths have continued through a node. Only the best two matter.
  struct Passage {
    std::array<Node, 2> first_moves{no_node, no_node};
    bool admit(Node first_move);
  };

  static bool is_worse(const Tip& a, const Tip& b);
  void open_first_moves(Graph& graph, Node current, Node goal);
  void open(const Tip& from, const Edge& edge, Node goal);
  std::optional<Tip> best_path(Graph& graph, Node goal, Node excluded_move, Context context);

  int depth_;
  std::unordered_map<Node, double> learned_;
  std::optional<std::mt19937_64> random_;
  std::uint64_t expansions_ = 0;

  std::vector<Tip> open_;
  std::unordered_map<Node, Passage> passages_;
  /// Holds the cost of reaching the current node and its successors directly.
  std::unordered_map<Node, double> direct_;
};

}  // namespace vernier::rta_star
