#include "job/job_runner.hpp"

#include "job/assembly.hpp"
#include "job/job_call.hpp"
#include "query/change_table.hpp"

namespace vernier::host {
namespace {

class JobRunner final : public Planning {
 public:
  using Planning::Planning;

 private:
  World::RollBack solve_job(const Query& job, CallContext& call, Result& result) override {
    CallContext unstoppable(loading_hooks_);
    check_query(job, unstoppable);
    std::vector<Query> everything = job.steps;
    everything.push_back(changes_of(job));
    const World::RollBack roll_back = own_world().checkpoint(everything, unstoppable);
    try {
      return plan_steps(job, call, result);
    } catch (...) {
      roll_back(unstoppable);
      throw;
    }
  }

  World::RollBack plan_steps(const Query& job, CallContext& call, Result& result) {
    const Query at_start{.start = job.start, .goal = job.start, .hold = job.hold, .set = job.set};
    if (is_absent(job.start))
      throw Error(Status::invalid_query, "the job has no 'start', and no earlier query was solved");
    change(changes_of(job), cancelled());
    prepare(at_start, cancelled());
    const State start = begin_step(at_start, call).start;
    result.planner = profile_.config->planner->plugin->name;
    const auto choice = profile_.config->job ? profile_.config->job
                                             : registry_.choose(config_.root().entry("job"), "job",
                                                                default_job_planner);
    const Instance planner(*choice, own_world().dependencies(), call);

    JobCall legs(*this, steps_of(job), call.context().seed());
    assemble(legs.choose_legs(planner, start, call), legs, start, call, result);
    return legs.scenes().roll_back();
  }
};

}  // namespace

std::unique_ptr<LocalRunner> make_planning(CheckedConfig config, Hooks hooks) {
  return std::make_unique<JobRunner>(std::move(config), std::move(hooks));
}

}  // namespace vernier::host
