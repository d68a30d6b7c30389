#include "maps/scene/octomap_message.hpp"

#include <zlib.h>

#include "lib/formats/meshes/encoding.hpp"
#include "maps/scene/geometry_messages.hpp"
#include "text/text.hpp"

namespace vernier::scene {
namespace {

std::optional<std::string> decode_hex(std::string_view digits) {
  if (digits.size() % 2 != 0) return std::nullopt;
  std::string bytes;
  for (const char* pair = digits.data(); pair != digits.data() + digits.size(); pair += 2) {
    unsigned char byte = 0;
    if (std::from_chars(pair, pair + 2, byte, 16).ptr != pair + 2) return std::nullopt;
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

std::string inflate_bytes(const std::string& packed, const ros::Message& field,
                          const meshes::Source& source) {
  for (std::string bytes(4 * packed.size(), '\0');; bytes.resize(2 * bytes.size())) {
    uLongf size = bytes.size();
    const int status = uncompress(reinterpret_cast<Bytef*>(bytes.data()), &size,
                                  reinterpret_cast<const Bytef*>(packed.data()), packed.size());
    if (status == Z_OK) return bytes.substr(0, size);
    if (status != Z_BUF_ERROR || size < bytes.size())
      field.refuse("the compressed data is damaged");
    source.check_limit("file_bytes", 2 * bytes.size());
  }
}

/// ROS prints a list of numbers, rosbridge base 64, and Robowflex a zlib stream in hexadecimal.
std::string read_bytes(const ros::Message& field, const meshes::Source& source) {
  if (field.is_list()) {
    std::string bytes;
    for (const double value : field.numbers()) {
      if (value < -128 || value > 255 || value != std::floor(value))
        field.refuse("expected bytes, from -128 to 127");
      bytes += static_cast<char>(static_cast<int>(value));
    }
    return bytes;
  }
  std::string written = field.text();
  std::erase_if(written, text::is_blank);
  if (const auto packed = decode_hex(written); packed && written.starts_with("78"))
    return inflate_bytes(*packed, field, source);
  const auto bytes = meshes::decode_base64(written);
  if (!bytes) field.refuse("expected a list of bytes; if it was left out, save the message whole");
  return *bytes;
}

}  // namespace

std::optional<CollisionObject> read_octomap_message(const ros::Message& message,
                                                    clouds::UnknownSpace unknown,
                                                    const models::ModelFiles& files) {
  const bool has_pose = message["data"].empty();
  const ros::Message tree = has_pose ? message["octomap"] : message;
  message.expect_fields({"header", "origin", "octomap", "binary", "id", "resolution", "data"},
                        ros::Unknown::refuse_misspelling);
  message["octomap"].expect_fields({"header", "binary", "id", "resolution", "data"},
                                   ros::Unknown::refuse_misspelling);
  CollisionObject object{octomap_id, message.where(), ros::read_frame(message),
                         read_pose(message["origin"])};
  // As in MoveIt, only the outer header places it.
  ros::read_frame(tree);
  const std::string id = tree["id"].text();
  const auto no_octomap = [&]() -> std::optional<CollisionObject> {
    if (id.empty()) return std::nullopt;
    if (unknown == clouds::UnknownSpace::blocked)
      files.context().warn(message.where() +
                           ": the octomap has no data, so its unknown space blocks nothing");
    object.operation = CollisionObject::Operation::remove;
    return object;
  };
  if (tree["data"].empty()) return no_octomap();

  const meshes::Source source(message.where(), files.files(), files.context());
  const clouds::OctomapData data{id, tree["resolution"].number(),
                                 !tree["binary"].empty() && tree["binary"].boolean(),
                                 read_bytes(tree["data"], source)};
  if (data.nodes.empty()) return no_octomap();
  object.shapes = blocked_cubes(data, unknown, source);
  if (id != "OcTree")
    tree["id"].warn("the octomap is an obstacle, though MoveIt reads only an OcTree");
  return object;
}

}  // namespace vernier::scene
