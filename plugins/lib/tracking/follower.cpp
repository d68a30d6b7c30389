#include "lib/tracking/follower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "lib/kinematics/pose_sampler.hpp"
#include "lib/kinematics/travel.hpp"

namespace vernier::tracking {
namespace {

using kinematics::PoseSampler;

/// No joint may move more than this in one step, in radians or metres. Where that takes a step
/// under the shortest share of a whole one, the joint would have to jump.
constexpr double longest_joint_step = 0.1;
constexpr double shortest_share = 1e-3;

/// Adds to an orthonormal basis the part of a vector that it lacks, if that is longer than `least`.
bool extend_basis(std::vector<State>& basis, State vector, double least) {
  for (const State& known : basis) {
    const double along = std::inner_product(known.begin(), known.end(), vector.begin(), 0.0);
    for (std::size_t j = 0; j < vector.size(); ++j) vector[j] -= along * known[j];
  }
  const double length =
      std::sqrt(std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0));
  if (length < least) return false;
  for (double& value : vector) value /= length;
  basis.push_back(std::move(vector));
  return true;
}

Vector3 in_ball(StateView shares, double radius) {
  const Vector3 vector{shares[0], shares[1], shares[2]};
  return radius / std::max(1.0, norm(vector)) * vector;
}

}  // namespace

Move largest_move(StateView from, StateView to, std::size_t count) {
  Move most;
  for (std::size_t j = 0; j < count; ++j) {
    if (const double size = std::abs(to[j] - from[j]); size > most.size) most = {j, size};
  }
  return most;
}

Follower::Follower(const Course& course, const Arm& arm, const MotionRequest& request,
                   Context context)
    : course_(course),
      arm_(arm),
      solver_(request.host.find<IkSolver>()),
      checker_(request.host.find<Checker>()),
      goals_(request.host.find<GoalChecker>()),
      context_(context) {
  for (const LinkConstraint& line : course.lines(0)) {
    for (const std::size_t joint : arm.joints_moving(line.link())) {
      if (std::ranges::count(joints_, joint) == 0) joints_.push_back(joint);
    }
  }
}

std::optional<State> Follower::solve_at(double place, StateView guess, bool ignore_limits) const {
  const StateView state = guess.first(arm_.space().dimension());
  std::vector<PoseRegion> regions = course_.regions_at(place);
  if (const StateView offset = guess.subspan(state.size()); !offset.empty()) {
    PoseRegion& moved = regions[0];
    moved.centre.translation =
        moved.centre.translation + in_ball(offset, course_.leeway().distance);
    moved.orientation =
        moved.orientation * rotation_by(in_ball(offset.subspan(3), course_.leeway().angle));
  }
  std::vector<IkTarget> targets;
  targets.reserve(regions.size());
  for (const PoseRegion& region : regions) {
    const Transform pose = region.nearest(arm_.pose(region.link, state), region.tolerance.exact());
    targets.push_back(region.target_at(pose, region.tolerance));
  }
  return arm_.solve_nearby(*solver_, {targets, state, ignore_limits}, context_);
}

bool Follower::is_usable(StateView state, std::size_t station) const {
  if (arm_.space().joint_past_limit(state) != nullptr) return false;
  if (checker_->is_free(state, context_)) return true;
  if (station != course_.last()) return false;
  goals_->allow_contacts(state, /*only=*/true, context_);
  return checker_->is_free(state, context_);
}

// The self-motions span the null space of the Jacobian of whatever the course bounds.
std::vector<State> Follower::self_motions(StateView state) const {
  constexpr double nudge = 1e-7;
  const std::size_t count = arm_.space().dimension();
  std::vector<State> basis;
  for (const PoseRegion& region : course_.regions_at(0)) {
    const Transform pose = arm_.pose(region.link, state);
    std::vector<State> rows(6, State(count));
    for (const std::size_t j : joints_) {
      State nudged(state.begin(), state.end());
      nudged[j] += nudge;
      const Transform next = arm_.pose(region.link, nudged);
      const Vector3 shift = next * region.point - pose * region.point;
      const Vector3 turn = region.has_axis() ? next.rotate(region.axis) - pose.rotate(region.axis)
                                             : rotation_vector(next * pose.inverse());
      for (std::size_t i = 0; i < 3; ++i) {
        rows[i][j] = region.bounds_position() ? shift[i] / nudge : 0;
        rows[3 + i][j] = region.bounds_orientation() ? turn[i] / nudge : 0;
      }
    }
    for (State& row : rows) extend_basis(basis, std::move(row), 1e-3);
  }
  const auto rank = std::ssize(basis);
  // The last joints come first, so that a spin of the tool is a direction by itself.
  for (auto joint = joints_.rbegin(); joint != joints_.rend(); ++joint) {
    State unit(count);
    unit[*joint] = 1;
    extend_basis(basis, std::move(unit), 0.25);
  }
  return {basis.begin() + rank, basis.end()};
}

std::vector<State> Follower::postures_at(std::size_t station, StateView near,
                                         std::string& cause) const {
  constexpr int enough_guesses = 160;
  constexpr std::size_t most_turns = 6;
  const auto time_to = [&](const State& state) {
    return kinematics::travel_time(arm_.space(), near, state);
  };
  PoseSampler sampler(arm_, *solver_, course_.regions_at(static_cast<double>(station)),
                      State(near.begin(), near.end()), context_.seed());
  std::vector<State> postures;
  std::string blocked_by;
  for (int i = 0; i < (postures.empty() ? PoseSampler::patience : enough_guesses); ++i) {
    context_.throw_if_stopped();
    for (const State& state : sampler.draw(context_)) {
      sampler.keep(state);
      if (!is_usable(state, station)) {
        if (blocked_by.empty()) blocked_by = checker_->why_blocked(state, context_);
        continue;
      }
      std::vector<State> turns = kinematics::whole_turns_of(arm_, state, near);
      std::ranges::stable_sort(turns, {}, time_to);
      turns.resize(std::min(turns.size(), most_turns));
      postures.insert(postures.end(), turns.begin(), turns.end());
    }
  }
  if (postures.empty()) {
    cause = blocked_by.empty() ? sampler.why_unreachable(context_)
                               : "is blocked in every posture, and in one the arm " + blocked_by;
  }
  std::ranges::stable_sort(postures, {}, time_to);
  return postures;
}

bool Follower::advance(Trail& trail, std::size_t station, const Guide& guide, StateView end) const {
  const auto aim = static_cast<double>(station);
  for (double step = 1; trail.place() < aim && step >= shortest_share;) {
    context_.throw_if_stopped();
    // Even steps leave no sliver before the next station.
    const double here = trail.place();
    const double whole = std::floor(here) + 1;
    const double count = std::ceil((whole - here) / step - 1e-9);
    const double next = count <= 1 ? whole : here + (whole - here) / count;
    std::optional<State> state;
    if (next < aim || end.empty()) {
      state = step_to(trail, next, guide(trail, next));
    } else if (is_smooth_step(trail, end)) {
      state.emplace(end.begin(), end.end());
    }
    if (state) trail.add(*state, next);
    step = state ? std::min(1.5 * step, 1.0) : (next - here) / 2;
  }
  return trail.place() == aim;
}

std::optional<State> Follower::step_to(const Trail& trail, double next, const State& guess) const {
  const StateView here = trail.path.back();
  if (!std::ranges::equal(here, guess)) {
    if (auto state = solve_at(next, guess); state && is_smooth_step(trail, *state)) return state;
  }
  // From a singular pose, a solver may find no direction that helps until it is nudged off it.
  constexpr double small_angle = 0.02;
  for (const double nudge : {0.0, small_angle, -small_angle}) {
    State plain = guess;
    for (const std::size_t j : joints_) plain[j] = here[j] + nudge;
    const std::optional<State> state = solve_at(next, plain);
    if (state) return is_smooth_step(trail, *state) ? state : std::nullopt;
  }
  return std::nullopt;
}

bool Follower::is_smooth_step(const Trail& trail, StateView state) const {
  const StateView here = trail.path.back();
  return largest_move(here, state, here.size()).size <= longest_joint_step &&
         arm_.space().joint_past_limit(state) == nullptr &&
         std::ranges::none_of(
             course_.lines(static_cast<std::size_t>(trail.place())),
             [&](const LinkConstraint& line) { return line.find_exit(here, state).has_value(); });
}

std::optional<Contact> Follower::find_contact(const Trail& trail) const {
  if (trail.place() == static_cast<double>(course_.last()))
    goals_->allow_contacts(trail.path.back(), /*only=*/true, context_);
  return checker_->check_path(trail.path.states(), context_);
}

void Follower::stop_at_contact(Trail& trail) const {
  const std::optional<Contact> contact = find_contact(trail);
  if (!contact) return;
  const Path& path = trail.path;
  if (path.size() == 1) {
    trail.contact = "the arm " + checker_->why_blocked(path[0], context_);
    return;
  }
  const std::size_t i = std::min(contact->segment, path.size() - 2);
  double free = 0;
  for (double step = 0.5; step > 1e-3; step /= 2) {
    if (checker_->is_free(path[i], interpolate(path[i], path[i + 1], free + step), context_))
      free += step;
  }
  // The proof stops just short of a contact, where nothing touches yet.
  State blocked = interpolate(path[i], path[i + 1], contact->fraction);
  for (std::size_t k = i + 1;
       k < std::min(i + 3, path.size()) && checker_->is_free(blocked, context_); ++k) {
    if (!checker_->is_free(path[k], context_)) blocked.assign(path[k].begin(), path[k].end());
  }
  const State last = interpolate(path[i], path[i + 1], free);
  const double place = std::lerp(trail.places[i], trail.places[i + 1], free);
  trail.shorten_to(i + 1);
  trail.add(last, place);
  trail.contact = "the arm " + checker_->why_blocked(blocked, context_);
}

std::string Follower::why_stopped(const Trail& trail, StateView end) const {
  if (!trail.contact.empty()) return trail.contact;
  const StateView here = trail.path.back();
  const double ahead = std::min(static_cast<double>(course_.last()), trail.place() + 0.2);
  if (!end.empty() && ahead == static_cast<double>(course_.last())) {
    const auto [joint, move] = largest_move(here, end, here.size());
    return fmt::format(
        "the arm is in another posture than the goal's, or on another turn: '{}' would have to "
        "jump by {:.3g}",
        arm_.space().joints[joint].name, move);
  }
  // In radians or metres. The last steps before a limit are shorter than this.
  constexpr double at_limit = 2e-3;
  for (const std::size_t j : joints_) {
    const Joint& joint = arm_.space().joints[j];
    const double limit = here[j] - joint.lower < joint.upper - here[j] ? joint.lower : joint.upper;
    if (joint.wraps || std::abs(here[j] - limit) > at_limit) continue;
    if (solve_at(ahead, here, /*ignore_limits=*/true))
      return fmt::format("'{}' reaches its limit of {:.6g}", joint.name, limit);
  }

  PoseSampler sampler(arm_, *solver_, course_.regions_at(ahead), State(here.begin(), here.end()),
                      context_.seed());
  Move jump{0, unbounded};
  for (int i = 0; i < PoseSampler::patience / 10; ++i) {
    for (const State& state : sampler.draw(context_)) {
      if (const auto move = largest_move(here, state, here.size()); move.size < jump.size)
        jump = move;
    }
  }
  if (jump.size == unbounded) return "the line leaves the arm's reach";
  return fmt::format(
      "the arm meets a singularity, such as a straight elbow or wrist, and '{}' would have to jump "
      "by {:.3g}",
      arm_.space().joints[jump.joint].name, jump.size);
}

}  // namespace vernier::tracking
