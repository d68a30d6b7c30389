// Planning from inside a program.
//
// The constructors load the plugins and the map, and throw vernier::Error: `bad_input` for a fault
// in the config or its files, `plugin_error` for one in a plugin. Queries report through their
// result instead. Use each object on one thread at a time; separate objects share nothing.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vernier/host/config.hpp>
#include <vernier/host/log.hpp>
#include <vernier/host/query.hpp>
#include <vernier/sensor.hpp>

namespace vernier::host {

/// Map, robot, checker, planner, stages and the final check: what `vernier plan` runs.
class Pipeline {
 public:
  explicit Pipeline(const Config& config, Log log = {});
  Pipeline(Pipeline&&) noexcept;
  Pipeline& operator=(Pipeline&&) noexcept;
  ~Pipeline();

  Result plan(const Query& query);
  /// Edits the map. Throws vernier::Error for a bad change, or a map that takes none.
  void change(const Change& change);
  /// Edits a 3-D scene, with the robot at `at`: by default, where the last solved query ended.
  /// Throws vernier::Error for a bad change, and then makes none of them.
  void change_scene(std::vector<SceneChange> changes, const Endpoint& at = {});
  /// Gives every cell of the map a cost, row by row from y = 0, as for a CostGrid. Planners repair
  /// only where it differs. Throws as `change` does, and then changes nothing.
  void update(std::span<const float> costs);
  /// The same for a window of the map, or all of it, with the causes of its blocked cells. The
  /// window's frame says where it lies, and its cells must line up with the map's.
  void update(const CostGrid& window);
  /// Ends the query now running as `cancelled`, or else the next one. A thread that cancels another
  /// thread's query too late does not cancel one that it then runs itself. Safe from any thread or
  /// signal handler.
  void cancel() noexcept;
  /// Writes a file in any format of `-o`, by its extension. Pictures have no trace of the search.
  /// Throws InputError, also for a file of the map or the robot.
  void save(const std::string& path, const Query& query, const Result& result);

  /// Where a link of an arm is in a state; by default, its tool. Throws vernier::Error.
  LinkPose forward_kinematics(const Endpoint& state, const std::string& link = "");
  /// Up to `most` distinct states within the limits that meet the poses, whether or not they
  /// collide. The search begins at `near`, and those nearest to it come first. States that differ
  /// only by whole turns count as one. Throws vernier::Error for a fault in the arguments.
  std::vector<State> inverse_kinematics(const PoseGoals& poses, const Endpoint& near,
                                        std::size_t most = 1);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// A simulated robot that senses, replans and moves through the map: what `vernier drive` runs.
class Simulation {
 public:
  explicit Simulation(const Config& config, Log log = {});
  Simulation(Simulation&&) noexcept;
  Simulation& operator=(Simulation&&) noexcept;
  ~Simulation();

  Result drive(const Query& query);
  /// As for Pipeline.
  void cancel() noexcept;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// A sensor-driven planner for a real robot. Its config needs only [robot] and [planner]. Every
/// member throws vernier::Error on failure.
class Navigation {
 public:
  explicit Navigation(const Config& config, Log log = {});
  Navigation(Navigation&&) noexcept;
  Navigation& operator=(Navigation&&) noexcept;
  ~Navigation();

  /// Starts a trip.
  void begin(Point goal);
  /// The pose to drive straight to, which is the goal on the last step. Nothing when the goal
  /// cannot be reached.
  std::optional<Pose> step(const Scan& scan);
  /// Ends the trip, and lets the planner save what it has learned.
  void end();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace vernier::host
