#include <cmath>
#include <optional>
#include <vernier/plugin.hpp>

#include "lib/paths/motions.hpp"
#include "lib/steering/curve.hpp"

namespace vernier::resample {

class Resample final : public Stage {
 public:
  static void describe(Description& about) {
    about.name = "resample";
    about.summary = "Cuts the path into short motions, and keeps its corners and so its shape";
    about.follows_scene = true;
    about.takes_vehicles = true;
    about.real("spacing", "The longest motion; by default a hundredth of the path")
        .above(0)
        .unit("length");
  }

  explicit Resample(const Setup& setup) : motions_(setup) {
    if (setup.has("spacing")) spacing_ = setup["spacing"].real();
  }

  Path improve(const Path& path, Context context) override {
    constexpr double most_states = 1e7;
    const double length = motions_.space().length(path);
    const double spacing = spacing_.value_or(length / 100);
    if (length > most_states * spacing) {
      throw InputError("resample: this spacing would make more than ten million states");
    }
    const paths::Waypoints points = paths::waypoints_of(path);
    const auto between = motions_.steered() != nullptr ? steering::along_arc : interpolate;
    Path result;
    result.add(points.front());
    for (std::size_t i = 1; i < points.size(); ++i) {
      const int count =
          static_cast<int>(std::ceil(motions_.length(points[i - 1], points[i]) / spacing - 1e-9));
      Path pieces;
      for (int k = 0; k < count; ++k)
        pieces.add(between(points[i - 1], points[i], 1.0 * k / count));
      pieces.add(points[i]);
      // A motion that only just has a proof may have none in pieces, and then stays whole.
      const bool is_cut = count > 1 && !refuted(pieces, context);
      for (std::size_t k = 1; is_cut && k + 1 < pieces.size(); ++k) result.add(pieces[k]);
      result.add(points[i]);
    }
    return result;
  }

 private:
  /// Out of time, the pieces are left to the final check, since the spacing was asked for.
  bool refuted(const Path& pieces, Context context) const {
    return !context.stopped() && !motions_.is_free(pieces, context) && !context.stopped();
  }

  paths::Motions motions_;
  std::optional<double> spacing_;
};

}  // namespace vernier::resample

VERNIER_PLUGIN(vernier::resample::Resample)
