// These classes plan from inside a program.
//
// Each constructor loads the plugins and the map. It throws vernier::Error with the status
// `bad_input` for a fault in the config or its files, and `plugin_error` for a fault in a plugin.
// A query never throws: its result has a status. Use each object on one thread at a time. Separate
// objects share nothing.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>
#include <vernier/distances.hpp>
#include <vernier/geometry.hpp>
#include <vernier/host/config.hpp>
#include <vernier/host/log.hpp>
#include <vernier/host/query.hpp>
#include <vernier/robot.hpp>
#include <vernier/sensor.hpp>

namespace vernier::host {

/// A Pipeline is what `vernier plan` runs: a map, a robot, a checker, a planner, the stages and the
/// final check.
class Pipeline {
 public:
  explicit Pipeline(const Config& config, Log log = {});
  /// While `interrupt` is true, long work ends early as `cancelled`. Unlike `cancel`, that includes
  /// this constructor and every other member. Only the caller clears the flag, which must outlive
  /// the pipeline.
  Pipeline(const Config& config, Log log, const std::atomic<bool>& interrupt);
  Pipeline(Pipeline&&) noexcept;
  Pipeline& operator=(Pipeline&&) noexcept;
  ~Pipeline();

  Result plan(const Query& query);
  /// Ends the running query as `cancelled`. If no query is running, the next one is cancelled.
  /// There is one exception: if a thread calls `cancel` after another thread's query has ended, and
  /// then calls `plan` itself, the cancel is ignored. Any thread or signal handler may call this.
  void cancel() noexcept;
  /// Makes the time run out now for the planner or the stage that is running, and ends
  /// `improve_for`. The query goes on with the best path so far, or ends as `timeout` if there is
  /// none. It does nothing between queries. Any thread or signal handler may call this.
  void stop() noexcept;
  /// Saves the last query, with the map or the scene as it was then, for `vernier replay`. Throws
  /// InputError if the config was not made `with_recording`, if there has been no query, or if the
  /// file cannot be written.
  void record(const std::string& path);
  /// Returns the config's own queries.
  std::vector<Query> queries() const;
  /// Reads a file as `read_queries` does, but under the config's [limits]. Throws InputError for
  /// any fault in the file.
  std::vector<Query> queries(const std::string& path) const;
  /// Writes a file in any format of `-o`, which the extension chooses. Pictures show no trace of
  /// the search. Throws InputError if the file cannot be written, or belongs to the map or the
  /// robot.
  void save(const std::string& path, const Query& query, const Result& result);

  /// Edits a map of cells. Throws vernier::Error if the change is faulty or the map takes none.
  void change(const Change& change);
  /// Edits a 3-D scene while the robot stands at `at`, which is `last_end()` by default. If any
  /// change is faulty, it throws vernier::Error and makes none of them.
  void change_scene(std::vector<SceneChange> changes, const Endpoint& at = {});
  /// Applies a query's `changes`, `scene_changes` and `hold` as `plan` would, but does not plan. If
  /// any of them is faulty, it throws vernier::Error and makes none of them.
  void make_changes(const Query& query);
  /// Gives every cell of the map a cost, row by row from y = 0, as for a CostGrid. Planners repair
  /// their work only where the costs differ. If the costs are faulty or the map takes no changes,
  /// it throws vernier::Error and changes nothing.
  void update(std::span<const float> costs);
  /// Copies a window into the map, with the causes of its blocked cells. The window's frame says
  /// where it lies, and its cells must line up with the map's. Throws as the other `update` does.
  void update(const CostGrid& window);

  /// Returns the joints that the config plans for, with their limits.
  const Space& space() const;
  /// Returns the map of cells, without the robot's inflation, or null if the map has no cells. The
  /// grid shows later changes, and lasts as long as the pipeline.
  const Grid* grid() const;
  /// Returns where the last solved query ended, which is where a query with no start begins. It is
  /// an empty State until a query has been solved.
  const Endpoint& last_end() const;
  /// Calls `ask` with the checker of the map as it is now, and a context for the questions. Neither
  /// may be kept. States must have the dimension of `space()`, whose limits the checker ignores. A
  /// carried object may rest on a surface in a single state, and at the ends of a path. Throws
  /// vernier::Error if the checker fails.
  void ask_checker(const std::function<void(const Checker&, Context)>& ask);

  /// Returns the bodies that are near each other in each of some states, on the map as it is now.
  /// Throws vernier::Error if the checker offers no distances, or fails.
  std::vector<NearPair> nearest_pairs(States states, const DistanceRequest& request = {});
  /// Returns the time from which a trajectory is not proved free on the map as it is now, to a
  /// millisecond, or nullopt if it is free to its end. What comes before the time `from` is not
  /// looked at. Throws vernier::Error if the path is no trajectory of this robot.
  std::optional<double> first_blocked_time(const Path& trajectory, double from = 0);

  /// Returns an arm's links, without their shapes and with its held joints as they are now. With
  /// `space()` they make a vernier::Arm. Throws vernier::Error if the robot has no links.
  Assembly links();
  /// Returns the pose of an arm's link in a state. The default link is the tool. Throws
  /// vernier::Error if the robot has no such link, or the state does not fit it.
  LinkPose forward_kinematics(const Endpoint& state, const std::string& link = "");
  /// Returns up to `most` distinct states within the limits that meet the poses, whether or not
  /// they collide. The search begins at `near`, and the states nearest to it come first. States
  /// that differ only by whole turns count as one. Throws vernier::Error for a fault in the
  /// arguments.
  std::vector<State> inverse_kinematics(const PoseGoals& poses, const Endpoint& near,
                                        std::size_t most = 1);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// A Simulation is what `vernier drive` runs: a simulated robot senses, replans and moves through
/// the map. Each member but `drive` works as the member of Pipeline with the same name.
class Simulation {
 public:
  explicit Simulation(const Config& config, Log log = {});
  Simulation(const Config& config, Log log, const std::atomic<bool>& interrupt);
  Simulation(Simulation&&) noexcept;
  Simulation& operator=(Simulation&&) noexcept;
  ~Simulation();

  /// Drives one trip. The result's path is the route driven, however the trip ended.
  Result drive(const Query& query);
  void cancel() noexcept;
  void save(const std::string& path, const Query& query, const Result& result);
  const Space& space() const;
  const Endpoint& last_end() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// A Navigation steers a real robot by its scans. Its config needs only [robot] and [planner]. Each
/// member throws vernier::Error if the planner fails, or an argument is not finite.
class Navigation {
 public:
  explicit Navigation(const Config& config, Log log = {});
  Navigation(Navigation&&) noexcept;
  Navigation& operator=(Navigation&&) noexcept;
  ~Navigation();

  /// Starts a trip, and ends any trip that is under way.
  void begin(Point goal);
  /// Returns the pose to drive straight to, which is the goal on the last step. Returns nullopt if
  /// the goal cannot be reached. Throws vernier::Error if no trip is under way.
  std::optional<Pose> step(const Scan& scan);
  /// Ends the trip, and lets the planner save what it has learned.
  void end();
  /// Moves the goal of the trip, as when a landmark shows that the pose has drifted. It may be
  /// called before every step. Throws vernier::Error if no trip is under way.
  void correct_goal(Point goal);

  /// The reason is "goal_occupied", "no_room", "too_little_seen" or "no_way".
  struct Stop {
    std::string reason;
    std::string message;
  };
  /// Says why the last step returned nullopt. Both members are empty if it did not. The trip is
  /// still under way, so the caller may wait and then step again.
  const Stop& why_stopped() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace vernier::host
