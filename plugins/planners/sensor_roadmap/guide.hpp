// A Guide gives the default mode's estimate h: the distance to the goal round the walls seen.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "walls.hpp"

namespace vernier::sensor_roadmap {

/// The paper's estimate is the straight line, which draws the robot into every nook of a room that
/// lies towards the goal. This one comes from a coarse A* search, from the goal to the robot, that
/// takes all unseen space as open. Its nodes are the connected pieces of tiles of 8 by 8 sites, so
/// its distances are rough but it is exact about what is connected. The search runs in instalments.
class Guide {
 public:
  enum class Progress { searching, ready, cut_off };

  /// The guide reads each tile's walls only once, when its search first reaches the tile.
  void restart(const Frame& frame, const Walls& walls, GridPoint goal, GridPoint robot);
  /// Searches on until there are estimates around the robot, taking one from the budget for each
  /// piece that it expands.
  Progress advance(GridPoint robot, int& budget);

  /// Where the search has not been, the estimate is higher than anywhere that it has.
  double estimate(GridPoint point) const;
  /// Returns the farthest point on the route from the robot, within a distance, that no known wall
  /// hides. It is the route's next point if they all are hidden.
  GridPoint point_ahead(GridPoint robot, double distance) const;
  GridPoint goal() const { return goal_; }
  /// Tells whether walls seen since the restart block the route behind a point's estimate.
  bool is_outdated_at(GridPoint point) const;

 private:
  using Index = std::uint32_t;
  static constexpr Index none = ~Index{0};

  struct Piece {
    Site corner;
    Word sites;
    GridPoint middle;
    double to_goal;
    Index next = none;
    bool is_settled = false;
  };
  struct Tile {
    Word open = 0;
    Index first = none;
    Index end = none;
  };
  struct Entry {
    double f;
    Index piece;
    bool operator<(const Entry& other) const { return f > other.f; }
  };

  Word open_sites(Site corner) const;
  Tile tile_at(Site corner);
  Index piece_at(Site site) const;
  double octile(GridPoint from, GridPoint to) const;
  void reach(Index piece, Index next, double to_goal);
  void expand(Index piece);

  Frame frame_;
  double diagonal_ = 0;
  const Walls* walls_ = nullptr;
  GridPoint goal_;
  GridPoint aim_;
  /// No shortest way leaves this box, as there are no walls outside it.
  Box bounds_{};
  /// This is the f of the last piece expanded.
  double horizon_ = 0;
  std::unordered_map<ChunkKey, std::array<Tile, 64>> tiles_;
  std::vector<Piece> pieces_;
  std::vector<Entry> open_;
};

}  // namespace vernier::sensor_roadmap
