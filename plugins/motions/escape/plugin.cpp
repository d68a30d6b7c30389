#include <vernier/motion.hpp>
#include <vernier/plugin.hpp>
#include <vernier/segment.hpp>

#include "lib/search/grid_route/reach.hpp"
#include "motions/escape/escape.hpp"

namespace vernier::escape {

class EscapeMotion final : public MotionGenerator {
 public:
  static void describe(Description& about) {
    about.name = "escape";
    about.summary = "For robot.escape: leads a round robot straight out of the inflation";
    about.needs_grid = true;
  }

  explicit EscapeMotion(const Setup& setup)
      : map_(setup.map().find<Grid>()),
        causes_(setup.map().find<BlockCauses>()),
        inflated_(setup.grid()),
        reach_(inflated_),
        radius_(setup.space().radius) {}

  /// The path ends at a free cell. The request's goal only says which way the robot will go on.
  std::optional<MotionResult> generate(const MotionRequest& request, Context context) override {
    if (request.start.size() != 2 || is_free(request.start)) {
      context.explain("there is no inflation to escape from");
      return std::nullopt;
    }
    const Escape escape(map_->view(), causes_.get(), inflated_->view(), to_point(request.start),
                        radius_);
    // The nearest free cell may be in a pocket that leads nowhere.
    const State& goal = request.goals.front().state;
    std::optional<Point> end;
    if (is_free(goal))
      end = escape.find_end(
          [&](Point point) { return reach_.regions().connects(point, to_point(goal)); });
    if (!end) end = escape.find_end();
    if (!end) return std::nullopt;
    return MotionResult{{2, {request.start[0], request.start[1], end->x, end->y}}};
  }

 private:
  bool is_free(StateView state) const {
    return free_cell_at(inflated_->view(), inflated_->frame().to_grid(to_point(state))).has_value();
  }

  std::shared_ptr<const Grid> map_;
  std::shared_ptr<const BlockCauses> causes_;
  std::shared_ptr<const Grid> inflated_;
  grid_route::Reach reach_;
  double radius_;
};

}  // namespace vernier::escape

VERNIER_PLUGIN(vernier::escape::EscapeMotion)
