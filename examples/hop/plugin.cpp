// A kind of motion of your own. The tool lifts, crosses and sets down, in three straight lines.
#include <vernier/motion.hpp>
#include <vernier/vernier.hpp>

using namespace vernier;

class Hop : public MotionGenerator {
 public:
  static void describe(Description& about) {
    about.name = "hop";
    about.summary = "Lifts the tool, moves it level, and lowers it onto a pose";
    about.needs_scene = true;
    about.follows_scene = true;
    about.real("height", 0.1, "How far above the higher end it crosses").above(0).unit("m");
  }

  explicit Hop(const Setup& setup)
      : space_(setup.space()),
        links_(setup.robot().find<Geometry>()->assembly()),
        height_(setup["height"].real()) {}

  std::optional<MotionResult> generate(const MotionRequest& request, Context context) override {
    if (request.goals.size() != 1 || request.goals[0].poses.size() != 1)
      throw InputError("a hop takes one pose as its goal");
    const Track track = track_to(request.goals[0].poses[0], request.start);

    Path path;
    path.add(request.start);
    const auto solver = request.host.find<IkSolver>();
    for (std::size_t i = 1; i < track.poses.size(); ++i) {
      if (follow({arm_, track.shape, track.poses[i - 1], track.poses[i]}, *solver, path, context))
        continue;
      context.explain("the arm cannot follow the hop");
      return std::nullopt;
    }

    // What the arm carries may rest on a surface where the hop ends.
    request.host.find<GoalChecker>()->allow_contacts(path.back(), /*only=*/true, context);
    if (request.host.find<Checker>()->check_path(path.states(), context)) {
      context.explain("the hop is blocked");
      return std::nullopt;
    }
    // Given the track, the host proves that the tool keeps to it, also after the stages.
    return MotionResult{path, 0, {track}};
  }

 private:
  Track track_to(const PoseRegion& goal, StateView start) const {
    const Transform from = arm_.pose(goal.link, start);
    const Transform to = goal.nearest(from, goal.tolerance.exact());
    const double top = std::max(from.translation[2], to.translation[2]) + height_;
    const auto above = [top](Transform pose) {
      pose.translation[2] = top;
      return pose;
    };
    return {{.link = goal.link, .tolerance = {1e-3, 1e-2}}, {from, above(from), above(to), to}};
  }

  /// Extends the path along one line, in steps of at most 5 mm and 0.02 rad.
  bool follow(const LinkConstraint& line, const IkSolver& solver, Path& path,
              Context context) const {
    const int steps = 1 + static_cast<int>(std::max(line.length() / 0.005, line.angle() / 0.02));
    for (int i = 1; i <= steps; ++i) {
      context.throw_if_stopped();
      const PoseRegion region = line.region_at(1.0 * i / steps);
      const Transform pose = region.nearest(arm_.pose(line.link(), path.back()), {0, 0, 0});
      const IkTarget target = region.target_at(pose, {1e-6, 1e-6});
      const std::optional<State> next =
          arm_.solve_nearby(solver, {{&target, 1}, path.back()}, context);
      if (!next || space_.joint_past_limit(*next) != nullptr ||
          line.find_exit(path.back(), *next, 0.5))
        return false;
      path.add(*next);
    }
    return true;
  }

  Space space_;
  Assembly links_;
  Arm arm_{links_, space_};
  double height_;
};

VERNIER_PLUGIN(Hop)
