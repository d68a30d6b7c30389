// The steps of a job, each as a query of its own.
#pragma once

#include "world/world.hpp"

namespace vernier::host {

/// Lists a job's steps, each with the cones, speed, tolerance and settings that it takes from the
/// job. A step's start holds only what the job's start says of joints that are not planned for.
/// Throws `invalid_query` for a key that a job or a step cannot have.
std::vector<Query> steps_of(const Query& job);

/// Returns one of those steps with the state that it starts in. A step that has no goal gets that
/// state as its goal too. `joints` are a result's.
Query starting_at(Query step, const std::vector<std::string>& joints, StateView state);

/// Lists the steps of a solved job, each with its start.
std::vector<Query> steps_as_done(const Query& job, const Result& result);

inline bool has_goal(const Query& query) {
  return !query.goals.empty() || !is_absent(query.goal) || query.through;
}

/// Names a step in a message, as in "step 2 ('lift')".
std::string step_title(std::size_t index, const Query& step);

/// A StepError is the failure of one step of a job. Its message names the step.
class StepError : public Error {
 public:
  StepError(std::size_t index, const Query& step, const Error& cause)
      : Error(cause.status(), step_title(index, step) + ": " + cause.what()), index_(index) {}
  std::size_t step() const { return index_; }

 private:
  std::size_t index_;
};

using StepVisitor = std::function<void(const Query& step, const World& world)>;

/// Shows `visit` each step of a solved job, with the world that it was planned in. `roll_back` puts
/// the world back to before the first step, and the steps' changes are then made again. If it is
/// null, each step is shown with the scene as it is now.
void replay_steps(std::span<const Query> steps, World& world, const World::RollBack& roll_back,
                  const StepVisitor& visit);

}  // namespace vernier::host
