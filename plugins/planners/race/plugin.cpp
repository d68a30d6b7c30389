#include <deque>
#include <mutex>
#include <thread>

#include "lib/paths/team.hpp"

namespace vernier::race {

class Race final : public paths::TeamPlanner {
 public:
  static void describe(Description& about) {
    about.name = "race";
    about.summary = "Runs planners at once, each on its own thread";
    about.follows_scene = true;
    about.takes_vehicles = true;
    about.steers = true;
    about.directed = true;
    about.repeatable = false;
    paths::Team::declare(about, "The planners");
    about.choice(
        "winner", "first|best",
        "The first path wins and the rest are cancelled, or all finish and the cheapest wins");
  }

  explicit Race(const Setup& setup)
      : team_(setup), first_wins_(setup["winner"].text() == "first") {}

 private:
  Path run(const paths::Team::Job& job, Context context) override {
    std::vector<paths::Team::Attempt> attempts(team_.size());
    std::deque<Subcontext> lanes;
    for (std::size_t i = 0; i < team_.size(); ++i) lanes.emplace_back(context);
    std::optional<std::size_t> winner;
    std::once_flag finish_line;
    const auto run_lane = [&](std::size_t i) {
      attempts[i] = team_.attempt(i, job, lanes[i], context);
      if (!first_wins_ || attempts[i].status != Status::ok) return;
      std::call_once(finish_line, [&] {
        winner = i;
        for (Subcontext& lane : lanes) lane.cancel();
      });
    };
    {
      std::vector<std::jthread> threads;
      for (std::size_t i = 1; i < team_.size(); ++i) threads.emplace_back(run_lane, i);
      run_lane(0);
    }
    if (!first_wins_) winner = cheapest(attempts);
    if (!winner) team_.give_up(attempts, context);
    return team_.accept(attempts, *winner, context);
  }

  std::optional<std::size_t> cheapest(const std::vector<paths::Team::Attempt>& attempts) const {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < attempts.size(); ++i) {
      if (attempts[i].status != Status::ok) continue;
      if (!best || team_.cost(attempts[i].path) < team_.cost(attempts[*best].path)) best = i;
    }
    return best;
  }

  paths::Team team_;
  bool first_wins_;
};

}  // namespace vernier::race

VERNIER_PLUGIN(vernier::race::Race)
