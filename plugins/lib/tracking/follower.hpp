// Moves an arm along a course, by asking the solver for the poses on the way.
#pragma once

#include <functional>

#include "lib/tracking/course.hpp"

namespace vernier::tracking {

/// A Trail is the arm's path along a part of a course.
struct Trail {
  Trail(StateView start, std::size_t station) : places{static_cast<double>(station)} {
    path.add(start);
  }

  double place() const { return places.back(); }
  void add(StateView state, double at) {
    path.add(state);
    places.push_back(at);
  }
  void shorten_to(std::size_t count) {
    path.values.resize(count * path.dimension);
    places.resize(count);
  }

  Path path;
  /// `places[i]` belongs to state i of the path.
  std::vector<double> places;
  /// If a contact has cut the trail short, this says which.
  std::string contact;
};

/// A guess is a state, which may be followed by an offset of six numbers. The offset shifts and
/// turns the first link off its track, in shares of the course's leeway.
inline constexpr std::size_t offset_size = 6;
/// A Guide gives the guess for the next place on a trail.
using Guide = std::function<State(const Trail& trail, double next)>;

struct Move {
  std::size_t joint = 0;
  double size = 0;
};

/// Returns which of the first `count` values of two states differs most, and by how much.
Move largest_move(StateView from, StateView to, std::size_t count);

class Follower {
 public:
  /// The course and the arm must outlive the follower, as must the call that lent the request.
  Follower(const Course& course, const Arm& arm, const MotionRequest& request, Context context);

  const Course& course() const { return course_; }
  const Arm& arm() const { return arm_; }
  Context context() const { return context_; }

  /// Returns the solution next to a guess. It may be outside the limits.
  std::optional<State> solve_at(double place, StateView guess, bool ignore_limits = false) const;
  /// Tells whether a state is within the limits and free. A carried object may rest on a surface at
  /// the course's last station.
  bool is_usable(StateView state, std::size_t station) const;
  /// Returns unit vectors for the ways in which the arm can move while its links stay on the
  /// course.
  std::vector<State> self_motions(StateView state) const;
  /// Returns the usable solutions at a station, those that are reached soonest from `near` first.
  /// If there are none, it sets `cause` to words that follow "the point".
  std::vector<State> postures_at(std::size_t station, StateView near, std::string& cause) const;

  /// Extends a trail as far as it can towards a station, and heeds no obstacles. If `end` is not
  /// empty, the trail must arrive in that state. Returns whether it arrives.
  bool advance(Trail& trail, std::size_t station, const Guide& guide, StateView end = {}) const;
  /// Tells whether a short motion from a trail's end to a state stays on the course.
  bool is_smooth_step(const Trail& trail, StateView state) const;
  /// Tells whether a trail is proved free.
  bool is_free(const Trail& trail) const { return !find_contact(trail); }
  /// Cuts a trail short where it is last free.
  void stop_at_contact(Trail& trail) const;
  /// Says why a trail goes no further, in words to follow "where".
  std::string why_stopped(const Trail& trail, StateView end) const;

 private:
  std::optional<Contact> find_contact(const Trail& trail) const;
  std::optional<State> step_to(const Trail& trail, double next, const State& guess) const;

  const Course& course_;
  const Arm& arm_;
  std::shared_ptr<const IkSolver> solver_;
  std::shared_ptr<const Checker> checker_;
  std::shared_ptr<GoalChecker> goals_;
  /// These joints move a link of the course.
  JointList joints_;
  Context context_;
};

}  // namespace vernier::tracking
