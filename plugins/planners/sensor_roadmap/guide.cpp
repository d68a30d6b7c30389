#include "guide.hpp"

#include <algorithm>
#include <limits>

#include "tile.hpp"

namespace vernier::sensor_roadmap {
namespace {

constexpr double unreached = std::numeric_limits<double>::infinity();
/// The search goes on past the robot to ways that are this much longer, in sites.
constexpr double spare_in_sites = 8;
/// A route is checked for new walls along this many pieces. Farther pieces are out of sight.
constexpr int pieces_checked = 96;

Site beside(Site corner, int dx, int dy) {
  return {corner.x + dx * tile::size, corner.y + dy * tile::size};
}

std::size_t place_in_chunk(Site corner) {
  return static_cast<std::size_t>(corner.y >> 3 & 7) * 8 +
         static_cast<std::size_t>(corner.x >> 3 & 7);
}

/// Returns the sites that `sites` lead to in the tile at (dx, dy), without cutting a corner.
template <class Open>
Word cross(Word sites, int dx, int dy, Open open_at) {
  if (dx == 0 || dy == 0) return tile::spill(sites, dx, dy);
  return tile::spill(tile::spill(sites, dx, 0) & open_at(dx, 0), 0, dy) &
         tile::spill(tile::spill(sites, 0, dy) & open_at(0, dy), dx, 0);
}

}  // namespace

void Guide::restart(const Frame& frame, const Walls& walls, GridPoint goal, GridPoint robot) {
  frame_ = frame;
  diagonal_ = frame.length({0, 0}, {1, 1});
  walls_ = &walls;
  goal_ = goal;
  aim_ = robot;
  const Box ends = joined(box_around(site_of(goal), 1), box_around(site_of(robot), 1));
  bounds_ = frame.clip(grown(joined(walls.closed().bounds(), ends), word_bits));
  horizon_ = 0;
  tiles_.clear();
  pieces_.clear();
  open_.clear();
  for (const GridPoint point : just_inside(goal)) {
    tile_at(tile::corner_of(site_of(point)));
    if (const Index piece = piece_at(site_of(point)); piece != none) {
      pieces_[piece].middle = goal;
      reach(piece, none, 0);
    }
  }
}

Guide::Progress Guide::advance(GridPoint robot, int& budget) {
  tile_at(tile::corner_of(site_of(robot)));
  const Index own = piece_at(site_of(robot));
  if (own == none) return Progress::cut_off;

  const double spare = spare_in_sites * frame_.cell_width();
  while (!open_.empty()) {
    const Entry best = open_.front();
    const Piece& piece = pieces_[own];
    if (piece.is_settled && best.f > piece.to_goal + octile(piece.middle, aim_) + spare) break;
    if (budget <= 0) return Progress::searching;
    std::pop_heap(open_.begin(), open_.end());
    open_.pop_back();
    if (pieces_[best.piece].is_settled) continue;
    horizon_ = best.f;
    expand(best.piece);
    --budget;
  }
  return pieces_[own].is_settled ? Progress::ready : Progress::cut_off;
}

double Guide::estimate(GridPoint point) const {
  const Index own = piece_at(site_of(point));
  if (own == none || pieces_[own].to_goal == unreached)
    return horizon_ + frame_.length(point, aim_);
  const Piece& next = pieces_[pieces_[own].next == none ? own : pieces_[own].next];
  return frame_.length(point, next.middle) + next.to_goal;
}

GridPoint Guide::point_ahead(GridPoint robot, double distance) const {
  Index at = piece_at(site_of(robot));
  if (at == none || pieces_[at].next == none) return goal_;
  GridPoint ahead = pieces_[at = pieces_[at].next].middle;
  for (int count = 0; at != none && count < pieces_checked; at = pieces_[at].next, ++count) {
    const GridPoint point = pieces_[at].middle;
    if (frame_.length(robot, point) > distance) break;
    if (walls_->is_open(robot, point)) ahead = point;
  }
  return ahead;
}

bool Guide::is_outdated_at(GridPoint point) const {
  Index at = piece_at(site_of(point));
  if (at == none) return false;
  Word reached = tile::only(site_of(point));
  for (int count = 0; count < pieces_checked; ++count) {
    const Piece& piece = pieces_[at];
    reached = tile::flood(reached, open_sites(piece.corner));
    if (reached == 0) return true;
    if (piece.next == none) {
      return piece.to_goal == 0 && std::ranges::none_of(just_inside(goal_), [&](GridPoint goal) {
               const Site site = site_of(goal);
               return tile::corner_of(site) == piece.corner && (reached & tile::only(site)) != 0;
             });
    }
    at = piece.next;
    const Piece& next = pieces_[at];
    reached = next.sites &
              cross(reached, (next.corner.x - piece.corner.x) / tile::size,
                    (next.corner.y - piece.corner.y) / tile::size,
                    [&](int dx, int dy) { return open_sites(beside(piece.corner, dx, dy)); });
  }
  return false;
}

Word Guide::open_sites(Site corner) const {
  return tile::within(corner, bounds_) & ~walls_->closed().tile(corner);
}

Guide::Tile Guide::tile_at(Site corner) {
  Tile& found = tiles_[chunk_key(corner)][place_in_chunk(corner)];
  if (found.first != none) return found;
  found.open = open_sites(corner);
  found.first = static_cast<Index>(pieces_.size());
  for (Word left = found.open; left != 0;) {
    const Word sites = tile::flood(left & -left, left);
    pieces_.push_back({corner, sites, tile::middle(corner, sites), unreached});
    left &= ~sites;
  }
  found.end = static_cast<Index>(pieces_.size());
  return found;
}

Guide::Index Guide::piece_at(Site site) const {
  const auto chunk = tiles_.find(chunk_key(site));
  if (chunk == tiles_.end()) return none;
  const Tile& found = chunk->second[place_in_chunk(site)];
  for (Index piece = found.first; piece != found.end; ++piece) {
    if ((pieces_[piece].sites & tile::only(site)) != 0) return piece;
  }
  return none;
}

double Guide::octile(GridPoint from, GridPoint to) const {
  const double across = std::abs(to.x - from.x);
  const double up = std::abs(to.y - from.y);
  const double both = std::min(across, up);
  return both * diagonal_ + (across - both) * frame_.cell_width() +
         (up - both) * frame_.cell_height();
}

void Guide::reach(Index piece, Index next, double to_goal) {
  Piece& reached = pieces_[piece];
  if (to_goal >= reached.to_goal * (1 - 1e-9)) return;
  reached.to_goal = to_goal;
  reached.next = next;
  open_.push_back({to_goal + octile(reached.middle, aim_), piece});
  std::push_heap(open_.begin(), open_.end());
}

void Guide::expand(Index piece) {
  pieces_[piece].is_settled = true;
  const Piece from = pieces_[piece];
  const auto open_at = [&](int dx, int dy) { return tile_at(beside(from.corner, dx, dy)).open; };
  for (int dy = -1; dy <= 1; ++dy) {
    for (int dx = -1; dx <= 1; ++dx) {
      if ((dx == 0 && dy == 0) || tile::spill(from.sites, dx, dy) == 0) continue;
      const Tile next = tile_at(beside(from.corner, dx, dy));
      for (Index to = next.first; to != next.end; ++to) {
        if (pieces_[to].is_settled) continue;
        if ((cross(from.sites, dx, dy, open_at) & pieces_[to].sites) == 0) continue;
        reach(to, piece, from.to_goal + octile(from.middle, pieces_[to].middle));
      }
    }
  }
}

}  // namespace vernier::sensor_roadmap
