#include "motions/follow/passes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lib/tracking/tracker.hpp"

namespace vernier::follow {
namespace {

using tracking::Effort;
using tracking::Trail;

/// A Retreat is a straight motion away from the tool path, along the tool's axis.
struct Retreat {
  Path path;
  Track track;
  bool is_whole = true;
};

class Passes {
 public:
  Passes(const MotionRequest& request, const Through& through, const Arm& arm, double back_off,
         Context context)
      : request_(request),
        through_(through),
        arm_(arm),
        back_off_(back_off),
        context_(context),
        course_(arm, {through.track}, request.goals[0]),
        follower_(course_, arm, request, context) {
    made_.path.add(request.start);
  }

  std::optional<MotionResult> run() {
    std::vector<Trail> passes{through_.approaches ? pass_from(0, request_.start) : first_pass()};
    while (!has_arrived(passes.back(), course_)) {
      const Trail stopped = passes.back();
      if (passes.size() > through_.most_breaks) refuse(stopped, /*may_break=*/true);
      end_where_it_can_retreat(passes.back());
      Trail next =
          pass_from(static_cast<std::size_t>(passes.back().place()), passes.back().path.back());
      if (std::floor(next.place()) <= std::floor(stopped.place()))
        refuse(next.place() > stopped.place() ? next : stopped, /*may_break=*/false);
      passes.push_back(std::move(next));
    }
    for (const Trail& pass : passes) {
      const bool is_first = &pass == &passes.front();
      if ((!is_first || through_.approaches) && !transfer_to(pass, /*is_on_path=*/!is_first))
        return std::nullopt;
      progress_ = course_.progress(pass.place());
      add_part(pass.path, {});
    }
    return std::move(made_);
  }

 private:
  Trail first_pass() const {
    const State& start = request_.start;
    Trail direct = follow_directly(follower_, start, start, {});
    const bool has_direct = has_arrived(direct, course_);
    if (has_direct && is_easy(direct, follower_)) return direct;
    Trail searched =
        follow_by_search(follower_, 0, {&start, 1}, {}, has_direct ? Effort::coarse : Effort::fine);
    const bool is_better = has_direct
                               ? has_arrived(searched, course_) &&
                                     energy_of(searched, follower_) < energy_of(direct, follower_)
                               : searched.place() > direct.place();
    return is_better ? searched : direct;
  }

  Trail pass_from(std::size_t station, StateView near) const {
    std::string cause;
    const std::vector<State> starts = follower_.postures_at(station, near, cause);
    if (starts.empty() && station == 0)
      throw Error(Status::invalid_goal, "the tool path's first point " + cause);
    return starts.empty() ? Trail(near, station)
                          : follow_by_search(follower_, station, starts, {}, Effort::fine);
  }

  [[noreturn]] void refuse(const Trail& trail, bool may_break) const {
    context_.count("line_fraction", course_.share(trail.place()));
    const double point =
        std::floor(course_.progress(trail.place())) + (through_.approaches ? 2 : 1);
    const std::size_t beyond =
        std::min(static_cast<std::size_t>(trail.place()) + 3, course_.last());
    std::string cause;
    const bool may_help =
        may_break && !follower_.postures_at(beyond, trail.path.back(), cause).empty();
    const std::string advice =
        !may_help ? "; no other posture gets past that"
        : through_.most_breaks == 0
            ? "; with 'breaks' in 'through', the arm may change its posture on the way"
            : fmt::format("; it has used all {} of its 'breaks'", through_.most_breaks);
    throw Error(Status::no_path, fmt::format("the tool path {}, before its point {}, where {}{}",
                                             course_.how_far(trail.place()), point,
                                             follower_.why_stopped(trail, {}), advice));
  }

  Retreat retreat_from(StateView state) const {
    const PoseRegion& shape = through_.track.shape;
    const Transform from = arm_.pose(shape.link, state);
    const Vector3 axis = from.rotate(shape.has_axis() ? shape.axis : Vector3{0, 0, 1});
    Retreat retreat{{}, {shape, {from, Transform::shift(-back_off_ * axis) * from}}};
    const tracking::Course course(arm_, {retreat.track}, {});
    Trail trail = tracking::follow_directly({course, arm_, request_, context_}, state, state, {});
    retreat.is_whole = has_arrived(trail, course);
    // The planner needs some room to start from, so the last bit before a contact is left out.
    if (!retreat.is_whole) trail.shorten_to(std::max<std::size_t>(trail.places.size(), 3) - 2);
    retreat.path = std::move(trail.path);
    return retreat;
  }

  /// A pass is stopped by a limit or an obstacle, which may stop the retreat too. So it ends at the
  /// last of a few stations from which the tool can back off, or else at its last station.
  void end_where_it_can_retreat(Trail& pass) const {
    constexpr std::size_t most_tried = 8;
    std::vector<std::size_t> ends;
    for (std::size_t i = pass.places.size(); i-- > 0 && ends.size() < most_tried;) {
      if (pass.places[i] == std::floor(pass.places[i])) ends.push_back(i);
    }
    const auto end = std::ranges::find_if(
        ends, [&](std::size_t i) { return retreat_from(pass.path[i]).is_whole; });
    pass.shorten_to((end != ends.end() ? *end : ends.front()) + 1);
  }

  /// Backs off the path if the tool is on it, moves freely, and comes down to where a pass begins.
  bool transfer_to(const Trail& pass, bool is_on_path) {
    if (is_on_path) {
      const Retreat away = retreat_from(made_.path.back());
      add_part(away.path, {away.track});
    }
    const Retreat back = retreat_from(pass.path.front());
    const std::optional<Path> between =
        request_.host.find<Planner>()->plan({made_.path.back(), back.path.back()}, context_);
    if (!between) return false;
    add_part(*between, {});
    Path reversed;
    for (std::size_t i = back.path.size(); i-- > 0;) reversed.add(back.path[i]);
    add_part(reversed, {back.track});
    return true;
  }

  /// A joint that wraps may begin a part on another turn than the last part ended on.
  void add_part(const Path& path, std::vector<Track> tracks) {
    if (path.size() < 2) return;
    const State first = arm_.space().unwrap(path.front(), made_.path.back());
    for (std::size_t i = path.dimension; i < path.values.size(); ++i) {
      const std::size_t j = i % path.dimension;
      made_.path.values.push_back(path.values[i] + (first[j] - path.values[j]));
    }
    made_.parts.push_back({made_.path.size() - 1, progress_, std::move(tracks)});
  }

  const MotionRequest& request_;
  const Through& through_;
  const Arm& arm_;
  double back_off_;
  Context context_;
  tracking::Course course_;
  tracking::Follower follower_;
  MotionResult made_;
  /// The parts so far have followed the tool path up to here.
  double progress_ = 0;
};

}  // namespace

std::optional<MotionResult> follow_in_passes(const MotionRequest& request, const Through& through,
                                             const Arm& arm, double back_off, Context context) {
  return Passes(request, through, arm, back_off, context).run();
}

}  // namespace vernier::follow
