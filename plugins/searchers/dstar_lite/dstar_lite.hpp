// DStarLite runs D* Lite (Koenig and Likhachev, 2002) on a grid. lib/search/incremental/search.hpp
// holds the search and lists its departures from the paper.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "octile_field.hpp"

namespace vernier::dstar_lite {

/// Searches from the goal, so that the search can be kept while the start moves and cells change.
class DStarLite {
 public:
  explicit DStarLite(std::shared_ptr<const Grid> grid);

  /// Returns the ends and turns of a cheapest path. It repairs the last search to the same goal.
  std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context);

 private:
  std::vector<Cell> descend(Cell start, Cell goal) const;

  std::shared_ptr<const Grid> grid_;
  OctileField field_;
  incremental::Search<OctileField> search_;
  std::uint64_t revision_;
  Cell goal_{};
};

}  // namespace vernier::dstar_lite
