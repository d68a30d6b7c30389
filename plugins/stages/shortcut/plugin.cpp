#include <vernier/plugin.hpp>

#include "stages/shortcut/shortener.hpp"

namespace vernier::shortcut {

class Shortcut final : public Stage {
 public:
  static void describe(Description& about) {
    about.name = "shortcut";
    about.summary = "Replaces stretches of the path with straight motions that cost less";
    about.follows_scene = true;
    about
        .integer("attempts", 60,
                 "Random chords to try, after dropping waypoints and cutting corners")
        .at_least(0);
  }

  explicit Shortcut(const Setup& setup) : motions_(setup), attempts_(setup["attempts"].integer()) {}

  Path improve(const Path& path, Context context) override {
    if (motions_.is_on_line()) return path;
    const std::optional<Screening> screening = motions_.screening_for(path, context);
    if (screening && !motions_.is_constrained()) {
      Path shorter =
          shorten({motions_, path, screening, Shortener::Proofs::lazy, context}, context);
      if (motions_.is_free(shorter, context)) return shorter;
    }
    return shorten({motions_, path, screening, Shortener::Proofs::eager, context}, context);
  }

 private:
  Path shorten(Shortener shortener, Context context) const {
    shortener.drop_waypoints();
    for (int round = 0; round < 3; ++round) {
      if (round != 1 && shortener.can_straighten_joints()) {
        shortener.straighten_joints();
      } else {
        shortener.cut_corners();
      }
      shortener.drop_waypoints();
    }
    for (std::int64_t i = 0; i < attempts_ && !context.stopped(); ++i) shortener.try_random_chord();
    shortener.drop_waypoints();
    return shortener.path();
  }

  Motions motions_;
  std::int64_t attempts_;
};

}  // namespace vernier::shortcut

VERNIER_PLUGIN(vernier::shortcut::Shortcut)
