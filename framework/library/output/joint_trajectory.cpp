// Writes trajectories as ROS 2's trajectory_msgs/JointTrajectory, in the YAML that its tools read.
#include <fmt/format.h>

#include <cmath>

#include "io/words.hpp"
#include "output/writer.hpp"
#include "run/timing_check.hpp"

namespace vernier::host {
namespace {

/// ROS reads YAML 1.1, in which a number with no point is an integer, or with an exponent is text.
std::string yaml_real(double value) {
  std::string text = fmt::to_string(value + 0.0);
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('e'), text.size()), ".0");
  return text;
}

/// Spells one state's row of `all`, moved on by `delay` seconds at its `rates`, which may be empty.
std::string yaml_row(const Path& path, std::size_t row, const std::vector<double>& all,
                     const std::vector<double>& rates, double delay) {
  std::vector<std::string> numbers;
  for (std::size_t i = row * path.dimension; i < std::min(all.size(), (row + 1) * path.dimension);
       ++i)
    numbers.push_back(yaml_real(all[i] + (i < rates.size() ? delay * rates[i] : 0)));
  return "[" + join(numbers, ", ") + "]";
}

/// Writes a document for each query that was solved, and a comment for each that was not.
class JointTrajectoryWriter final : public Writer {
 public:
  explicit JointTrajectoryWriter(const std::string& path) : Writer(path) {
    file_.write("# trajectory_msgs/JointTrajectory, in Vernier's format 1\n");
  }

  void add(const Query& /*query*/, const Result& result, Runner& /*runner*/) override {
    ++count_;
    if (!result.solved())
      return file_.write(fmt::format("# query {}: {}\n", count_, to_string(result.status)));
    if (result.path.times.empty()) {
      throw InputError(path_ +
                       ": a JointTrajectory needs times, but this path has none; make `retime` the "
                       "last [[stage]]");
    }
    std::vector<std::string> names = result.joints;
    if (names.empty()) names = {"x", "y"};
    // A string of JSON is one of YAML too.
    for (std::string& name : names) name = json_string(name);
    file_.write(fmt::format("{}# query {}\njoint_names: [{}]\npoints:\n",
                            has_document_ ? "---\n" : "", count_, join(names, ", ")));
    has_document_ = true;
    write_points(result.path);
  }

 private:
  void write_points(const Path& path) {
    constexpr long long per_second = 1'000'000'000;
    const auto nanoseconds = [&](std::size_t i) {
      return std::llround(path.times[i] * per_second);
    };
    if (path.times.back() >= std::numeric_limits<std::int32_t>::max())
      throw InputError(path_ + ": this trajectory lasts longer than a ROS message can say");
    // Given accelerations, a controller fits quintics. Only the cubics have been proved.
    const bool is_smooth = has_cubic_accelerations(path);
    for (std::size_t i = 0; i < path.size(); ++i) {
      // Controllers refuse a time that is no later than the one before it. A stored result may have
      // such a time.
      if (i + 1 < path.size() && nanoseconds(i) == nanoseconds(i + 1)) continue;
      // Between states that are close together, even the rounding of a time would show as jerk.
      const double delay = static_cast<double>(nanoseconds(i)) / per_second - path.times[i];
      file_.write(
          fmt::format("- positions: {}\n  velocities: {}\n  accelerations: {}\n"
                      "  time_from_start: {{sec: {}, nanosec: {}}}\n",
                      yaml_row(path, i, path.values, path.velocities, delay),
                      yaml_row(path, i, path.velocities, path.accelerations, delay),
                      is_smooth ? yaml_row(path, i, path.accelerations, {}, 0) : "[]",
                      nanoseconds(i) / per_second, nanoseconds(i) % per_second));
    }
  }

  bool has_document_ = false;
};

}  // namespace

std::unique_ptr<Writer> open_joint_trajectory_writer(const std::string& path) {
  return std::make_unique<JointTrajectoryWriter>(path);
}

}  // namespace vernier::host
