// The connected regions of a grid, which answer a hopeless query without a search.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>

#include "cells/regions.hpp"
#include "lib/search/grid_route/route.hpp"

namespace vernier::grid_route {

/// A change to the grid puts the labels out of use. They are made again only after failed searches
/// have taken as long as labelling does, so a changing map never pays much for them.
class ReachGuard {
 public:
  explicit ReachGuard(std::shared_ptr<const Grid> grid, Context context);

  /// Returns `search()`, or nothing at once when the ends are known to lie apart. It explains both
  /// kinds of failure.
  template <class Search>
  auto unless_apart(Ends ends, Context context, Search search) -> decltype(search()) {
    if (!known_apart(ends)) {
      const Clock::time_point began = Clock::now();
      if (auto found = search()) return found;
      count_failure(Clock::now() - began, context);
    }
    context.count("expansions", 0);
    context.explain("obstacles separate the start from the goal");
    return {};
  }

 private:
  using Clock = std::chrono::steady_clock;

  bool known_apart(Ends ends) const;
  void count_failure(Clock::duration time, Context context);
  void label(Context context);

  std::shared_ptr<const Grid> grid_;
  Regions labels_;
  std::optional<std::uint64_t> revision_;
  Clock::duration labelling_time_{};
  Clock::duration wasted_time_{};
};

}  // namespace vernier::grid_route
