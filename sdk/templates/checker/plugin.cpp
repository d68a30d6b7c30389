// Keeps a point robot out of the map's blocked cells, and out of a circle.
#include <algorithm>
#include <cmath>
#include <vernier/vernier.hpp>

class KeepOut : public vernier::Checker {
 public:
  static void describe(vernier::Description& about) {
    about.name = "@NAME@";
    about.summary = "The map's obstacles and a keep-out circle, for a point robot";
    about.needs_grid = true;
    about.real("keep_out", "The circle's x, y and radius").list(3).defaults_to("[0, 0, 0]");
  }

  explicit KeepOut(const vernier::Setup& setup)
      : map_(setup.grid()), circle_(setup["keep_out"].reals()) {
    if (setup.space().radius > 0) throw vernier::InputError("it checks only a point robot");
  }

  std::size_t first_blocked(vernier::States states, vernier::Context /*context*/) const override {
    std::size_t i = 0;
    while (i < states.count && !blocked_at(states[i], states[i])) ++i;
    return i;
  }

  // Every point of each motion counts, so this is worked out exactly and not sampled.
  std::optional<vernier::Contact> check_path(vernier::States path,
                                             vernier::Context /*context*/) const override {
    for (std::size_t i = 0; i + 1 < path.count; ++i) {
      if (const auto fraction = blocked_at(path[i], path[i + 1]))
        return vernier::Contact{i, *fraction};
    }
    return std::nullopt;
  }

 private:
  std::optional<double> blocked_at(vernier::StateView from, vernier::StateView to) const {
    const vernier::GridView grid = map_->view();
    const auto walk = vernier::segment_cost(grid, grid.frame.to_grid(vernier::to_point(from)),
                                            grid.frame.to_grid(vernier::to_point(to)));
    if (!walk.is_free()) return walk.blocked_at;

    const vernier::Point way{to[0] - from[0], to[1] - from[1]};
    const vernier::Point centre{circle_[0] - from[0], circle_[1] - from[1]};
    const double along = (centre.x * way.x + centre.y * way.y) / (way.x * way.x + way.y * way.y);
    const double nearest = way == vernier::Point{} ? 0 : std::clamp(along, 0.0, 1.0);
    if (std::hypot(centre.x - nearest * way.x, centre.y - nearest * way.y) < circle_[2])
      return nearest;
    return std::nullopt;
  }

  std::shared_ptr<const vernier::Grid> map_;
  std::vector<double> circle_;
};

VERNIER_PLUGIN(KeepOut)
