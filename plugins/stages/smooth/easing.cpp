#include "stages/smooth/easing.hpp"

#include <ranges>

#include "lib/steering/bending.hpp"
#include "lib/steering/rolling.hpp"

namespace vernier::smooth {

using namespace steering;
using steering::Pose;

namespace {

/// The curvature that a stretch must begin or end with. It is absent at a stop.
using Given = std::optional<double>;

/// Replaces each curvature of a run in one gear by the mean over a window centred on its arc.
void average(std::span<Segment> run, double window) {
  std::vector<double> ends{0};
  std::vector<double> turned{0};
  for (const Segment& arc : run) {
    ends.push_back(ends.back() + std::abs(arc.length));
    turned.push_back(turned.back() + arc.turn);
  }
  // The first and the last arc go on beyond the run.
  const auto turned_at = [&](double place, std::size_t& i) {
    while (i + 1 < run.size() && ends[i + 1] < place) ++i;
    return std::lerp(turned[i], turned[i + 1], (place - ends[i]) / (ends[i + 1] - ends[i]));
  };
  for (std::size_t i = 0, behind = 0, ahead = 0; i < run.size(); ++i) {
    const double middle = (ends[i] + ends[i + 1]) / 2;
    run[i].turn = std::abs(run[i].length) / window *
                  (turned_at(middle + window / 2, ahead) - turned_at(middle - window / 2, behind));
  }
}

/// Goes along some arcs, and lets each one's curvature differ only so much from the last's.
template <class Arcs>
void limit_steering(Arcs&& arcs, Given first, double sharpness) {
  double length = 0;
  for (Segment& arc : arcs) {
    const double most =
        sharpness * (std::exchange(length, std::abs(arc.length)) + std::abs(arc.length)) / 2;
    if (first) arc.turn = arc.length * std::clamp(arc.curvature(), *first - most, *first + most);
    first = arc.curvature();
  }
}

class Easer {
 public:
  Easer(const Path& path, const paths::Motions& motions, double sharpness, Context context)
      : motions_(motions),
        sharpness_(sharpness),
        context_(context),
        rolling_(Rolling::at(path.front(), context)) {
    tightest_ = tightest_curvature(*motions.steered());
    // A short arc keeps each step of the ramp small.
    cell_ = std::max(std::min(tightest_ / sharpness / 10, 0.05 / tightest_),
                     motions.space().length(path) / 1e5);
    set_path(subdivided(path, cell_));
  }

  Path run() && {
    int steps = 0;
    for (std::size_t state = 0; state < arcs_.size(); ++state) {
      if (!is_step(state)) continue;
      const auto is_eased_by = [&](double ramps) {
        return !context_.stopped() && ease(state, ramps);
      };
      if (!std::ranges::any_of(std::array{2.5, 1.0, 6.0, 15.0}, is_eased_by)) ++steps;
    }
    context_.count("curvature_steps", steps);
    return without_inner_states(path_);
  }

 private:
  void set_path(Path path) {
    path_ = std::move(path);
    arcs_ = segments_of(path_, 0, path_.size() - 1);
  }

  bool is_stop(std::size_t state) const {
    if (state == arcs_.size() || arcs_[state].length == 0) return true;
    return arcs_[state].direction() !=
           (state == 0 ? rolling_.gear() : arcs_[state - 1].direction());
  }
  Given arriving_at(std::size_t state) const {
    if (is_stop(state)) return std::nullopt;
    return state == 0 ? rolling_.yaw_rate / rolling_.speed : arcs_[state - 1].curvature();
  }
  Given leaving(std::size_t state) const {
    return is_stop(state) ? std::nullopt : Given(arcs_[state].curvature());
  }

  bool is_step(std::size_t state) const {
    if (is_stop(state)) return false;
    const double apart =
        (std::abs(arcs_[state].length) + (state > 0 ? std::abs(arcs_[state - 1].length) : 0)) / 2;
    return std::abs(arriving_at(state).value_or(0) - arcs_[state].curvature()) >
           sharpness_ * apart + 1e-6 * tightest_;
  }

  /// Returns the states at the ends of a stretch that reaches some ramps' lengths past its steps.
  std::pair<std::size_t, std::size_t> stretch_around(std::size_t state, double margin) const {
    std::size_t first = state;
    for (double length = 0; first > 0 && arcs_[first - 1].length != 0 && length < margin; --first)
      length += std::abs(arcs_[first - 1].length);
    std::size_t last = state;
    double since_step = 0;
    for (double length = 0; last < arcs_.size() && arcs_[last].length != 0; ++last) {
      if (is_step(last)) since_step = 0;
      // A next step that is near is taken in, but a long chain of them is eased piece by piece.
      if (since_step >= margin || (length > 3 * margin && since_step >= margin / 4)) break;
      since_step += std::abs(arcs_[last].length);
      length += std::abs(arcs_[last].length);
    }
    return {first, last};
  }

  /// Tries to ease a step within a stretch, and moves `state` to the end of that on success.
  bool ease(std::size_t& state, double ramps) {
    const double step = std::abs(arriving_at(state).value_or(0) - arcs_[state].curvature());
    const double window =
        std::max(std::clamp(step, tightest_ / 4, tightest_) / sharpness_, 2 * cell_);
    const auto [first, last] = stretch_around(state, ramps * window);
    const Given before = arriving_at(first);
    const Given after = leaving(last);
    // The margin allows for the arcs' being cut into chords.
    const double sharpness = 0.98 * sharpness_;
    const auto shape = [&](std::vector<Segment>& arcs) {
      for (auto begin = arcs.begin(); begin != arcs.end();) {
        const auto end = std::find_if(begin, arcs.end(), [&](const Segment& arc) {
          return arc.direction() != begin->direction();
        });
        const std::span<Segment> run(begin, end);
        average(run, window);
        limit_steering(std::views::reverse(run), end == arcs.end() ? after : Given(), sharpness);
        limit_steering(run, begin == arcs.begin() ? before : Given(), sharpness);
        begin = end;
      }
    };
    const Pose from = to_pose(path_[first]);
    const Pose to = to_pose(path_[last]);
    const auto arcs =
        bent_to(from, std::span(arcs_).subspan(first, last - first), to, {tightest_, false, shape});
    if (!arcs) return false;
    // Each arc stays one motion, since the halves of one would make the ramp a staircase.
    Path curve = path_from(from);
    for (const Segment& arc : *arcs) {
      const Pose end = arc.end(to_pose(curve.back()));
      if (std::abs(arc.turn) > 0.1) return false;
      curve.add(std::array{end.position.x, end.position.y, end.yaw});
    }
    std::ranges::copy(path_[last], curve.values.end() - 3);
    if (!motions_.is_free(curve, context_)) return false;
    std::ranges::copy(curve.values, &path_.values[3 * first]);
    std::ranges::copy(*arcs, &arcs_[first]);
    state = last - 1;
    return true;
  }

  const paths::Motions& motions_;
  double sharpness_;
  Context context_;
  Rolling rolling_;
  /// These are the greatest curvature, and the longest arc.
  double tightest_;
  double cell_;
  Path path_;
  /// Arc i leads from state i to the next.
  std::vector<Segment> arcs_;
};

}  // namespace

Path ease_steering(const Path& path, const paths::Motions& motions, double sharpness,
                   Context context) {
  return Easer(path, motions, sharpness, context).run();
}

}  // namespace vernier::smooth
