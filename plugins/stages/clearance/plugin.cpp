#include <vernier/guard.hpp>
#include <vernier/plugin.hpp>

#include "lib/kinematics/robot_arm.hpp"
#include "stages/clearance/detour.hpp"
#include "stages/clearance/pusher.hpp"

namespace vernier::clearance {

class Clearance final : public Stage, public Guard, public Checker, public Screen {
 public:
  static void describe(Description& about) {
    about.name = "clearance";
    about.summary = "Keeps the robot at a distance from obstacles, wherever there is room";
    about.follows_scene = true;
    about.real("distance", 0.03, "The distance to keep, from the robot and what it carries")
        .between(1e-6, 1e9)
        .unit("length");
  }

  explicit Clearance(const Setup& setup)
      : motions_(setup),
        checker_(setup.checker()),
        screen_(setup.screen()),
        constraint_(setup.constraint()),
        distances_(distances_in(setup)),
        arm_(setup),
        gauge_(*distances_, *arm_, setup["distance"].real()) {}

  Path improve(const Path& path, Context context) override {
    constexpr int most_detours = 3;
    Path best{path.dimension, path.values};
    if (motions_.is_on_line()) return best;
    gauge_.calibrate(path.states());
    if (!arm_->links().empty() && gauge_.distance() > gauge_.longest_lever())
      context.warn("`clearance` asks for a distance greater than the arm's reach; it is in metres");
    try {
      const Requirement requirement = giving_way_at_ends(path.states(), 0, context);
      for (int detours = 0;; ++detours) {
        push_clear(best, gauge_, requirement, motions_, constraint_.get(), context);
        // Random motions would hardly ever stay inside a cone.
        if (constraint_ || detours == most_detours) break;
        std::optional<Path> round = go_round(best, gauge_, requirement, motions_, context);
        if (!round) break;
        best = std::move(*round);
      }
    } catch (const Error& error) {
      if (error.status() != Status::timeout) throw;
    }
    return best;
  }

  // A later stage needs some slack to round corners in, so it must keep only 95% of the distance.
  // Where the path is closer than that, it must keep what the path has, less a little. This may be
  // called again with that stage's path, and the losses must not add up.
  void keep(States path, Context context) override {
    if (motions_.is_on_line()) return;
    gauge_.calibrate(path);
    const double distance = gauge_.distance();
    Requirement& kept = kept_.emplace(gauge_, 0.95 * distance, gauge_.spacing() / 2);
    const auto pinch = [&](const Sample& sample, const NearPair& pair) {
      const double slack = std::max(0.015 * distance, 0.2 * (kept.whole() - pair.distance));
      kept.add_pinch(sample.state, pair, std::max(0.8 * pair.distance, pair.distance - slack));
      return false;
    };
    gauge_.along(path, {0.965 * distance}, pinch, context);
  }

  void report(States path, Context context) override {
    gauge_.calibrate(path);
    const Requirement ends = giving_way_at_ends(path, gauge_.distance(), context);
    const Requirement as_at_ends = giving_way_at_ends(path, HUGE_VAL, context);
    bool has_given_way = false;
    const double widest = 16 * gauge_.distance();
    double least = widest;
    DistanceRequest request;
    const auto note = [&](const Sample& sample, const NearPair& pair) {
      // Two bodies that are close at an end count if they come far closer still.
      if (ends.of(sample.state, pair) == ends.whole() ||
          pair.distance < as_at_ends.of(sample.state, pair) / 2) {
        least = std::min(least, pair.distance);
      } else {
        has_given_way = true;
      }
      request.range = std::clamp(least, 1e-9, request.range);
      return false;
    };
    // Most paths come near their distance somewhere, and a narrow range is far quicker to search.
    for (const double range : {1.2 * gauge_.distance(), widest / 4, widest}) {
      request.range = range;
      if (least == widest) gauge_.along(path, request, note, context);
    }
    if (least < widest || !has_given_way) context.count("least_clearance", least);
  }

  std::size_t first_blocked(States states, Context context) const override {
    states.count = checker_->first_blocked(states, context);
    return first_too_near(states, 1, context);
  }

  // The screen asks for a little more than the checker, so that what it passes is seldom refused.
  std::size_t find_suspect(States states, Find which, Context context) const override {
    const std::size_t suspect = screen_ ? screen_->find_suspect(states, which, context)
                                        : checker_->first_blocked(states, context);
    if (suspect < states.count && which == Find::any) return suspect;
    return first_too_near({states.values, suspect, states.dimension}, 1.025, context);
  }

  std::optional<Contact> check_path(States path, Context context) const override {
    std::optional<Contact> contact = checker_->check_path(path, context);
    if (!kept_) return contact;
    if (contact) path.count = contact->segment + 1;
    const auto is_too_near = [&](const Sample& sample, const NearPair& pair) {
      if (pair.distance >= kept_->of(sample.state, pair)) return false;
      contact = {sample.segment, sample.fraction};
      return true;
    };
    gauge_.along(path, {kept_->whole()}, is_too_near, context);
    return contact;
  }

  std::string why_blocked(StateView state, Context context) const override {
    return checker_->is_free(state, context) ? "is nearer to an obstacle than `clearance` allows"
                                             : checker_->why_blocked(state, context);
  }

 private:
  static std::shared_ptr<const Distances> distances_in(const Setup& setup) {
    if (auto distances = setup.distances()) return distances;
    throw InputError(setup.parameters().where() +
                     ": clearance needs a checker that offers distances, such as fcl or grid");
  }

  Requirement giving_way_at_ends(States path, double flat, Context context) const {
    Requirement requirement(gauge_, gauge_.distance(), flat);
    Path ends;
    ends.add(path[0]);
    ends.add(path[path.count - 1]);
    const auto pinch = [&](const Sample& sample, const NearPair& pair) {
      requirement.add_pinch(sample.state, pair, pair.distance);
      return false;
    };
    gauge_.at(ends.states(), {gauge_.distance()}, pinch, context);
    return requirement;
  }

  std::size_t first_too_near(States states, double factor, Context context) const {
    std::size_t first = states.count;
    const auto is_too_near = [&](const Sample& sample, const NearPair& pair) {
      if (pair.distance >= factor * kept_->of(sample.state, pair)) return false;
      first = sample.segment;
      return true;
    };
    if (kept_) gauge_.at(states, {factor * kept_->whole()}, is_too_near, context);
    return first;
  }

  paths::Motions motions_;
  std::shared_ptr<const Checker> checker_;
  /// These two may be null.
  std::shared_ptr<const Screen> screen_;
  std::shared_ptr<const PathConstraint> constraint_;
  std::shared_ptr<const Distances> distances_;
  kinematics::RobotArm arm_;
  Gauge gauge_;
  /// This is what later stages must keep. It is empty on a line, which they cannot leave.
  std::optional<Requirement> kept_;
};

}  // namespace vernier::clearance

VERNIER_PLUGIN(vernier::clearance::Clearance)
