#include <numeric>

#include "lib/paths/team.hpp"

namespace vernier::fallback {

class Fallback final : public paths::TeamPlanner {
 public:
  static void describe(Description& about) {
    about.name = "fallback";
    about.summary = "Tries planners in order until one finds a path";
    about.follows_scene = true;
    about.takes_vehicles = true;
    about.steers = true;
    about.directed = true;
    paths::Team::declare(about, "The planners, first choice first");
    about.real("shares", "Each one's share of the time; equal by default. Time left over passes on")
        .list()
        .above(0);
  }

  explicit Fallback(const Setup& setup)
      : team_(setup),
        shares_(setup.has("shares") ? setup["shares"].reals() : std::vector(team_.size(), 1.0)) {
    if (shares_.size() != team_.size()) setup["shares"].refuse("give one share for each planner");
  }

 private:
  Path run(const paths::Team::Job& job, Context context) override {
    std::vector<paths::Team::Attempt> attempts;
    for (auto share = shares_.begin(); share != shares_.end(); ++share) {
      const Subcontext own(
          context, context.time_left() * *share / std::accumulate(share, shares_.end(), 0.0));
      attempts.push_back(team_.attempt(attempts.size(), job, own, context));
      if (attempts.back().status == Status::ok)
        return team_.accept(attempts, attempts.size() - 1, context);
      if (context.stopped()) break;
    }
    team_.give_up(attempts, context);
  }

  paths::Team team_;
  std::vector<double> shares_;
};

}  // namespace vernier::fallback

VERNIER_PLUGIN(vernier::fallback::Fallback)
