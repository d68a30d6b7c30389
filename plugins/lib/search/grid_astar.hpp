// A* (Hart, Nilsson and Raphael, 1968) on a grid, with the octile heuristic.
//
// Where all cells cost the same, it generates only the successors of diagonal-first paths, as jump
// point search does. It still expands cell by cell. It reads the grid's own costs and keeps nothing
// about them, so a change to the map costs it nothing.
#pragma once

#include <vernier/searcher.hpp>

#include "lib/search/queues.hpp"
#include "lib/search/records.hpp"

namespace vernier::search {

class GridAStar : public GridSearcher {
 public:
  /// A path costs at most `weight` times the least. Closed cells are never reopened.
  explicit GridAStar(double weight = 1) : weight_(weight) {}

  void attach(std::shared_ptr<const Grid> grid, Context context) override;
  std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context) override;

 private:
  template <bool Uniform, class Queue>
  bool reach(Queue& open, Cell start, Cell goal, Context context);
  std::vector<Cell> turns_between(Cell start, Cell goal) const;

  double weight_;
  std::shared_ptr<const Grid> grid_;
  /// A record's parent is the move that led to the cell.
  Records records_;
  BucketQueue<Cell> buckets_;
  Heap<Cell> heap_;
};

}  // namespace vernier::search
