// What the two modes have in common: the knowledge that they work on, and the moves that they make.
#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "roadmap.hpp"
#include "walls.hpp"

namespace vernier::sensor_roadmap {

/// All that lasts from one trip to the next. It stays at one address.
struct Survey {
  Survey(const Lattice& sites, Roadmap graph, Layer obstacles)
      : lattice(sites), roadmap(std::move(graph)), walls(lattice, std::move(obstacles)) {}
  Survey(const Survey&) = delete;
  Survey& operator=(const Survey&) = delete;

  Lattice lattice;
  Roadmap roadmap;
  Walls walls;
};

/// What a trip is given.
struct Errand {
  Survey& survey;
  RealtimeSearcher& searcher;
  CellLimits limits;
  GridPoint goal;
  Trip trip;
};

struct Move {
  enum class Kind { drive, finish, wait, look_again, give_up };

  Kind kind;
  /// Where to drive.
  GridPoint to{};
};

/// How the roadmap grows, and where the robot goes next, on one trip. A step calls `is_busy` and
/// then, unless that is so, `learn`. When the robot has looked all round, it calls `decide`.
class Rules {
 public:
  virtual ~Rules() = default;
  /// Does a step's share of any work that must come before the next move.
  virtual bool is_busy() { return false; }
  virtual void learn(const Sighting& /*sighting*/) {}
  /// Explains to the context why it gives up.
  virtual Move decide(const View& view, Context context) = 0;
  /// Tidies the roadmap when the trip is over.
  virtual void end() {}
};

/// A distance, in sites, within which two points are the same but for rounding.
inline constexpr double same_spot = 1e-5;
/// How far a real robot may stop from its waypoint and still be there, in sites.
inline constexpr double arrival_tolerance = 4;

/// The nearest node within some sites of a point.
std::optional<Node> node_at(const Survey& survey, GridPoint point, double sites);

/// The roadmap as a searcher sees it. An unvisited node has no successors: it is unexplored.
class SearchGraph final : public Graph {
 public:
  /// Only `first_moves` lead out of `current`.
  SearchGraph(const Roadmap& roadmap, Node current, std::vector<Link> first_moves,
              std::function<double(const Place&)> estimate);

  std::uint64_t node_count() const override { return roadmap_->number_limit(); }
  std::span<const Edge> successors(Node node) override;
  double estimate(Node node) override { return estimate_((*roadmap_)[node]); }

  /// The searcher's choice, which is checked to be one of the first moves.
  std::optional<Node> next_move(RealtimeSearcher& searcher, Node goal, Context context);

 private:
  const Roadmap* roadmap_;
  Node current_;
  std::vector<Link> first_moves_;
  std::function<double(const Place&)> estimate_;
  std::vector<Edge> edges_;
};

}  // namespace vernier::sensor_roadmap
