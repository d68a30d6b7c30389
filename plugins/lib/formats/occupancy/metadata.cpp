#include "lib/formats/occupancy/metadata.hpp"

#include <fmt/format.h>

#include <map>
#include <vernier/error.hpp>

#include "text/text.hpp"
#include "yaml/yaml.hpp"

namespace vernier::occupancy {
namespace {

using Kind = yaml::Node::Kind;

/// One value, with what a message about it needs.
struct Field {
  const yaml::Node& node;
  std::string key;
  std::string where;

  [[noreturn]] void refuse(const std::string& wanted) const {
    const std::string found = node.kind == Kind::scalar ? fmt::format(", not '{}'", node.text) : "";
    throw InputError(fmt::format("{}: {} must be {}{}", where, key, wanted, found));
  }
  std::string word() const { return text::lower_case(text::trimmed(node.text)); }
  double number() const {
    if (const auto value = text::parse_number(word())) return *value;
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
  Fields(const yaml::Node& root, const std::string& file) : file_(file) {
    if (root.kind != Kind::map) {
      throw InputError(file +
                       ":1: a ROS map is a YAML file with keys such as image and resolution");
    }
    for (std::size_t i = 0; i < root.items.size(); i += 2) {
      const Field field{root.items[i + 1], text::lower_case(root.items[i].text),
                        fmt::format("{}:{}", file, root.items[i].line)};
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
  if (const auto number = text::parse_number(field.word())) return *number != 0;
  if (const std::optional<bool> flag = field.node.boolean()) return *flag;
  field.refuse("0, 1, true or false");
}

Metadata metadata_of(const Fields& fields) {
  Metadata metadata;
  const Field& image = fields["image"];
  if (image.word().empty()) image.refuse("the name of a file");
  metadata.image = image.node.text;
  metadata.image_where = image.where;
  metadata.resolution = fields["resolution"].number(1e-9, 1e9);

  const Field& origin = fields["origin"];
  if (origin.node.kind != Kind::list || origin.node.items.size() != 3) origin.refuse("[x, y, yaw]");
  const auto part = [&](int index) {
    return Field{origin.node.items[index], "each part of origin", origin.where}.number(-1e12, 1e12);
  };
  metadata.origin = {part(0), part(1)};
  const std::string yaw = Field{origin.node.items[2], "", ""}.word();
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
  const std::string lower = text::lower_case(yaml);
  const auto mentions = [&](const char* word) { return lower.find(word) != std::string::npos; };
  // A scene's octomap has a resolution and an origin too.
  return mentions("occupied_thresh") || mentions("free_thresh") ||
         (mentions("image:") && !mentions("collision_objects"));
}

Metadata read_metadata(const std::string& path, Files files, Context context) {
  return metadata_of(
      Fields(yaml::parse(files.read_lines(path, context), path, files, context), path));
}

}  // namespace vernier::occupancy
