#include <vernier/vernier.hpp>

#include "directed_search.hpp"
#include "lib/search/incremental/lattice.hpp"

namespace vernier::directed {
namespace {

int headings_in(Value headings) {
  const std::int64_t count = headings.integer();
  if (count % 16 != 0) headings.refuse("it must be 16, 32, 48 or 64");
  return static_cast<int>(count);
}

class DirectedSearchPlugin final : public Planner {
 public:
  static void describe(Description& about) {
    about.name = "directed_search";
    about.summary =
        "Plans where a move's cost depends on its direction, with switchbacks on slopes";
    about.needs_grid = true;
    about.directed = true;
    about
        .integer("headings", 64,
                 "The directions in which a move may leave a cell: 16, 32, 48 or 64")
        .between(16, 64);
    about
        .real("turn_cost",
              "The search pays this for each radian that the path turns. By default it saves turns "
              "only while the path costs no more than the best one of 16 headings")
        .between(0, 1e12);
  }

  explicit DirectedSearchPlugin(const Setup& setup)
      : grid_(setup.grid()),
        directed_(find_directed_costs(setup.map())),
        search_(headings_in(setup["headings"]),
                setup.has("turn_cost") ? std::optional(setup["turn_cost"].real()) : std::nullopt) {
    if (grid_->frame().cell_count() > UINT32_MAX - 2)
      throw InputError("it takes maps of fewer than 2^32 cells");
  }

  std::optional<Path> plan(const Query& query, Context context) override {
    const MotionCosts costs{grid_->view(), grid_->state().min_cost, directed_.get()};
    const Frame& frame = costs.cells.frame;
    const auto route = search_.plan(costs, frame.to_grid(to_point(query.start)),
                                    frame.to_grid(to_point(query.goal)), context);
    if (!route) {
      incremental::trace_cells("reached", frame, context,
                               [&](Cell cell) { return search_.has_reached(cell); });
      context.explain(!directed_ ? "obstacles separate the start from the goal"
                      : search_.is_goal_cut_off()
                          ? "no way was found up to the goal from the ground just around it, "
                            "within the map's limits by direction, such as those on slope"
                          : "no path was found within the map's limits by direction, such as those "
                            "on slope; a picture from -o shows the ground that was reached");
      return std::nullopt;
    }
    context.count("turning", turning_of(*route, frame));
    Path path;
    path.add(query.start);
    for (std::size_t i = 1; i + 1 < route->size(); ++i) path.add(frame.to_world((*route)[i].at));
    path.add(query.goal);
    return path;
  }

 private:
  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<const DirectedCosts> directed_;
  DirectedSearch search_;
};

}  // namespace
}  // namespace vernier::directed

VERNIER_PLUGIN(vernier::directed::DirectedSearchPlugin)
