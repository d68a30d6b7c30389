#include <fmt/format.h>

#include <vernier/plugin.hpp>

#include "lib/kinematics/robot_arm.hpp"
#include "planners/lazy_grid/paper_search.hpp"
#include "planners/lazy_grid/ray_search.hpp"

namespace vernier::lazy_grid {
namespace {

class LazyGrid final : public Planner, public GoalSetPlanner {
 public:
  static void describe(Description& about) {
    about.name = "lazy_grid";
    about.summary = "Lazy search on an implicit multi-resolution grid, for any robot and checker";
    about.follows_scene = true;
    about.choice("mode", "default|paper",
                 "\"paper\" is Bohlin's A* on ever finer subgrids; the default grows a tree from "
                 "each end");
    about
        .integer("planes",
                 "Planes across each joint's range, which sets the finest step. The default is "
                 "255, or 1023 in the default mode for more than three joints")
        .between(3, 65535);
  }

  explicit LazyGrid(const Setup& setup)
      : space_(setup.space()),
        arm_(setup),
        hands_(*arm_),
        checker_(setup.checker()),
        screen_(setup.screen()),
        constraint_(setup.constraint()),
        search_(setup["mode"].text() == "paper" ? paper_search : ray_search),
        // A search in the plane must be able to exhaust its grid, to say that there is no path.
        planes_(search_ == ray_search && space_.dimension() > 3 ? 1023 : 255) {
    if (setup.has("planes")) planes_ = static_cast<std::size_t>(setup["planes"].integer());
  }

  std::optional<Path> plan(const Query& query, Context context) override {
    Problem problem(space_, *checker_, query, context);
    return solve(problem);
  }

  bool takes_goal_sets() const override { return search_ == ray_search; }

  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override {
    const Path first = goals.draw(0, context);
    Problem problem(space_, *checker_, {start, first.front()}, context);
    problem.goals = &goals;
    return solve(problem);
  }

 private:
  std::optional<Path> solve(Problem& problem) const {
    problem.constraint = constraint_.get();
    problem.screen = screen_.get();
    if (hands_.size() > 0) problem.hands = &hands_;
    std::optional<Path> path = search_(problem, planes_);
    if (!path) {
      problem.context.explain(
          fmt::format("the start and the goal are not joined on a grid of {} planes a "
                      "joint; if there is a narrower passage, more `planes` will find it",
                      planes_));
    }
    return path;
  }

  Space space_;
  kinematics::RobotArm arm_;
  Hands hands_;
  std::shared_ptr<const Checker> checker_;
  std::shared_ptr<const Screen> screen_;
  std::shared_ptr<const PathConstraint> constraint_;
  std::optional<Path> (*search_)(Problem&, std::size_t);
  std::size_t planes_;
};

}  // namespace
}  // namespace vernier::lazy_grid

VERNIER_PLUGIN(vernier::lazy_grid::LazyGrid)
