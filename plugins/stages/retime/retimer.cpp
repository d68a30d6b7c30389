#include "stages/retime/retimer.hpp"

#include "lib/paths/blend.hpp"
#include "stages/retime/jerk.hpp"
#include "stages/retime/load_fitting.hpp"
#include "stages/retime/load_limits.hpp"
#include "stages/retime/sampling.hpp"
#include "stages/retime/spline.hpp"
#include "stages/retime/time_shortcutter.hpp"
#include "stages/retime/timing.hpp"

namespace vernier::retime {
namespace {

/// From one time of a trajectory to another.
using Stretch = std::pair<double, double>;

/// The window of the moving average that a trajectory is made for, and the limits that go with it.
struct Smoothing {
  double window;
  Limits limits;
};

class Retimer {
 public:
  Retimer(const Path& path, paths::Waypoints corners, const paths::Motions& motions,
          const Limits& limits, const RetimeOptions& options, Context context)
      : path_(path),
        corners_(std::move(corners)),
        motions_(motions),
        limits_(limits),
        spacing_(options.time_step, options.period, path, limits),
        blends_(options.blends),
        context_(context),
        cost_(motions.cost(path.states())) {}

  Path run() {
    // A wide window allows more acceleration, but rounds the path more, for which there may be no
    // room. So narrower ones are tried for as long as they might be faster.
    constexpr int most_windows = 12;
    double window = best_window(corners_, limits_);
    const bool is_shape_free = blends_ && !motions_.is_on_line() && !limits_.tool.is_limited();
    // A trajectory of this stage's own is shortened further, and not made anew.
    if (const auto given = is_shape_free && window == 0 && !spacing_.is_even
                               ? phases_of(path_, limits_)
                               : std::nullopt)
      offer(*given, {0, limits_});
    const bool is_given = best_.has_value();
    for (int i = 0; i < most_windows && !is_given; ++i, window *= 0.6) {
      const bool narrower_may_gain = time_path({window, limits_for(limits_, window)});
      if (!narrower_may_gain || window == 0) break;
    }
    if (is_shape_free && corners_.size() > 2 && !context_.stopped()) shorten_in_time();
    Path states = states_of(best_->trajectory, best_->window).states;
    return load_share(states) >= 1 ? states : fit_loads();
  }

 private:
  struct Candidate {
    Trajectory trajectory;
    Smoothing smoothing;
    /// The one that it is averaged over, which may be narrower.
    double window;
  };

  /// States, and the share of the trajectory's own speed at which they are played.
  struct Samples {
    Path states;
    double speed;
  };

  /// Returns the share of its speed at which a trajectory keeps to the limits on loads.
  double load_share(const Path& states) const {
    return limits_.loads != nullptr ? most_when_sampled * limits_.loads->worst_strain(states).speed
                                    : kinematics::unlimited;
  }

  /// Slowing changes how the corners are rounded, so the outcome needs a new proof. The last resort
  /// stops at each corner of the path.
  Path fit_loads() {
    const Smoothing smoothing = best_->smoothing;
    const auto fit = [&](const Trajectory& trajectory) {
      return fit_to_loads(trajectory, *limits_.loads, smoothing.limits);
    };
    heeds_loads_ = true;
    std::optional<Path> quickest;
    const auto keep = [&](const Trajectory& trajectory, double window) {
      Path states = states_of(trajectory, window).states;
      if (load_share(states) > 0 && (!quickest || states.times.back() < quickest->times.back()))
        quickest = std::move(states);
    };
    if (const std::optional<Trajectory> fitted = fit(best_->trajectory)) {
      const double window = narrow_window(*fitted, limits_.jerk, smoothing.window);
      if (faults_of(*fitted, window).empty()) keep(*fitted, window);
      if (!quickest && faults_of(best_->trajectory, best_->window).empty())
        keep(best_->trajectory, best_->window);
      if (quickest && quickest->times.back() < 1.1 * (fitted->duration() + window))
        return *quickest;
    }
    Timing stopping(corners_, motions_, smoothing.limits, blur_of(smoothing.window));
    if (const std::optional<Trajectory> fitted = fit(stopping.trajectory()))
      keep(*fitted, smoothing.window);
    if (quickest) return *quickest;
    require_holdable(path_, *limits_.loads, motions_.space(), /*only_ends=*/false);
    throw Error(Status::no_path, "the robot can barely hold its load on the way that was found");
  }

  Samples states_of(const Trajectory& trajectory, double window) const {
    double own_duration = 0;
    Path states = sample_slowly_enough(
        spacing_,
        [&](const Spacing& spacing) {
          Path made = sample(trajectory, window, spacing, motions_.space(), context_);
          own_duration = made.times.back();
          return made;
        },
        [&](const Path& made) {
          // No speed will do for a pose that cannot be held, and the caller refuses that.
          const double for_loads = heeds_loads_ ? load_share(made) : 0;
          return std::min(limits_.tool.allowed_share(made),
                          for_loads > 0 ? for_loads : kinematics::unlimited);
        });
    const double speed = own_duration / states.times.back();
    return {std::move(states), speed};
  }

  /// How long a stretch of the trajectory may shape one instant of its states, in seconds.
  double blur_of(double window) const { return window + spline_degree(window) * spacing_.tick; }

  bool is_faster(const Trajectory& trajectory, double window) const {
    return !best_ || trajectory.duration() + window < best_->trajectory.duration() + best_->window;
  }

  /// Where a trajectory is not free, or all of it if it is too expensive.
  std::vector<Stretch> faults_of(const Trajectory& trajectory, double window) const {
    const auto [states, speed] = states_of(trajectory, window);
    std::vector<Stretch> faults;
    for (const std::size_t step : motions_.unproved_steps(states, context_)) {
      faults.emplace_back(speed * states.times[step] - blur_of(window),
                          speed * states.times[step + 1]);
    }
    if (context_.stopped()) faults.emplace_back(0, trajectory.duration());
    // Among weighted cells, almost any rounding of a path that is nearly the cheapest costs a
    // little.
    const double tolerance = window > 0 || spacing_.is_even ? 5e-3 : 1e-10;
    if (faults.empty() && motions_.cost(states.states()) > cost_ * (1 + tolerance))
      faults.emplace_back(0, trajectory.duration());
    return faults;
  }

  /// Keeps a trajectory, with as narrow a window as passes, if it is the fastest yet. Returns its
  /// faults.
  std::vector<Stretch> offer(const Trajectory& trajectory, const Smoothing& smoothing) {
    double window = narrow_window(trajectory, limits_.jerk, smoothing.window);
    std::vector<Stretch> faults = faults_of(trajectory, window);
    if (!faults.empty() && window < smoothing.window)
      faults = faults_of(trajectory, window = smoothing.window);
    if (faults.empty() && is_faster(trajectory, window)) best_ = {trajectory, smoothing, window};
    return faults;
  }

  /// Offers the path with stops, and with blends. Returns whether a narrower window might be
  /// faster.
  bool time_path(const Smoothing& smoothing) {
    Timing timing(corners_, motions_, smoothing.limits, blur_of(smoothing.window));
    // With a stop at each corner it has the shape of the path, which is proved already.
    const Trajectory stopping = timing.trajectory();
    const double window = narrow_window(stopping, limits_.jerk, smoothing.window);
    const bool has_gained = is_faster(stopping, window);
    if (has_gained) best_ = {stopping, smoothing, window};
    if (corners_.size() == 2 || context_.stopped()) return false;
    if (!blends_) return has_gained;

    // A narrower window shortens each stop, and spoils fewer blends.
    const bool has_stops = timing.blend_corners(context_) + 2 < corners_.size();
    const Trajectory blended = timing.trajectory();
    const bool narrower_may_gain = offer_blends(timing, blended, smoothing, has_stops);
    if (spacing_.is_even && narrower_may_gain) offer_slowed(blended, smoothing);
    return narrower_may_gain;
  }

  /// Slows or stops at each blend that fails, until the trajectory passes. `trajectory` is the
  /// timing's as it stands. Returns whether a narrower window might be faster.
  bool offer_blends(Timing& timing, Trajectory trajectory, const Smoothing& smoothing,
                    bool has_stops) {
    constexpr int most_rounds = 8;
    for (int round = 0; round < most_rounds && !context_.stopped(); ++round) {
      const bool was_slowed = round > 0;
      if (was_slowed) trajectory = timing.trajectory();
      if (!is_faster(trajectory, smoothing.window / 2)) return was_slowed;
      const std::vector<Stretch> faults = offer(trajectory, smoothing);
      if (faults.empty()) return was_slowed || has_stops;
      for (const auto& [from, to] : faults) {
        if (!timing.slow_or_stop(from, to)) return true;
      }
    }
    return true;
  }

  /// At a low rate, one step spans many of a line's corners and cuts them all. Going a little
  /// slower everywhere mends that far sooner than stopping at each does.
  void offer_slowed(Trajectory trajectory, const Smoothing& smoothing) {
    constexpr double share = 0.8;
    do {
      trajectory = trajectory.slowed(share);
    } while (is_faster(trajectory, smoothing.window / 2) && !context_.stopped() &&
             !offer(trajectory, smoothing).empty());
  }

  void shorten_in_time() {
    constexpr int most_rounds = 4;
    const Candidate first = *best_;
    // The shortcutter only estimates costs, so it is not given quite all that is left.
    const double used = motions_.cost(states_of(first.trajectory, first.window).states.states());
    TimeShortcutter shortcutter(first.trajectory, motions_, motions_.screening_for(path_, context_),
                                first.smoothing.limits, first.smoothing.window,
                                std::max(0.0, 0.9995 * cost_ - used), context_);
    std::size_t tries = std::min<std::size_t>(
        700 + 20 * std::min(corners_.size(), first.trajectory.phases().size()), 5000);
    for (int round = 0; round < most_rounds; ++round, tries /= 3) {
      for (std::size_t i = 0; i < tries && (i % 16 != 0 || !context_.stopped()); ++i)
        shortcutter.try_shortcut();
      if (!shortcutter.has_changes()) return;
      const std::vector<Stretch> faults = offer(shortcutter.trajectory(), first.smoothing);
      if (faults.empty()) return;
      shortcutter.undo_between(faults[0].first, faults[0].second);
    }
  }

  const Path& path_;
  paths::Waypoints corners_;
  const paths::Motions& motions_;
  const Limits& limits_;
  Spacing spacing_;
  bool blends_;
  Context context_;
  /// Of the path.
  double cost_;
  std::optional<Candidate> best_;
  /// The curve is found first, as if loads had no limits.
  bool heeds_loads_ = false;
};

}  // namespace

Path make_trajectory(const Path& path, const paths::Motions& motions, const Limits& limits,
                     const RetimeOptions& options, Context context) {
  paths::Waypoints corners = paths::corners_of(path, motions.space());
  if (options.blends && is_paced(motions, limits)) corners = cut_for_steady_tool(corners, limits);
  if (corners.size() > 1)
    return Retimer(path, std::move(corners), motions, limits, options, context).run();
  return standing_still(path, options.period);
}

}  // namespace vernier::retime
