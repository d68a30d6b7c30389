// A job planner that takes the cheapest goal of each step in turn, and never looks ahead.
#include <vernier/job.hpp>
#include <vernier/vernier.hpp>

class Greedy : public vernier::JobPlanner {
 public:
  static void describe(vernier::Description& about) {
    about.name = "@NAME@";
    about.summary = "Takes the cheapest goal of each step in turn";
  }

  explicit Greedy(const vernier::Setup& /*setup*/) {}

  // The host plans and checks each leg. This function only says which legs to plan, and picks one
  // for each step.
  std::optional<std::vector<std::size_t>> plan_job(vernier::Job& job, vernier::StateView start,
                                                   vernier::Context context) override {
    std::vector<std::size_t> chosen;
    vernier::State state(start.begin(), start.end());
    std::size_t scene = 0;
    for (std::size_t step = 0; step < job.step_count(); ++step) {
      scene = job.scene_after({step, scene, state}, context);
      const vernier::StepStart from{step, scene, state};
      std::size_t goal_count = 0;
      job.inspect(
          from, [&](const vernier::StepView& view) { goal_count = view.request.goals.size(); },
          context);

      std::optional<vernier::Leg> best;
      for (std::size_t goal = 0; goal < goal_count; ++goal) {
        vernier::Leg leg = job.plan({from, goal}, context);
        if (leg.status == vernier::Status::ok && (!best || leg.cost < best->cost))
          best = std::move(leg);
      }
      // The host reports the step and the cause of the last leg that failed.
      if (!best) return std::nullopt;
      chosen.push_back(best->number);
      state.assign(best->path.back().begin(), best->path.back().end());
    }
    return chosen;
  }
};

VERNIER_PLUGIN(Greedy)
