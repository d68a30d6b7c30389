#include <vernier/plugin.hpp>

#include "lib/paths/shortener.hpp"
#include "stages/shortcut/steered.hpp"

namespace vernier::shortcut {

class Shortcut final : public Stage {
 public:
  static void describe(Description& about) {
    about.name = "shortcut";
    about.summary = "Replaces stretches of the path with straight motions that cost less";
    about.follows_scene = true;
    about.takes_vehicles = true;
    about
        .integer("attempts", 60,
                 "Random chords to try, after dropping waypoints and cutting corners. For an arm, "
                 "the first few hundred are tested only if they would gain much")
        .at_least(0);
  }

  explicit Shortcut(const Setup& setup) : motions_(setup), attempts_(setup["attempts"].integer()) {}

  Path improve(const Path& path, Context context) override {
    if (motions_.is_on_line()) return path;
    if (motions_.steered() != nullptr) return shorten_by_curves(path, motions_, attempts_, context);
    // Running out of time loses no more than this many chords.
    constexpr std::int64_t chords_per_proof = 100;
    paths::Shortener shortener(motions_, path, context);
    // A round whose proof fails is undone, and so is made again.
    const std::int64_t last_round = attempts_ / chords_per_proof;
    for (std::int64_t round = 0; round <= last_round && !context.stopped();) {
      if (round == 0) shortener.pull_taut();
      const std::int64_t chords =
          round < last_round ? chords_per_proof : attempts_ % chords_per_proof;
      for (std::int64_t i = 0; i < chords; ++i) shortener.try_random_chord();
      if (round == last_round) shortener.drop_waypoints();
      if (shortener.prove()) ++round;
    }
    return shortener.path();
  }

 private:
  paths::Motions motions_;
  std::int64_t attempts_;
};

}  // namespace vernier::shortcut

VERNIER_PLUGIN(vernier::shortcut::Shortcut)
