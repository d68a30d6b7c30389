#include "api/query_sequence.hpp"

#include "output/writer.hpp"
#include "scene_world/pose_goals.hpp"
#include "scene_world/scene_world.hpp"
#include "tool/pose_sampler.hpp"

namespace vernier::host {

Result QuerySequence::run(const Query& given) {
  const std::optional<Query> with_start = last_end_.with_start(given);
  const Query& query = with_start ? *with_start : given;
  Result result = runner_->run(query, {});
  last_end_.note(query, result, runner_->has_made_changes());
  return result;
}

void QuerySequence::change_scene(std::vector<SceneChange> changes, const Endpoint& at) {
  const Query query = completed({.start = at, .scene_changes = std::move(changes)});
  runner_->change(query);
  runner_->prepare(query);
}

void QuerySequence::save(const std::string& path, const Query& given, const Result& result) {
  const Query query = completed(given);
  runner_->protect_inputs({path});
  const auto writer = open_writer(path, runner_->hooks().log);
  if (writer->wants_trace() && result.status != Status::invalid_query) runner_->prepare(query);
  writer->add(query, result, *runner_);
  writer->finish(*runner_);
}

LinkPose QuerySequence::forward_kinematics(const Endpoint& state, const std::string& link) {
  const Arm& arm = *with_arm(world_at(state)).arm();
  return arm.named_pose(arm.link_named(link), resolve_state(state, End::start, arm.space()));
}

std::vector<State> QuerySequence::inverse_kinematics(const PoseGoals& poses, const Endpoint& near,
                                                     std::size_t most) {
  const SceneWorld& world = with_arm(world_at(near));
  CallContext call(runner_->hooks(), runner_->seed());
  PoseSampler sampler(world.solver(call), regions_of(poses, *world.arm(), call.context()),
                      resolve_state(near, End::start, world.space()), call.context().seed());
  return sampler.draw_distinct(most, call.context());
}

const World& QuerySequence::world_at(const Endpoint& state) {
  runner_->prepare({state, state});
  return runner_->world();
}

}  // namespace vernier::host
