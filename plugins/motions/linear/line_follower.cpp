#include "motions/linear/line_follower.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lib/kinematics/pose_sampler.hpp"

namespace vernier::linear {
namespace {

using kinematics::PoseSampler;

/// How far a link may be from its line.
constexpr Deviation line_tolerance{1e-3, 1e-2};
/// The longest step along a line, in metres and in radians.
constexpr double longest_shift = 0.01;
constexpr double longest_turn = 0.05;
/// The most that a joint may move in one step, in radians or metres. Where that takes a step under
/// the shortest share of the longest, the joint would have to jump.
constexpr double longest_joint_step = 0.1;
constexpr double shortest_share = 1e-3;
/// The share of the line's tolerance that the motions may use. The rest is for the stages.
constexpr double tolerance_share = 0.3;
/// The share that the solver may use at each state.
constexpr double solver_share = 0.1;

/// The lines from the start to one goal, one for each link.
struct Lines {
  std::size_t goal_index;
  std::vector<LinkConstraint> each{};
  /// The same lines, as the host takes them.
  std::vector<Track> tracks{};

  void add(const Arm& arm, const PoseRegion& shape, const Transform& from, const Transform& to) {
    each.emplace_back(arm, shape, from, to);
    tracks.push_back({shape, {from, to}});
  }

  /// How many of the longest steps it takes to follow them.
  double steps() const {
    double most = 1;
    for (const LinkConstraint& line : each) {
      most = std::max({most, line.length() / longest_shift, line.angle() / longest_turn});
    }
    return most;
  }
};

// A part of the pose that the goal leaves free stays as it is at the start. An arm with fewer than
// six joints may be unable to do that, so for it there are also lines with those parts free.
void add_lines(std::size_t index, const MotionRequest& request, const Arm& arm,
               std::vector<Lines>& all) {
  const MotionGoal& goal = request.goals[index];
  Lines strict{index};
  Lines loose{index};
  bool may_loosen = false;
  if (goal.poses.empty()) {
    strict.add(arm, PoseRegion{.link = request.tool, .tolerance = line_tolerance},
               arm.pose(request.tool, request.start), arm.pose(request.tool, goal.state));
  }
  for (const PoseRegion& region : goal.poses) {
    const Transform from = arm.pose(region.link, request.start);
    const Transform to = region.nearest(from, region.tolerance.exact());
    PoseRegion shape{.link = region.link, .point = region.point, .tolerance = line_tolerance};
    strict.add(arm, shape, from, to);
    if (arm.joints_moving(region.link).size() < 6) {
      if (!region.bounds_orientation()) shape.tolerance.angle = unbounded;
      if (!region.bounds_position()) shape.tolerance.distance = unbounded;
      if (region.tolerance.spin == unbounded) shape.axis = region.axis;
      may_loosen |= !shape.bounds_position() || !shape.bounds_orientation() || shape.has_axis();
    }
    loose.add(arm, shape, from, to);
  }
  all.push_back(std::move(strict));
  if (may_loosen) all.push_back(std::move(loose));
}

/// Follows one set of lines for as far as the arm can.
class LineFollower {
 public:
  LineFollower(const MotionRequest& request, const Lines& lines, const Arm& arm,
               const IkSolver& solver, Context context)
      : goal_(request.goals[lines.goal_index]),
        lines_(lines),
        solver_(solver),
        arm_(arm),
        context_(context) {
    path_.add(request.start);
  }

  /// Returns why it stops short of the goal, or nothing when it gets there.
  std::optional<std::string> follow(const Checker& checker, GoalChecker& goals) {
    advance();
    goals.allow_contacts(progress() == 1 ? path_.back() : path_.front(), /*only=*/true, context_);
    std::optional<std::string> cause;
    if (const auto contact = checker.check_path(path_.states(), context_))
      cause = stop_at_contact(*contact, checker);
    if (has_arrived()) return std::nullopt;
    return cause ? cause : why_stuck();
  }

  const Path& path() const { return path_; }
  /// The progress runs from 0 to 1.
  double progress() const { return progress_.back(); }

 private:
  /// Takes ever shorter steps where a step fails, and heeds no obstacles.
  void advance() {
    const double longest = 1 / lines_.steps();
    for (double step = longest; progress() < 1 && step >= shortest_share * longest;) {
      context_.throw_if_stopped();
      // Even steps leave no sliver at the end.
      const double left = 1 - progress();
      const double count = std::ceil(left / step - 1e-9);
      const double next = count <= 1 ? 1 : progress() + left / count;
      if (const std::optional<State> state = step_to(next)) {
        path_.add(*state);
        progress_.push_back(next);
        step = std::min(1.5 * step, longest);
      } else {
        step = (next - progress()) / 2;
      }
    }
  }

  std::optional<State> step_to(double next) const {
    const StateView here = path_.back();
    if (!goal_.state.empty()) {
      // An arm with joints to spare must also be steered to the goal's posture.
      const State guess = interpolate(here, goal_.state, (next - progress()) / (1 - progress()));
      if (next == 1) return is_smooth_step(goal_.state) ? std::optional(goal_.state) : std::nullopt;
      if (auto state = solve_at(next, guess); state && is_smooth_step(*state)) return state;
    }
    // From a singular pose, a solver may find no direction that helps until it is nudged off it.
    constexpr double small_angle = 0.02;
    for (const double nudge : {0.0, small_angle, -small_angle}) {
      State guess(here.begin(), here.end());
      for (const LinkConstraint& line : lines_.each) {
        for (const std::size_t j : arm_.joints_moving(line.link())) guess[j] = here[j] + nudge;
      }
      const std::optional<State> state = solve_at(next, guess);
      if (state) return is_smooth_step(*state) ? state : std::nullopt;
    }
    return std::nullopt;
  }

  std::optional<State> solve_at(double progress, StateView guess,
                                bool ignore_limits = false) const {
    std::vector<IkTarget> targets;
    for (std::size_t i = 0; i < lines_.each.size(); ++i) {
      const PoseRegion region = lines_.each[i].region_at(progress);
      Deviation slack = region.tolerance.scaled(solver_share);
      if (progress == 1 && !goal_.poses.empty()) {
        slack.distance = std::min(slack.distance, goal_.poses[i].tolerance.distance);
        slack.angle = std::min(slack.angle, goal_.poses[i].tolerance.angle);
      }
      const Transform pose = region.nearest(arm_.pose(region.link, guess), slack.exact());
      targets.push_back(region.target_at(pose, slack));
    }
    return arm_.solve_nearby(solver_, {targets, guess, ignore_limits}, context_);
  }

  /// The joint that moves most from the path's end to a state, and by how much.
  std::pair<const Joint*, double> largest_move(StateView state) const {
    std::pair<const Joint*, double> most{&arm_.space().joints.front(), 0};
    for (std::size_t j = 0; j < state.size(); ++j) {
      const double move = std::abs(state[j] - path_.back()[j]);
      if (move > most.second) most = {&arm_.space().joints[j], move};
    }
    return most;
  }

  bool is_smooth_step(const State& state) const {
    return largest_move(state).second <= longest_joint_step &&
           arm_.space().joint_past_limit(state) == nullptr &&
           std::ranges::none_of(lines_.each, [&](const LinkConstraint& line) {
             return line.find_exit(path_.back(), state, tolerance_share).has_value();
           });
  }

  /// A goal with wide tolerances may be met before the end of the line.
  bool has_arrived() const {
    if (goal_.poses.empty()) return progress() == 1;
    return std::ranges::all_of(goal_.poses, [&](const PoseRegion& region) {
      return region.contains(arm_.pose(region.link, path_.back()));
    });
  }

  /// Cuts the path short where it is last free, and returns why.
  std::string stop_at_contact(Contact contact, const Checker& checker) {
    if (path_.size() == 1) return "the arm " + checker.why_blocked(path_[0], context_);
    const std::size_t i = std::min(contact.segment, path_.size() - 2);
    double free = 0;
    for (double step = 0.5; step > 1e-3; step /= 2) {
      if (checker.is_free(path_[i], interpolate(path_[i], path_[i + 1], free + step), context_))
        free += step;
    }
    // The proof stops just short of a contact, where nothing touches yet.
    State blocked = interpolate(path_[i], path_[i + 1], contact.fraction);
    for (std::size_t k = i + 1;
         k < std::min(i + 3, path_.size()) && checker.is_free(blocked, context_); ++k) {
      if (!checker.is_free(path_[k], context_)) blocked.assign(path_[k].begin(), path_[k].end());
    }
    const State last = interpolate(path_[i], path_[i + 1], free);
    path_.values.resize((i + 1) * path_.dimension);
    path_.add(last);
    progress_ = {std::lerp(progress_[i], progress_[i + 1], free)};
    return "the arm " + checker.why_blocked(blocked, context_);
  }

  std::string why_stuck() const {
    const StateView here = path_.back();
    // A fifth of a step further on.
    const double ahead = std::min(1.0, progress() + 0.2 / lines_.steps());
    if (!goal_.state.empty() && ahead == 1) {
      const auto [joint, move] = largest_move(goal_.state);
      return fmt::format(
          "the arm is in another posture than the goal's, or on another turn: '{}' would have to "
          "jump by {:.3g}",
          joint->name, move);
    }
    // In radians or metres. The last steps before a limit are shorter than this.
    constexpr double at_limit = 2e-3;
    for (const LinkConstraint& line : lines_.each) {
      for (const std::size_t j : arm_.joints_moving(line.link())) {
        const Joint& joint = arm_.space().joints[j];
        const double limit =
            here[j] - joint.lower < joint.upper - here[j] ? joint.lower : joint.upper;
        if (joint.wraps || std::abs(here[j] - limit) > at_limit) continue;
        if (solve_at(ahead, here, /*ignore_limits=*/true))
          return fmt::format("'{}' reaches its limit of {:.6g}", joint.name, limit);
      }
    }

    std::vector<PoseRegion> regions;
    for (const LinkConstraint& line : lines_.each) {
      PoseRegion& region = regions.emplace_back(line.region_at(ahead));
      region.tolerance = region.tolerance.scaled(solver_share);
    }
    PoseSampler sampler(arm_, solver_, regions, State(here.begin(), here.end()), context_.seed());
    std::pair<const Joint*, double> jump{nullptr, unbounded};
    for (int i = 0; i < PoseSampler::patience / 10; ++i) {
      for (const State& state : sampler.draw(context_)) {
        if (const auto move = largest_move(state); move.second < jump.second) jump = move;
      }
    }
    if (jump.first == nullptr) return "the line leaves the arm's reach";
    return fmt::format(
        "the arm meets a singularity, such as a straight elbow or wrist, and '{}' would have to "
        "jump by {:.3g}",
        jump.first->name, jump.second);
  }

  const MotionGoal& goal_;
  const Lines& lines_;
  const IkSolver& solver_;
  const Arm& arm_;
  Context context_;
  Path path_;
  /// `progress_[i]` belongs to state i of the path.
  std::vector<double> progress_{0};
};

std::string how_far(const Lines& lines, double progress) {
  const LinkConstraint& line = *std::ranges::max_element(lines.each, {}, &LinkConstraint::length);
  // A line that is a hundred times as long in turn as in shift is spoken of by its angle.
  const bool only_turns = line.length() / longest_shift < 0.01 * lines.steps();
  const double whole = only_turns ? line.angle() : line.length();
  return fmt::format("stops after {:.3g} of {:.3g} {} ({}%)", progress * whole, whole,
                     only_turns ? "rad" : "m", std::floor(100 * progress));
}

}  // namespace

MotionResult follow_lines(const MotionRequest& request, const Arm& arm, const Checker& collisions,
                          Context context) {
  constexpr std::size_t most_listed = 3;
  const auto checker = request.host.find<Checker>();
  const auto goals = request.host.find<GoalChecker>();
  const auto solver = request.host.find<IkSolver>();
  if (const State& goal = request.goals.front().state; request.goals.size() == 1 && !goal.empty()) {
    // A goal outside a kept region is still followed, to say how far the arm gets.
    const std::string fault = goals->why_invalid(goal, context);
    if (!fault.empty() &&
        (arm.space().joint_past_limit(goal) != nullptr || !collisions.is_free(goal, context)))
      throw Error(Status::invalid_goal, fault);
  }
  std::vector<Lines> choices;
  for (std::size_t i = 0; i < request.goals.size(); ++i) add_lines(i, request, arm, choices);
  std::ranges::stable_sort(choices, {}, &Lines::steps);

  // For each goal, the most progress and what stopped it.
  std::vector<std::pair<double, std::string>> failures(request.goals.size(), {-1, ""});
  for (const Lines& lines : choices) {
    LineFollower follower(request, lines, arm, *solver, context);
    const auto cause = follower.follow(*checker, *goals);
    if (!cause) return {follower.path(), lines.goal_index, lines.tracks};
    auto& failure = failures[lines.goal_index];
    if (follower.progress() < failure.first) continue;
    failure = {follower.progress(), how_far(lines, follower.progress()) + ", where " + *cause};
  }

  context.count("line_fraction", std::ranges::max(failures).first);
  if (failures.size() == 1) throw Error(Status::no_path, "the linear motion " + failures[0].second);
  std::vector<std::string> causes;
  for (std::size_t i = 0; i < std::min(failures.size(), most_listed); ++i) {
    causes.push_back(fmt::format("the linear motion to goal {} {}", i, failures[i].second));
  }
  if (failures.size() > most_listed) causes.emplace_back("and so on");
  throw Error(Status::no_path, fmt::to_string(fmt::join(causes, "; ")));
}

}  // namespace vernier::linear
