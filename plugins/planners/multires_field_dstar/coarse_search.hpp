// Finds the best route over the parts of a CoarseLevel, and its close rivals.
//
// It searches from both ends, and interpolates between neighbours as Field D* does, so that it
// favours no heading. The two costs of a part add up to that of the best route through it.
#pragma once

#include <vector>
#include <vernier/context.hpp>

#include "coarse_level.hpp"
#include "lib/search/queues.hpp"

namespace vernier::field {

class CoarseSearch {
 public:
  /// The level must outlive the search.
  explicit CoarseSearch(const CoarseLevel& level);

  /// Returns the blocks that the rivals between two free cells cross, some of them twice. They hold
  /// a chain of parts between those cells, and there are none if no chain exists. A rival costs at
  /// most `share` times the best route, or times `least` if that is more.
  std::vector<Cell> find_rivals(Cell start, Cell goal, double share, double least, Context context);
  /// This is the cost of the last search's best route.
  double best_cost() const { return best_cost_; }

 private:
  struct Label {
    double cost = incremental::unreached;
    /// The part has its cost from this one. If that is a diagonal neighbour, `corner` joins the
    /// two.
    PartId parent = no_part;
    PartId corner = no_part;
    bool is_settled = false;
  };
  using Labels = std::vector<Label>;

  /// Settles parts in the order of their cost from `source`. `judge(part, cost)` says what to do.
  enum class Verdict { expand, skip, stop };
  template <class Judge>
  void spread(PartId source, Labels& labels, Judge judge, Context context);
  void expand(PartId id, Labels& labels);

  const CoarseLevel& level_;
  /// These give a block's width and height.
  std::array<double, 2> lengths_;
  Labels from_start_;
  Labels from_goal_;
  search::BucketQueue<PartId> open_;
  double best_cost_ = 0;
};

}  // namespace vernier::field
