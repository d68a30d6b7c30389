#include "lib/kinematics/pose_sampler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "lib/kinematics/travel.hpp"

namespace vernier::kinematics {
namespace {

/// Guesses for each of the questions that an explanation asks.
constexpr int explaining_guesses = 100;

double random_share(std::minstd_rand& random) {
  return static_cast<double>(random()) / std::minstd_rand::modulus;
}

Vector3 random_in_box(const Vector3& half, std::minstd_rand& random) {
  Vector3 point = half;
  for (double& value : point) value *= 2 * random_share(random) - 1;
  return point;
}

/// The part of a tolerance that is worth searching: what it has beyond the default.
Deviation room_in(const Deviation& tolerance) {
  const IkTarget standard;
  return tolerance.minus({standard.position_tolerance, standard.orientation_tolerance,
                          standard.orientation_tolerance});
}

/// In the robot's own metric. A planner gains nothing from goals that are closer together.
constexpr double alike = 0.05;

/// The share of a cone that a goal may use. Paths need some room at their end.
constexpr double cone_share = 0.9;

}  // namespace

PoseSampler::PoseSampler(const Arm& arm, const IkSolver& solver, std::vector<PoseRegion> goal,
                         State start, std::uint64_t seed)
    : solver_(solver),
      arm_(arm),
      goal_(std::move(goal)),
      start_(std::move(start)),
      // The multiplier spreads seeds that are close together, which this generator does not.
      random_(static_cast<std::uint32_t>((seed + 1) * 0x9e3779b97f4a7c15 >> 32)) {
  for (const PoseRegion& region : goal_) {
    for (const std::size_t joint : arm_.joints_moving(region.link)) joints_.push_back(joint);
  }
}

void PoseSampler::aim_within(PoseRegion kept) {
  kept.tolerance = kept.tolerance.scaled(cone_share);
  const auto same = std::ranges::find_if(
      goal_, [&](const PoseRegion& region) { return arm_.are_rigid(region.link, kept.link); });
  if (same == goal_.end()) {
    // Another arm stays as it is at the start, which is inside.
    const JointList joints = arm_.joints_moving(kept.link);
    if (std::ranges::find_first_of(joints, joints_) == joints.end()) return;
    joints_.insert(joints_.end(), joints.begin(), joints.end());
    goal_.push_back(kept);
    is_narrowed_ = true;
    return;
  }
  if (same->link == kept.link && same->absorb(kept)) {
    is_narrowed_ = true;
  } else if (kept.bounds_orientation()) {
    // The cone is restated for the goal's link, which is fixed to the link that must keep to it.
    const Transform relative =
        arm_.pose(kept.link, start_).inverse() * arm_.pose(same->link, start_);
    const PoseRegion cone{.link = same->link,
                          .orientation = kept.orientation * with_translation(relative, {}),
                          .axis = relative.rotate_back(kept.axis),
                          .tolerance = {unbounded, kept.tolerance.angle, kept.tolerance.spin}};
    if (same->absorb(cone)) {
      is_narrowed_ = true;
    } else {
      cones_.push_back(cone);
    }
  }
}

State PoseSampler::random_guess() {
  State guess = start_;
  for (const std::size_t j : joints_) {
    const Joint& joint = arm_.space().joints[j];
    // Some files write "no limit" as a huge one, of which only the part near the start is of use.
    constexpr double widest = 100;
    guess[j] = std::lerp(std::max(joint.lower, std::min(start_[j], joint.upper) - widest),
                         std::min(joint.upper, std::max(start_[j], joint.lower) + widest),
                         random_share(random_));
  }
  return guess;
}

// The parts of a pose that the goal leaves free are taken from the guess.
IkTarget PoseSampler::target_for(const PoseRegion& region, const State& guess, bool off_centre) {
  const Deviation room = room_in(region.tolerance);
  const Deviation used = room.scaled(off_centre ? random_share(random_) : 0);
  const bool is_fixed = !off_centre && region.bounds_position() && region.half_core == Vector3{} &&
                        region.bounds_orientation() && !region.has_axis();
  Transform pose = is_fixed ? Transform{} : arm_.pose(region.link, guess);
  // Without this, the target is on the side of the region that faces the guess, and so the arm.
  if (off_centre && region.bounds_position() && random_share(random_) < 0.5) {
    const Vector3 around = region.half_core + used.distance * Vector3{1, 1, 1};
    pose.translation = region.centre * random_in_box(around, random_) - pose.rotate(region.point);
  }
  pose = region.nearest(pose, used);
  Deviation slack = region.tolerance.minus(used);

  // Going to the nearest pose of each in turn closes in on one that is in both, if there is one.
  constexpr int alternations = 20;
  for (const PoseRegion& cone : cones_) {
    if (cone.link != region.link) continue;
    for (int i = 0; i < alternations && !cone.contains(pose); ++i) {
      const Transform turned = cone.nearest(pose, cone.tolerance);
      pose = region.nearest(
          with_translation(turned, pose * region.point - turned.rotate(region.point)), room);
    }
    slack.angle = slack.spin = std::min(slack.angle, IkTarget().orientation_tolerance / 2);
  }
  return region.target_at(pose, slack);
}

std::vector<IkTarget> PoseSampler::targets_for(const State& guess, bool off_centre) {
  std::vector<IkTarget> targets;
  targets.reserve(goal_.size());
  for (const PoseRegion& region : goal_) targets.push_back(target_for(region, guess, off_centre));
  return targets;
}

bool PoseSampler::meets(StateView state, const std::vector<PoseRegion>& regions) const {
  return std::ranges::all_of(regions, [&](const PoseRegion& region) {
    return region.contains(arm_.pose(region.link, state));
  });
}

bool PoseSampler::is_new(const State& state) const {
  return std::ranges::none_of(kept_, [&](const State& other) {
    return arm_.space().distance(state, arm_.on_nearest_turn(other, state)) < alike;
  });
}

std::vector<State> PoseSampler::draw(Context context) {
  // The exact pose is preferred. After so many guesses, every other one explores the tolerances.
  constexpr std::size_t exact_draws = 32;
  // Every third guess is near the start, since solutions there make for short paths.
  constexpr double near_share = 0.2;
  State guess = draws_ == 0 ? start_ : random_guess();
  if (draws_ % 3 == 2) guess = interpolate(start_, guess, near_share);
  const std::vector<IkTarget> targets =
      targets_for(guess, draws_ >= exact_draws && draws_ % 2 == 0);
  ++draws_;
  const Path solutions = solver_.solve({targets, guess}, context);
  std::vector<State> states;
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    State state = arm_.on_nearest_allowed_turn(solutions[i], start_);
    if (arm_.space().joint_past_limit(state, 0) == nullptr && is_new(state) &&
        meets(state, goal_)) {
      states.push_back(std::move(state));
    }
  }
  if (draws_ == 1 && states.size() == 1) {
    State sooner = states.front();
    move_towards_start(sooner, context);
    if (arm_.space().distance(sooner, states.front()) > alike && is_new(sooner))
      states.push_back(std::move(sooner));
  }
  return states;
}

// This descends the sum of the squares of the joints' times. A small step down its slope, solved
// again, gives a direction along the solutions. The lowest point of that line is the next guess.
void PoseSampler::move_towards_start(State& solution, Context context) {
  // These are in radians or metres.
  constexpr double probe = 0.01;
  constexpr double longest_step = 0.4;
  constexpr int most_steps = 8;
  const Space& space = arm_.space();
  const auto product = [&](const State& a, const State& from, const State& b, const State& to) {
    double sum = 0;
    for (std::size_t j = 0; j < a.size(); ++j)
      sum += (a[j] - from[j]) * (b[j] - to[j]) / std::pow(top_speed(space.joints[j]), 2);
    return sum;
  };
  const auto solve = [&](const State& guess) {
    std::optional<State> state =
        arm_.solve_nearby(solver_, {targets_for(guess, false), guess}, context);
    const bool fits = state && space.joint_past_limit(*state, 0) == nullptr && meets(*state, goal_);
    return fits ? *state : solution;
  };
  for (int i = 0; i < most_steps; ++i) {
    State downhill = solution;
    for (std::size_t j = 0; j < solution.size(); ++j)
      downhill[j] += (start_[j] - solution[j]) / std::pow(top_speed(space.joints[j]), 2);
    const double slope = space.distance(solution, downhill);
    if (slope < 1e-9) return;
    const State probed = solve(interpolate(solution, downhill, probe / slope));
    const double moved = space.distance(solution, probed);
    if (moved < 0.02 * probe) return;
    const double best =
        product(start_, solution, probed, solution) / product(probed, solution, probed, solution);
    const State next = solve(interpolate(solution, probed, std::min(best, longest_step / moved)));
    if (travel_time(space, start_, next) > 0.98 * travel_time(space, start_, solution)) return;
    solution = next;
  }
}

std::vector<State> PoseSampler::draw_distinct(std::size_t most, Context context) {
  for (int failures = 0; kept_.size() < most && failures < patience; ++failures) {
    for (const State& state : draw(context)) {
      if (is_new(state)) keep(state);
      failures = 0;
    }
  }
  std::vector<State> states = kept_;
  std::ranges::sort(states, {},
                    [&](const State& state) { return arm_.space().distance(start_, state); });
  states.resize(std::min(states.size(), most));
  return states;
}

std::optional<std::string> PoseSampler::outside_limits(Context context) {
  std::optional<std::string> cause;
  double least_excess = unbounded;
  for (int i = 0; i < explaining_guesses; ++i) {
    const State guess = random_guess();
    const std::vector<IkTarget> targets = targets_for(guess, false);
    const Path solutions = solver_.solve({targets, guess, /*ignore_limits=*/true}, context);
    State middle = start_;
    for (const std::size_t j : joints_)
      middle[j] = std::midpoint(arm_.space().joints[j].lower, arm_.space().joints[j].upper);
    for (std::size_t k = 0; k < solutions.size(); ++k) {
      const State state = arm_.on_nearest_allowed_turn(solutions[k], middle);
      const Joint* worst = nullptr;
      double excess = 0;
      for (const std::size_t j : joints_) {
        const Joint& joint = arm_.space().joints[j];
        const double over =
            joint.wraps ? 0 : std::max(joint.lower - state[j], state[j] - joint.upper);
        if (over > excess) std::tie(worst, excess) = std::pair{&joint, over};
      }
      if (worst == nullptr || excess >= least_excess || !meets(state, goal_)) continue;
      least_excess = excess;
      cause = fmt::format(
          "can be reached only outside the joint limits: the best solution puts '{}' at {:.4g}, "
          "and its limits are {:.6g} to {:.6g}",
          worst->name, state[worst - arm_.space().joints.data()], worst->lower, worst->upper);
    }
  }
  return cause;
}

std::pair<std::size_t, Deviation> PoseSampler::nearest_miss(const std::vector<PoseRegion>& regions,
                                                            Context context) const {
  PoseSampler part(arm_, solver_, regions, start_, context.seed());
  const auto size = [](const auto& miss) { return miss.second.distance + miss.second.angle; };
  std::pair<std::size_t, Deviation> best;
  for (int i = 0; i < explaining_guesses; ++i) {
    const State guess = part.random_guess();
    const std::vector<IkTarget> targets = part.targets_for(guess, false);
    const Path states = solver_.solve({targets, guess, false, /*approximate=*/true}, context);
    for (std::size_t k = 0; k < states.size(); ++k) {
      std::pair<std::size_t, Deviation> worst{regions.front().link, {0, 0, 0}};
      for (const PoseRegion& region : regions) {
        const std::pair miss{
            region.link,
            region.deviation(arm_.pose(region.link, states[k])).minus(region.tolerance)};
        if (size(miss) > size(worst)) worst = miss;
      }
      if (size(worst) < size(best)) best = worst;
    }
  }
  return best;
}

std::string PoseSampler::why_unreachable(Context context) {
  if (auto cause = outside_limits(context)) return *cause;

  std::vector<PoseRegion> positions = goal_;
  std::erase_if(positions, [](const PoseRegion& region) { return !region.bounds_position(); });
  for (PoseRegion& region : positions) region.tolerance = {region.tolerance.distance};
  if (!positions.empty()) {
    const auto [link, miss] = nearest_miss(positions, context);
    // A solver need not give approximations.
    if (miss.distance == unbounded) return "is out of reach";
    // No arm is this long, in metres.
    constexpr double absurd = 20;
    if (miss.distance > 0) {
      return fmt::format("is out of reach of '{}' by {:.3g} m{}", arm_.name_of(link), miss.distance,
                         miss.distance > absurd ? "; positions must be in metres" : "");
    }
  }
  const auto [link, miss] = nearest_miss(goal_, context);
  std::string cause =
      is_narrowed_ ? "is out of reach within the cone" : "is out of reach with that orientation";
  if (miss.distance == unbounded) return cause;
  return fmt::format("{}: at best, '{}' is off by {:.3g} m and {:.3g} rad", cause,
                     arm_.name_of(link), miss.distance, miss.angle);
}

}  // namespace vernier::kinematics
