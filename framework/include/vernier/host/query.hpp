// What is asked of a pipeline, and what it answers.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>
#include <vernier/error.hpp>
#include <vernier/grid.hpp>
#include <vernier/path.hpp>

namespace vernier::host {

using JointValues = std::map<std::string, double>;

/// Joint values in order, the name of one of the robot's states, or values by joint name. A start
/// by name may also set joints that are not planned for; they stay there for that query.
using Endpoint = std::variant<State, std::string, JointValues>;

/// Gives a cost, or `vernier::blocked`, to the cells whose centres lie between two corners.
struct Change {
  Point from;
  Point to;
  double cost = blocked;
};

/// The caller's own name for a query, if it has one.
using QueryId = std::variant<std::monostate, std::int64_t, double, std::string>;

struct MoveItRequest;

struct Query {
  Endpoint start;
  Endpoint goal;
  /// Applied to the map first. They last.
  std::vector<Change> changes{};
  QueryId id{};
  /// Set in a query that was read from a MoveIt request.
  std::shared_ptr<const MoveItRequest> request{};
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
  /// The names of an arm's joints.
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

  bool solved() const { return status == Status::ok; }
};

/// The queries of a file in any format of `--queries`. Throws InputError for any fault in it.
std::vector<Query> read_queries(const std::string& path);

/// The status as results spell it: "solved", "no_path" and so on.
std::string to_string(Status status);

/// The line that `--json` prints, without its end.
std::string to_json(const Result& result);

}  // namespace vernier::host
