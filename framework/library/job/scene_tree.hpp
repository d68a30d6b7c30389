// The scenes that a job may pass through.
//
// A step's changes depend on where the robot is: a box that is grasped from another side is carried
// in another way, and is later left in another place. So each step with changes makes a branch for
// each way in which the robot can stand. The world is in one of these scenes at a time.
#pragma once

#include <list>
#include <vernier/job.hpp>

#include "run/runner.hpp"

namespace vernier::host {

class SceneTree {
 public:
  /// The world as it is now is scene 0. The runner and the steps must outlive the tree.
  SceneTree(LocalRunner& runner, const std::vector<Query>& steps);

  std::size_t size() const { return scenes_.size(); }
  /// Returns the scene after a step's changes. Unless `is_exact`, a known scene serves if the robot
  /// holds its objects in almost the same place there.
  std::size_t after(const StepStart& start, bool is_exact);
  std::size_t parent_of(std::size_t scene) const { return scenes_[scene].parent; }
  /// Puts the world in a scene. Throws StepError if a step's changes are faulty.
  void enter(std::size_t scene);
  /// Stops saving the scenes that are entered, for a caller that will seldom go back to one.
  void stop_saving() { is_saving_ = false; }
  /// Returns what puts the world back to scene 0. It may outlive the tree.
  const World::RollBack& roll_back() const { return first_; }

 private:
  struct Branch {
    std::size_t parent = 0;
    /// The changes of this step made the scene, with the robot in this state.
    std::size_t step = 0;
    State state{};
    std::vector<std::size_t> children{};
  };

  /// Tells whether a step's changes have the same outcome in two states.
  bool are_alike(const Query& step, StateView a, StateView b) const;

  /// These go back to an ancestor of a scene. They return the scenes that lead from there to it,
  /// last first. A map of cells undoes its changes one step at a time, and a 3-D scene is restored.
  std::vector<std::size_t> undo_towards(std::size_t scene);
  std::vector<std::size_t> restore_towards(std::size_t scene);

  LocalRunner& runner_;
  const std::vector<Query>& steps_;
  /// These are the links that the job attaches objects to, and the names of those objects.
  std::set<std::size_t> carriers_;
  std::set<std::string> carried_;
  std::vector<Branch> scenes_{1};
  /// It is empty while the world is between scenes.
  std::optional<std::size_t> current_ = 0;
  World::RollBack first_;
  bool is_saving_ = true;
  /// On a map of cells, these undo the steps that led to the current scene.
  std::vector<World::RollBack> undos_;
  /// These put the world back to the scenes that were entered last. The latest is first.
  std::list<std::pair<std::size_t, World::RollBack>> saved_;
};

}  // namespace vernier::host
