// A runner whose queries may go on from one another: all that the embedding APIs do.
#pragma once

#include "run/last_end.hpp"
#include "run/runner.hpp"

namespace vernier::host {

/// The members are those of Pipeline.
class QuerySequence {
 public:
  explicit QuerySequence(std::unique_ptr<LocalRunner> runner) : runner_(std::move(runner)) {}

  LocalRunner& runner() const { return *runner_; }
  /// With a start: its own, or where the last solved query ended.
  Query completed(const Query& query) const { return last_end_.with_start(query).value_or(query); }

  Result run(const Query& given);
  void change_scene(std::vector<SceneChange> changes, const Endpoint& at);
  void save(const std::string& path, const Query& given, const Result& result);
  LinkPose forward_kinematics(const Endpoint& state, const std::string& link);
  std::vector<State> inverse_kinematics(const PoseGoals& poses, const Endpoint& near,
                                        std::size_t most);

 private:
  /// The world for a state, which may set joints that are not planned for.
  const World& world_at(const Endpoint& state);

  std::unique_ptr<LocalRunner> runner_;
  LastEnd last_end_;
};

}  // namespace vernier::host
