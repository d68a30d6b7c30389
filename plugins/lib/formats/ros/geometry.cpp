#include "lib/formats/ros/geometry.hpp"

#include <fmt/format.h>

#include <cmath>

namespace vernier::ros {

std::string read_frame(const Message& stamped) {
  const Message header = stamped["header"];
  header.expect_fields({"seq", "stamp", "frame_id"}, Unknown::refuse_misspelling);
  if (header["stamp"].is_table())
    header["stamp"].expect_fields({"secs", "nsecs", "sec", "nanosec"});
  const std::string name = header["frame_id"].text();
  return name.starts_with('/') ? name.substr(1) : name;
}

std::vector<double> read_coordinates(const Message& point, std::string_view letters,
                                     double largest) {
  const bool is_lenient = point.is_lenient();
  std::vector<double> values;
  const auto add = [&](const Message& field, bool may_be_empty) {
    values.push_back(may_be_empty ? field.number_or_zero() : field.number());
    if (std::abs(values.back()) >= largest) field.refuse("expected a number of a sensible size");
  };
  if (point.is_table() || (is_lenient && !point.is_list())) {
    if (is_lenient && letters == "xyz") {
      point.expect_fields({"x", "y", "z"});
    } else {
      point.expect_fields({"x", "y", "z", "w"}, Unknown::refuse);
    }
    for (const char letter : letters) add(point[std::string(1, letter)], true);
    return values;
  }
  for (const Message& item : point.items()) add(item, is_lenient);
  if (values.size() == letters.size()) return values;
  point.refuse(is_lenient
                   ? fmt::format("{} numbers are expected here", letters.size())
                   : fmt::format("expected {} numbers, not {}", letters.size(), values.size()));
}

Vector3 read_vector(const Message& vector, double largest) {
  const std::vector<double> values = read_coordinates(vector, "xyz", largest);
  return {values[0], values[1], values[2]};
}

Quaternion read_quaternion(const Message& orientation, double largest) {
  const std::vector<double> values = read_coordinates(orientation, "xyzw", largest);
  Quaternion quaternion{values[0], values[1], values[2], values[3]};
  if (orientation.is_list() || !orientation["w"].empty()) return quaternion;
  if (quaternion != Quaternion{})
    orientation.warn("a `w` that is left out is 1, as in ROS 2; in ROS 1 it is 0");
  quaternion[3] = 1;
  return quaternion;
}

}  // namespace vernier::ros
