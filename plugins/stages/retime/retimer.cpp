#include "stages/retime/retimer.hpp"

#include "common/motions/blend.hpp"
#include "stages/retime/jerk.hpp"
#include "stages/retime/sampling.hpp"

namespace vernier::retime {
namespace {

/// From one time of a trajectory to another.
using Stretch = std::pair<double, double>;

class Retimer {
 public:
  Retimer(const Path& path, Waypoints corners, const Motions& motions, Limits limits,
          const RetimeOptions& options, Context context)
      : path_(path),
        corners_(std::move(corners)),
        motions_(motions),
        limits_(std::move(limits)),
        options_(options),
        context_(context),
        window_(fit_window(corners_, limits_)),
        budget_(motions.cost(path.states()) * (1 + 1e-10)) {}

  Path run() && {
    std::optional<Trajectory> timed = options_.blends ? blend() : std::nullopt;
    if (!timed) {
      // With a stop at each corner, it has the shape of the path, which is proved already.
      timed = Timing(corners_, motions_, limits_, blur()).trajectory();
      best_ = sample(*timed, narrow_window(*timed, limits_.jerk, window_));
    }
    const bool is_shape_free =
        options_.blends && !motions_.is_on_line() && !limits_.tool.is_limited();
    if (is_shape_free && corners_.size() > 2) hasten(std::move(*timed));
    return std::move(best_);
  }

 private:
  double blur() const { return window_ + options_.period; }

  Path sample(const Trajectory& trajectory, double window) const {
    return options_.period > 0
               ? sample_evenly(trajectory, window, options_.period)
               : sample_at_knots(trajectory, window, options_.time_step, motions_.space());
  }

  /// Adds the stretches that shape each motion that is not proved free.
  void find_faults(const Path& states, double window, std::vector<Stretch>& faults) const {
    for (std::size_t first = 0; first + 1 < states.size() && !context_.stopped(); ++first) {
      const auto contact = motions_.find_contact(
          {states[first].data(), states.size() - first, states.dimension}, context_);
      if (!contact) return;
      first = std::min(first + contact->segment, states.size() - 2);
      faults.emplace_back(states.times[first] - window, states.times[first + 1]);
    }
    if (context_.stopped()) faults.emplace_back(0, states.times.back());
  }

  /// Makes a trajectory the best if it is free and no more expensive. Otherwise returns where it is
  /// not.
  std::vector<Stretch> offer(const Trajectory& trajectory, double window) {
    std::vector<Stretch> faults;
    Path states = sample(trajectory, window);
    if (options_.period > 0) {
      // The chords between even samples need not follow the curve, and a controller may take
      // either.
      find_faults(sample_at_knots(trajectory, window, options_.time_step, motions_.space()), window,
                  faults);
    }
    find_faults(states, window, faults);
    if (faults.empty() && motions_.cost(states.states()) > budget_)
      faults.emplace_back(0, trajectory.duration());
    if (faults.empty() && (best_.empty() || states.times.back() <= best_.times.back()))
      best_ = std::move(states);
    return faults;
  }

  /// The same, with as narrow a window as passes.
  std::vector<Stretch> offer(const Trajectory& trajectory) {
    const double narrow = narrow_window(trajectory, limits_.jerk, window_);
    if (narrow < window_ && offer(trajectory, narrow).empty()) return {};
    return offer(trajectory, window_);
  }

  std::optional<Trajectory> blend() {
    constexpr int most_rounds = 8;
    Timing timing(corners_, motions_, limits_, blur());
    timing.blend_corners(context_);
    for (int round = 0; round < most_rounds && !context_.stopped(); ++round) {
      Trajectory trajectory = timing.trajectory();
      const std::vector<Stretch> faults = offer(trajectory);
      if (faults.empty()) return trajectory;
      for (const auto& [from, to] : faults) {
        if (!timing.take_more_care(from, to)) return std::nullopt;
      }
    }
    return std::nullopt;
  }

  void hasten(Trajectory trajectory) {
    constexpr int most_rounds = 4;
    // The hastener only estimates costs, so it is not given quite all that is left.
    const double spare_cost = std::max(0.0, 0.9995 * budget_ - motions_.cost(best_.states()));
    std::size_t tries = std::min<std::size_t>(700 + 20 * corners_.size(), 5000);
    Hastener hastener(std::move(trajectory), motions_, motions_.screening_for(path_, context_),
                      limits_, window_, spare_cost, context_);
    for (int round = 0; round < most_rounds; ++round, tries /= 3) {
      for (std::size_t i = 0; i < tries && (i % 16 != 0 || !context_.stopped()); ++i)
        hastener.try_shortcut();
      if (!hastener.has_changes()) return;
      const std::vector<Stretch> faults = offer(hastener.trajectory());
      if (faults.empty()) return;
      hastener.undo_between(faults[0].first, faults[0].second);
    }
  }

  const Path& path_;
  Waypoints corners_;
  const Motions& motions_;
  Limits limits_;
  RetimeOptions options_;
  Context context_;
  double window_;
  /// The most that the result may cost.
  double budget_;
  Path best_;
};

}  // namespace

Path make_trajectory(const Path& path, const Motions& motions, Limits limits,
                     const RetimeOptions& options, Context context) {
  Waypoints corners = corners_of(path, motions.space());
  if (corners.size() > 1)
    return Retimer(path, std::move(corners), motions, std::move(limits), options, context).run();
  const State rest(path.dimension);
  return {path.dimension, corners[0], {0}, rest, rest};
}

}  // namespace vernier::retime
