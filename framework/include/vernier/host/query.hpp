// What is asked of a pipeline, and what it answers.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>
#include <vernier/error.hpp>
#include <vernier/grid.hpp>
#include <vernier/path.hpp>
#include <vernier/transform.hpp>

namespace vernier::host {

using JointValues = std::map<std::string, double>;

/// Joint values in order, the name of one of the robot's states, or values by joint name. A start
/// by name may also set joints that are not planned for; they stay there for that query.
using Endpoint = std::variant<State, std::string, JointValues>;

/// x, y, z and w.
using Quaternion = std::array<double, 4>;

/// Where one link of an arm must be, in the world. A part that is not given is free.
struct PoseGoal {
  std::optional<Vector3> position{};
  std::optional<Quaternion> quaternion{};
  /// Empty for the robot's tool.
  std::string link{};
  /// In metres and radians.
  double position_tolerance = 1e-4;
  double orientation_tolerance = 1e-3;
  /// An axis of the link, about which it may spin.
  std::optional<Vector3> free_axis{};
};

/// Poses that must all be met at once, such as one for each of two arms.
using PoseGoals = std::vector<PoseGoal>;
/// An Endpoint, or poses.
using AnyGoal = std::variant<State, std::string, JointValues, PoseGoals>;

/// Keeps an axis of a link within an angle, in radians, of a direction in the world.
struct AxisCone {
  Vector3 axis{};
  Vector3 along{};
  double within = 0;
  /// Empty for the robot's tool.
  std::string link{};
};

struct LinkPose {
  std::string link;
  Vector3 position{};
  Quaternion quaternion{0, 0, 0, 1};
};

/// Gives a cost, or `vernier::blocked`, to the cells whose centres lie between two corners.
struct Change {
  Point from{};
  Point to{};
  double cost = blocked;
  /// If it has corners, it stands in for the box.
  std::vector<Point> polygon{};
};

struct ConfigNode;

/// A change to a 3-D scene. Make one with the functions below.
struct SceneChange {
  /// `keys` are those of a [[map.object]] as TOML, read as if from a file in `directory`. It
  /// replaces an object of its name. Throws InputError for text that is not TOML.
  static SceneChange add(std::string_view keys, const std::string& directory = ".");
  /// The same for a cloud from memory: x y z of each point, with NaN for one that is missing.
  static SceneChange add_cloud(std::string_view keys, std::vector<float> points);
  /// What is not given stays as it is.
  static SceneChange move(std::string name, std::optional<Vector3> position,
                          std::optional<Quaternion> quaternion = {});
  static SceneChange remove(std::string name);
  /// An empty link is the robot's tool. `touch` names the other links that the object may touch.
  static SceneChange attach(std::string name, std::string link = "",
                            std::vector<std::string> touch = {});
  static SceneChange detach(std::string name);
  /// A MoveIt planning scene message, as a YAML file.
  static SceneChange diff(std::string path);

  // The rest is the host's own, and may change in any release.
  enum class Operation { add, move, remove, attach, detach, diff };
  Operation operation = Operation::remove;
  /// Of the object, or of a diff's file. What is added has its name among its keys.
  std::string name{};
  std::optional<Vector3> position{};
  std::optional<Quaternion> quaternion{};
  std::string link{};
  std::vector<std::string> touch{};
  std::shared_ptr<const ConfigNode> keys{};
  std::shared_ptr<const std::vector<float>> points{};
};

/// The caller's own name for a query, if it has one.
using QueryId = std::variant<std::monostate, std::int64_t, double, std::string>;

struct MoveItRequest;

struct Query {
  /// Left empty, it is where the last solved query ended.
  Endpoint start{};
  /// Left empty when there are `goals`.
  Endpoint goal{};
  /// Applied to the map first. They last.
  std::vector<Change> changes{};
  QueryId id{};
  /// Set by `read_queries` for a MoveIt request. What it holds is the host's own.
  std::shared_ptr<const MoveItRequest> request{};
  /// The path ends at any one of these.
  std::vector<AnyGoal> goals{};
  /// Whether the tool moves in a straight line, and turns evenly.
  bool linear = false;
  /// These hold along the whole path.
  std::vector<AxisCone> keep{};
  /// The most for a trajectory, in m/s.
  std::optional<double> tool_speed{};
  /// Applied to a 3-D scene first, all or none, with the robot at the start. They last.
  std::vector<SceneChange> scene_changes{};
  /// New values for joints that are not planned for, such as a gripper's. They last too.
  JointValues hold{};
  /// On a map of cells: a goal that cannot be reached moves to the nearest point within this that
  /// can.
  double tolerance = 0;
};

/// The path as the planner or one stage left it, and the time that this step took.
struct StageResult {
  std::string name;
  double time_s = 0;
  double length = 0;
};

struct Result {
  Status status = Status::ok;
  /// The cause, unless solved.
  std::string message;
  std::string planner;
  /// The names of an arm's joints, or a vehicle's x, y and yaw.
  std::vector<std::string> joints;
  /// When solved. For a drive it is the route driven, however that ended.
  Path path;
  double length = 0;
  double cost = 0;
  double time_s = 0;
  double setup_s = 0;
  std::map<std::string, double, std::less<>> stats;
  /// The planner and then each stage, when there are stages.
  std::vector<StageResult> stages;
  /// That of the query.
  QueryId id{};
  /// When a query with `goals` is solved: the one that was reached, from 0.
  std::optional<std::size_t> goal_index{};
  /// When an arm's query is solved: where its tool ends.
  std::optional<LinkPose> tool{};
  /// For a vehicle, at each state: 1 if it drives on forwards, -1 backwards, and 0 if it turns on
  /// the spot or moves sideways. The last is that of the motion before.
  std::vector<int> directions{};

  bool solved() const { return status == Status::ok; }
};

/// The queries of a file in any format of `--queries`. Throws InputError for any fault in it.
std::vector<Query> read_queries(const std::string& path);

/// The status as results spell it: "solved", "no_path" and so on.
std::string to_string(Status status);

/// The line that `--json` prints, without its end.
std::string to_json(const Result& result);

}  // namespace vernier::host
