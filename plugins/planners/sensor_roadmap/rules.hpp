// Both modes share these types, which hold what the robot knows and the moves that it makes.
#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "patience.hpp"
#include "roadmap.hpp"
#include "walls.hpp"

namespace vernier::sensor_roadmap {

/// A Survey holds all that lasts from one trip to the next. It cannot be copied or moved.
struct Survey {
  Survey(const Lattice& sites, Roadmap graph, Layer obstacles)
      : lattice(sites), roadmap(std::move(graph)), walls(lattice, std::move(obstacles)) {}
  Survey(const Survey&) = delete;
  Survey& operator=(const Survey&) = delete;

  Lattice lattice;
  Roadmap roadmap;
  Walls walls;
};

/// An Errand holds the inputs of one trip.
struct Errand {
  Survey& survey;
  RealtimeSearcher& searcher;
  CellLimits limits;
  /// The goal may be corrected between steps.
  const GridPoint& goal;
  Trip trip;
  Patience& patience;
};

struct Move {
  enum class Kind { drive, finish, wait, look, give_up };

  static Move look(double turn) { return {.kind = Kind::look, .turn = turn}; }
  static Move give_up(const char* reason) { return {.kind = Kind::give_up, .reason = reason}; }

  Kind kind;
  /// A `drive` move leads to this point.
  GridPoint to{};
  /// A `look` turns on the spot by this many radians.
  double turn = 0;
  /// This is one of the stop reasons in abi/sensor.h.
  const char* reason = "no_way";
};

/// Rules decide how the roadmap grows and where the robot goes. A step calls `is_busy`, and then
/// `learn` if that was false. It then calls `decide`, unless the robot must first look round.
class Rules {
 public:
  virtual ~Rules() = default;
  /// Does a step's share of any work that must come before the next move.
  virtual bool is_busy() { return false; }
  /// Tells whether the rules choose where to look. Otherwise the robot first looks all round.
  virtual bool directs_gaze() const { return false; }
  virtual void learn(const Sighting& /*sighting*/, bool /*has_anything_moved*/) {}
  /// Chooses the next move. If it gives up, it explains why to the context.
  virtual Move decide(const View& view, Context context) = 0;
  /// Tidies the roadmap when the trip is over.
  virtual void end() {}
};

/// Two points within this many sites of each other differ only by rounding.
inline constexpr double same_spot = 1e-5;
/// A real robot has arrived if it stops within this many sites of its waypoint.
inline constexpr double arrival_tolerance = 4;

/// Returns the nearest node that is at most `sites` sites from a point.
std::optional<Node> node_at(const Survey& survey, GridPoint point, double sites);

/// Shows the roadmap to a searcher. An unvisited node is unexplored, and has no successors.
class SearchGraph final : public Graph {
 public:
  /// Only `first_moves` lead out of `current`.
  SearchGraph(const Roadmap& roadmap, Node current, std::vector<Link> first_moves,
              std::function<double(const Place&)> estimate);

  std::uint64_t node_count() const override { return roadmap_->number_limit(); }
  std::span<const Edge> successors(Node node) override;
  double estimate(Node node) override { return estimate_((*roadmap_)[node]); }

  /// Returns the searcher's choice. Throws Error if that is not one of the first moves.
  std::optional<Node> next_move(RealtimeSearcher& searcher, Node goal, Context context);

 private:
  const Roadmap* roadmap_;
  Node current_;
  std::vector<Link> first_moves_;
  std::function<double(const Place&)> estimate_;
  std::vector<Edge> edges_;
};

}  // namespace vernier::sensor_roadmap
