#include "lib/formats/occupancy/metadata.hpp"

#include <fmt/core.h>
#include <yaml-cpp/yaml.h>

#include <map>
#include <vernier/error.hpp>

#include "lib/base/text/text.hpp"

namespace vernier::occupancy {
namespace {

/// One value, with what a message about it needs.
struct Field {
  YAML::Node node;
  std::string key;
  std::string where;

  [[noreturn]] void refuse(const std::string& wanted) const {
    const std::string found = node.IsScalar() ? fmt::format(", not '{}'", node.Scalar()) : "";
    throw InputError(fmt::format("{}: {} must be {}{}", where, key, wanted, found));
  }
  std::string word() const { return text::lower(text::trim(node.Scalar())); }
  double number() const {
    const auto value = text::parse<double>(word());
    if (value && std::isfinite(*value)) return *value;
    refuse(word().find(',') == std::string::npos ? "a number" : "a number with a decimal point");
  }
  double number(double least, double most) const {
    const double value = number();
    if (value < least || value > most) refuse(fmt::format("from {} to {}", least, most));
    return value;
  }
};

class Fields {
 public:
  Fields(const YAML::Node& root, const std::string& file) : file_(file) {
    if (!root.IsMap()) {
      throw InputError(file +
                       ":1: a ROS map is a YAML file with keys such as image and resolution");
    }
    for (const auto& entry : root) {
      const Field field{entry.second, text::lower(entry.first.Scalar()),
                        fmt::format("{}:{}", file, entry.first.Mark().line + 1)};
      if (!fields_.emplace(field.key, field).second) field.refuse("given only once");
    }
  }

  bool has(const std::string& key) const { return fields_.contains(key); }
  const Field& operator[](const std::string& key) const {
    if (!has(key)) throw InputError(fmt::format("{}:1: the key '{}' is missing", file_, key));
    return fields_.at(key);
  }

 private:
  std::string file_;
  std::map<std::string, Field> fields_;
};

Mode mode_of(const Field& field) {
  const std::string word = field.word();
  if (word == "trinary") return Mode::trinary;
  if (word == "scale") return Mode::scale;
  if (word == "raw") return Mode::raw;
  field.refuse("trinary, scale or raw");
}

bool flag_of(const Field& field) {
  if (const auto number = text::parse<double>(field.word()); number && std::isfinite(*number)) {
    return *number != 0;
  }
  bool flag = false;
  if (!YAML::convert<bool>::decode(field.node, flag)) field.refuse("0, 1, true or false");
  return flag;
}

Metadata metadata_of(const Fields& fields) {
  Metadata metadata;
  const Field& image = fields["image"];
  if (image.word().empty()) image.refuse("the name of a file");
  metadata.image = image.node.Scalar();
  metadata.image_where = image.where;
  metadata.resolution = fields["resolution"].number(1e-9, 1e9);

  const Field& origin = fields["origin"];
  if (!origin.node.IsSequence() || origin.node.size() != 3) origin.refuse("[x, y, yaw]");
  const auto part = [&](int index) {
    return Field{origin.node[index], "each part of origin", origin.where}.number(-1e12, 1e12);
  };
  metadata.origin = {part(0), part(1)};
  const std::string yaw = Field{origin.node[2], "", ""}.word();
  metadata.yaw_was_nan = yaw == "nan" || yaw == "-nan" || yaw == ".nan";
  metadata.yaw = metadata.yaw_was_nan ? 0 : part(2);

  if (fields.has("mode")) metadata.mode = mode_of(fields["mode"]);
  metadata.negate = flag_of(fields["negate"]);
  metadata.occupied_thresh = fields["occupied_thresh"].number(0, 1);
  metadata.free_thresh = fields["free_thresh"].number(0, 1);
  if (metadata.mode != Mode::raw && metadata.free_thresh > metadata.occupied_thresh) {
    fields["free_thresh"].refuse("no more than occupied_thresh");
  }
  return metadata;
}

}  // namespace

bool looks_like_metadata(std::string_view yaml) {
  const std::string lower = text::lower(yaml);
  const auto mentions = [&](const char* word) { return lower.find(word) != std::string::npos; };
  // A scene's octomap has a resolution and an origin too.
  return mentions("occupied_thresh") || mentions("free_thresh") ||
         (mentions("image:") && !mentions("collision_objects"));
}

Metadata parse_metadata(const std::string& yaml, const std::string& file) {
  try {
    return metadata_of(Fields(YAML::Load(yaml), file));
  } catch (const YAML::Exception& error) {
    throw InputError(fmt::format("{}:{}: {}", file, std::max(error.mark.line, 0) + 1, error.msg));
  }
}

}  // namespace vernier::occupancy
