// A Query is what a program asks of a pipeline, and a Result is the answer.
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
#include <vernier/value.hpp>

namespace vernier::host {

using JointValues = std::map<std::string, double>;

/// An Endpoint is a start or a goal. It gives the joints' values in order, or names one of the
/// robot's states, or gives values by joint name. A start in the last form may also set joints that
/// are not planned for, which keep those values for that query.
using Endpoint = std::variant<State, std::string, JointValues>;

/// The order is x, y, z, w.
using Quaternion = std::array<double, 4>;

/// A PoseGoal says where one link of an arm must be, in the world's frame. If the position or the
/// quaternion is left out, any value will do.
struct PoseGoal {
  std::optional<Vector3> position{};
  std::optional<Quaternion> quaternion{};
  /// An empty name means the robot's tool.
  std::string link{};
  /// The tolerances are in metres and radians.
  double position_tolerance = 1e-4;
  double orientation_tolerance = 1e-3;
  /// The link may spin about this axis, which is given in the link's own frame.
  std::optional<Vector3> free_axis{};
};

/// These poses must all be met at once. A robot with two arms may have a pose for each.
using PoseGoals = std::vector<PoseGoal>;
/// A goal may take any form of an Endpoint, or be given by poses.
using AnyGoal = std::variant<State, std::string, JointValues, PoseGoals>;

/// An AxisCone keeps a link's `axis` within `within` radians of the world's direction `along`.
struct AxisCone {
  Vector3 axis{};
  Vector3 along{};
  double within = 0;
  /// An empty name means the robot's tool.
  std::string link{};
};

/// A ToolPath is a line through poses that a link follows, such as a seam.
struct ToolPath {
  /// Give poses, or the path of a CSV file that holds them. A pose that leaves out its position or
  /// its orientation keeps that of the pose before.
  std::vector<PoseGoal> poses{};
  std::string file{};
  /// This is the unit of the poses' positions: "m", "cm", "mm" or "in". By default it is what the
  /// file's titles say, or else metres.
  std::string unit{};
  /// The poses are in the frame of a part. The part has this position, in metres, and this
  /// orientation, relative to the object or link named `frame`, or else to the world.
  std::string frame{};
  std::optional<Vector3> position{};
  std::optional<Quaternion> quaternion{};
  /// These four are as for a PoseGoal, and hold all along the path.
  std::string link{};
  std::optional<Vector3> free_axis{};
  double position_tolerance = 1e-3;
  double orientation_tolerance = 1e-2;
  /// If this is true, the arm moves freely to the first pose, in whichever posture the path needs.
  bool approach = false;
  /// The arm may leave the path this often, to change its posture.
  std::size_t breaks = 0;
};

/// A LinkPose says where a link is, in the world's frame.
struct LinkPose {
  std::string link;
  Vector3 position{};
  Quaternion quaternion{0, 0, 0, 1};
};

/// A Change gives a cost, or `vernier::blocked`, to the cells whose centres lie in the box with the
/// corners `from` and `to`.
struct Change {
  Point from{};
  Point to{};
  double cost = blocked;
  /// If the polygon has corners, it is used in place of the box.
  std::vector<Point> polygon{};
};

struct ConfigNode;

/// A SceneChange edits a 3-D scene. Make one with the static functions.
struct SceneChange {
  /// Adds an object, in place of any object with the same name. `keys` holds the keys of a
  /// [[map.object]] as TOML, which is read as if it were a file in `directory`. Throws InputError
  /// if the text is not TOML.
  static SceneChange add(std::string_view keys, const std::string& directory = ".");
  /// Adds a cloud from memory as `add` would. `points` holds x, y and z of each point, with NaN for
  /// a missing point. Throws InputError also if the count of numbers is not a multiple of three.
  static SceneChange add_cloud(std::string_view keys, std::vector<float> points);
  /// Moves an object. If the position or the quaternion is left out, the object keeps its own.
  static SceneChange move(std::string name, std::optional<Vector3> position,
                          std::optional<Quaternion> quaternion = {});
  static SceneChange remove(std::string name);
  /// Fixes an object to a link, which is the robot's tool by default. `touch` names the other links
  /// that the object may touch.
  static SceneChange attach(std::string name, std::string link = "",
                            std::vector<std::string> touch = {});
  /// Leaves a carried object in the scene, where it is now.
  static SceneChange detach(std::string name);
  /// Applies a MoveIt planning scene message from a YAML file.
  static SceneChange diff(std::string path);

  // The members below are the host's own, and may change in any release.
  enum class Operation { add, move, remove, attach, detach, diff };
  Operation operation = Operation::remove;
  /// This is the object's name, or a diff's path. An added object has its name among `keys`.
  std::string name{};
  std::optional<Vector3> position{};
  std::optional<Quaternion> quaternion{};
  std::string link{};
  std::vector<std::string> touch{};
  std::shared_ptr<const ConfigNode> keys{};
  std::shared_ptr<const std::vector<float>> points{};
};

/// A caller may give a query an id, which its result repeats.
using QueryId = std::variant<std::monostate, std::int64_t, double, std::string>;

/// A Setting is a value for one key of the config.
using Setting =
    std::variant<bool, double, std::string, std::vector<double>, std::vector<std::string>>;
/// Each key is dotted as for `--set`, such as "checker.padding" or "stage.1.velocity_scale".
using Settings = std::map<std::string, Setting>;

struct MoveItRequest;

struct Query {
  /// If the start is empty, the query begins where the last solved query ended.
  Endpoint start{};
  /// The goal must be empty if there are `goals`.
  Endpoint goal{};
  /// These changes are made to a map of cells before planning, and stay for later queries.
  std::vector<Change> changes{};
  QueryId id{};
  /// `read_queries` sets this for a MoveIt request. Its content is the host's own.
  std::shared_ptr<const MoveItRequest> request{};
  /// The path may end at any one of these goals.
  std::vector<AnyGoal> goals{};
  /// If this is true, the tool moves in a straight line and turns evenly.
  bool linear = false;
  /// The whole path must stay inside these cones.
  std::vector<AxisCone> keep{};
  /// A trajectory may not move the tool faster than this, in m/s.
  std::optional<double> tool_speed{};
  /// These changes are made to a 3-D scene before planning, with the robot at the start, and stay
  /// for later queries. If any of them is faulty, none is made.
  std::vector<SceneChange> scene_changes{};
  /// `hold` sets joints that are not planned for, such as a gripper's. The values stay for later
  /// queries.
  JointValues hold{};
  /// On a map of cells, a goal that cannot be reached moves to the nearest reachable point within
  /// this distance. A vehicle that starts within it, and within `yaw_tolerance`, stays there.
  double tolerance = 0;
  /// The name of the motion plugin that makes the path. If it is empty, `linear` decides.
  std::string motion{};
  /// A query with steps is a job. It has no goal of its own, and its steps have no start. They are
  /// planned together. If the job fails, none of its changes are made.
  std::vector<Query> steps{};
  /// A step with a blend does not stop at its goal. The tool may cut the corner within this many
  /// metres of the goal.
  double blend = 0;
  /// These keys of the config are changed for this query or step alone.
  Settings set{};
  /// A query with a tool path has no goal. Its motion is `follow`, unless it names another.
  std::optional<ToolPath> through{};
  /// The tool passes this pose on its way. The motion is `circular`, unless the query names
  /// another.
  std::optional<PoseGoal> via{};
  /// These say how the robot is moving at its start, in order or by joint name. The trajectory
  /// joins on to that motion. If they are empty, the robot is at rest.
  Endpoint start_velocity{};
  Endpoint start_acceleration{};
  /// A vehicle may end this many radians from its goal's heading.
  double yaw_tolerance = 0;
};

/// A StageResult gives the time that the planner or one stage took, and the length of its path.
struct StageResult {
  std::string name;
  double time_s = 0;
  double length = 0;
};

/// A StepResult says how one step of a job ended.
struct StepResult {
  /// This is the index in the job's path of the step's last state.
  std::size_t end = 0;
  /// A step with `goals` ends at `goals[*goal_index]`.
  std::optional<std::size_t> goal_index{};
  /// This is the step's id.
  QueryId id{};
};

/// A Stretch is a part of a path in which the tool does not follow its track at its `tool_speed`.
struct Stretch {
  /// The kind is "approach", "break" or "slow".
  std::string kind;
  /// These are the indices in the path of its first and last state.
  std::size_t begin = 0;
  std::size_t end = 0;
  /// This is the tool's least speed in a slow stretch, in m/s.
  double speed = 0;
};

/// A ReportedCost says when a planner reported a better path, and what that path cost.
struct ReportedCost {
  double time_s = 0;
  double cost = 0;
};

struct Result {
  Status status = Status::ok;
  /// The message gives the cause of a failure.
  std::string message;
  std::string planner;
  /// These name the values of a state: an arm's joints, or a vehicle's x, y and yaw.
  std::vector<std::string> joints;
  /// The path is empty unless the query was solved. A drive always gives the route driven.
  Path path;
  double length = 0;
  double cost = 0;
  double time_s = 0;
  double setup_s = 0;
  std::map<std::string, double, std::less<>> stats;
  /// If the config has stages, this lists the planner and then each stage.
  std::vector<StageResult> stages;
  /// This is the query's id.
  QueryId id{};
  /// If a query with `goals` is solved, the path ends at `goals[*goal_index]`.
  std::optional<std::size_t> goal_index{};
  /// If an arm's query is solved, this is the tool's pose at the end of the path.
  std::optional<LinkPose> tool{};
  /// `directions[i]` says how a vehicle leaves state i: 1 forwards, -1 backwards, and 0 if it turns
  /// on the spot or moves sideways. The last state repeats the direction before it.
  std::vector<int> directions{};
  /// A solved job has one of these for each step.
  std::vector<StepResult> steps{};
  /// If a job fails at one of its steps, this is that step's index.
  std::optional<std::size_t> failed_step{};
  std::vector<Stretch> stretches{};
  /// If the status is `invalid_path`, this holds the states of the path that the host refused.
  Path rejected_path{};
  /// An anytime planner's result lists the reports that the host accepted. Their costs fall.
  std::vector<ReportedCost> reports{};
  /// On a map of elevations, this is the ground's height at each state, in the map's unit of
  /// length.
  std::vector<double> heights{};

  bool solved() const { return status == Status::ok; }
};

/// Reads a file in any format of `--queries`. Throws InputError for any fault in the file.
std::vector<Query> read_queries(const std::string& path);

/// Reads a query from a table with the keys of a config's [[query]]. It serves a program that holds
/// such tables in a form of its own, such as a binding for another language. Throws InputError for
/// any fault in the table, with a message that begins with the faulty value's `where`.
///
/// The program builds the tree of `vernier_value`, in which no string may be null. An integer that
/// a double cannot hold has its digits in `text`. Text that may hold zero bytes has its length in
/// `count`. Large clouds can stay out of the tree: each added object that has the key `points`
/// takes the next of `clouds` instead, until they run out. They are laid out as for `add_cloud`.
Query query_from_table(Value table, std::vector<std::vector<float>> clouds = {});

/// Writes a result as `Pipeline::save` does, in a format that does not show the map. Throws
/// vernier::Error with the status `invalid_query` for a format that does, and InputError if the
/// file cannot be written.
void save_result(const std::string& path, const Query& query, const Result& result);

/// Spells a status as results do: "solved", "no_path" and so on.
std::string to_string(Status status);

/// Returns the line that `--json` prints, without its newline.
std::string to_json(const Result& result);
/// Returns a query as one line of JSON, which `query_from_json` reads.
std::string to_json(const Query& query);
/// Reads what `to_json` wrote for a query. Throws InputError if the text is not a query.
Query query_from_json(std::string_view text);
/// Reads what `to_json` wrote for a result. Throws InputError if the text is not a result.
Result result_from_json(std::string_view text);

}  // namespace vernier::host
