// CorridorField has the nodes of Field D* only in a corridor, which coarse searches choose.
//
// 1. A search over blocks of cells finds the routes that are nearly the best.
// 2. Quick sweeps over the cells of those blocks pick the best of these rivals. Blocks may hide a
//    cost, such as that of a thin river. So if that route costs more than they promised, the routes
//    that they rate below its cost become rivals too, and the sweeps are made again.
// 3. The corridor is a narrow band along the route that has won.
//
// After a change to the map, the search in the corridor is repaired. The corridor is chosen again,
// and added to the old one, only when the changes add up to enough to matter.
#pragma once

#include "coarse_search.hpp"
#include "lib/search/field/uniform_field.hpp"
#include "swept_field.hpp"
#include "tiled_lattice.hpp"

namespace vernier::field {

/// See lib/search/field/field_dstar.hpp for the members' contracts.
class CorridorField : public UniformField<TiledLattice> {
 public:
  using Search = incremental::Search<CorridorField>;

  explicit CorridorField(const std::shared_ptr<const Grid>& grid);

  void catch_up(Search& search, GridPoint start, GridPoint goal, Context context);
  bool grows(Search& search, Context context);
  void trace(const Labels& labels, Context context) const;

 private:
  /// Widens the corridor where a small change touches it, so that a repair can go round.
  void make_room_around(Box changed);
  /// Tells the search of the nodes from the number `first` on.
  void admit_nodes(Search& search, std::size_t first) const;
  void choose(Search& search, Context context);
  std::vector<Box> find_corridor(Context context);
  /// Follows the swept costs from the start to the goal. The route is empty if that fails.
  Route descend(const SweptField& swept, Context context) const;
  double cost_from_start(const Labels& labels) const;
  /// A start beside the route may have a better route of its own, by up to twice this.
  double cost_to_route() const;

  std::shared_ptr<const Grid> grid_;
  /// The blocks have followed the map this far. The base class does the same for the nodes.
  std::uint64_t revision_;
  std::unique_ptr<CoarseLevel> level_;
  CoarseSearch coarse_;
  GridPoint start_;
  std::optional<GridPoint> goal_;

  /// The corridor was last chosen for this route and cost. The cost is 0 if the corridor is out of
  /// date.
  Route route_;
  double chosen_for_ = 0;
  /// By about this much, the changes since then may have made another route the better one.
  double change_ = 0;
  /// This is the route's cost before this query's changes, or 0 once the corridor has been chosen.
  double cost_before_ = 0;
};

}  // namespace vernier::field
