// A JumpGraph holds the jump points found so far, and the jumps between them.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "searchers/jps/scan.hpp"

namespace vernier::jps {

/// A scan does not depend on the query, so each is made once and kept until the grid changes.
/// Points are numbered as they are found, which keeps a search's working set small and dense.
class JumpGraph {
 public:
  using Id = std::uint32_t;
  /// These ids stand for the current query's ends, which are not kept between queries.
  static constexpr Id start = 0;
  static constexpr Id goal = 1;

  struct Hop {
    Cell cell;
    Id to;
    Arrival arrival;
  };
  /// The hops are valid until the next call of `successors`.
  struct Successors {
    std::span<const Hop> hops;
    bool reach_goal;
  };

  explicit JumpGraph(std::shared_ptr<const Grid> grid);

  /// Catches up with the grid, and sets the ends.
  void begin(Cell from, Cell to);
  std::size_t size() const { return points_.size(); }
  Cell cell(Id id) const { return points_[id].cell; }

  Successors successors(Id id, Arrival arrival) {
    if (id == start) return from_start();
    std::uint32_t number = points_[id].scans[static_cast<std::size_t>(arrival)];
    if (number == unknown) number = add_scan(id, arrival);
    const Scan& known = scans_[number];
    return {{hops_.data() + known.first, known.count}, reaches_goal(id, known.seen)};
  }

 private:
  static constexpr std::uint32_t unknown = UINT32_MAX;

  struct Point {
    Cell cell;
    std::array<std::uint32_t, 4> scans{unknown, unknown, unknown, unknown};
  };
  struct Scan {
    Box seen;
    std::uint32_t first;
    std::uint32_t count;
  };

  bool reaches_goal(Id id, Box seen) const {
    const Cell end = cell(goal);
    const bool may_have_seen = ((end.x - seen.x0) | (seen.x1 - 1 - end.x) | (end.y - seen.y0) |
                                (seen.y1 - 1 - end.y)) >= 0;
    return may_have_seen && can_go_diagonal_first(bits_, cell(id), end);
  }
  Successors from_start();
  std::uint32_t add_scan(Id id, Arrival arrival);
  Box scan_into(std::vector<Hop>& hops, Id id, Arrival arrival);
  void forget();
  Id id_of(Cell cell);
  std::size_t slot_of(Cell cell) const;

  std::shared_ptr<const Grid> grid_;
  BitGrid bits_;
  std::vector<Point> points_;
  std::vector<Scan> scans_;
  std::vector<Hop> hops_;
  std::vector<Hop> start_hops_;
  std::vector<Sighting> sightings_;
  /// This hash table maps cells to ids, with linear probing. Its size is a power of two.
  std::vector<Id> slots_;
};

}  // namespace vernier::jps
