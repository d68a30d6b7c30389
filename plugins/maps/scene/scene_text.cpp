#include "maps/scene/scene_text.hpp"

#include <fmt/format.h>

#include <set>

#include "lib/formats/meshes/mesh_file.hpp"
#include "maps/scene/geometry_messages.hpp"
#include "text/text.hpp"

namespace vernier::scene {
namespace {

/// The scene's name is the first line. Each object is "* name", its pose, the count of its shapes,
/// each shape with a pose and a colour, and its subframes. A "." ends the file.
class SceneTextReader {
 public:
  SceneTextReader(const std::string& path, models::ModelFiles& files)
      : path_(path),
        files_(files),
        text_(files.files().read_text(path, files.context())),
        lines_(text_) {}

  SceneMessage read() {
    SceneMessage scene{path_};
    std::set<std::string> names;
    // An editor may have dropped the first line of a scene that has no name.
    if (!text_.starts_with("* ")) lines_.next();
    for (std::string_view marker = word(); marker != "."; marker = word()) {
      if (marker != "*") refuse(fmt::format("expected '* name' or '.', not '{:.40}'", marker));
      CollisionObject object = read_object();
      // MoveIt gives an object that is named again its new pose, and then adds to it.
      if (!names.insert(object.id).second) {
        scene.objects.push_back({.id = object.id,
                                 .where = object.where,
                                 .pose = object.pose,
                                 .operation = CollisionObject::Operation::move});
        object.operation = CollisionObject::Operation::append;
      }
      scene.objects.push_back(std::move(object));
    }
    if (!text::trimmed(line_).empty() || !text::trimmed(lines_.rest()).empty()) {
      refuse("there is more after the '.' that ends a scene");
    }
    return scene;
  }

 private:
  std::string where() const { return fmt::format("{}:{}", path_, lines_.number()); }
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(where() + ": " + cause);
  }

  /// Moves on to a line that has a word left.
  void seek_word() {
    while (text::trimmed(line_).empty()) {
      const auto next = lines_.next();
      if (!next) refuse("the scene is cut short: it does not end with '.'");
      line_ = *next;
    }
  }
  std::string_view word() {
    seek_word();
    return text::take_word(line_);
  }
  std::string rest_of_line() { return std::string(text::trimmed(std::exchange(line_, {}))); }

  double number() {
    const std::string_view written = word();
    const auto value = text::parse<double>(written);
    if (!value || !(std::abs(*value) < meshes::largest_length)) {
      refuse(fmt::format("expected a number, not '{:.40}'", written));
    }
    return *value;
  }
  std::uint32_t whole_number() {
    const std::string_view written = word();
    const auto value = text::parse<std::uint32_t>(written);
    if (!value) refuse(fmt::format("expected a whole number, not '{:.40}'", written));
    return *value;
  }
  Transform pose() {
    const Vector3 position{number(), number(), number()};
    const std::array turn{number(), number(), number(), number()};
    return Transform::shift(position) * turn_of(turn[0], turn[1], turn[2], turn[3]);
  }

  CollisionObject read_object() {
    CollisionObject object{rest_of_line(), where()};
    if (object.id.empty()) refuse("an object needs a name");
    seek_word();
    const bool has_pose = text::trimmed(line_).find_first_of(" \t") != std::string_view::npos;
    if (has_pose) object.pose = pose();
    for (std::uint32_t count = whole_number(); count > 0; --count) {
      object.shapes.push_back(read_shape());
      object.shapes.back().pose = pose();
      for (int channel = 0; channel < 4; ++channel) number();
    }
    for (std::uint32_t count = has_pose ? whole_number() : 0; count > 0; --count) {
      const std::string name(word());
      object.subframes[name] = pose();
    }
    return object;
  }

  Shape read_shape() {
    const std::string_view type = word();
    const std::string place = where();
    if (type == "box")
      return models::primitive(ShapeType::box, {number(), number(), number()}, place);
    if (type == "sphere") return models::primitive(ShapeType::sphere, {number()}, place);
    // The radius comes first here, unlike in a message.
    if (type == "cylinder")
      return models::primitive(ShapeType::cylinder, {number(), number()}, place);
    if (type == "mesh") return files_.mesh(read_triangles(), place);
    refuse(fmt::format("'{:.40}' is not supported; use a box, sphere, cylinder or mesh", type));
  }

  geometry::Mesh read_triangles() {
    const std::size_t vertices = whole_number();
    const std::size_t triangles = whole_number();
    if (triangles == 0) refuse("a mesh needs triangles");
    geometry::Mesh mesh;
    while (mesh.vertices.size() < 3 * vertices) mesh.vertices.push_back(number());
    while (mesh.triangles.size() < 3 * triangles) {
      const std::uint32_t index = mesh.triangles.emplace_back(whole_number());
      if (index >= vertices) refuse(fmt::format("the mesh has no vertex {}", index));
    }
    return mesh;
  }

  const std::string& path_;
  models::ModelFiles& files_;
  std::string text_;
  text::Lines lines_;
  /// What is left of the present line.
  std::string_view line_;
};

}  // namespace

SceneMessage read_scene_text(const std::string& path, models::ModelFiles& files) {
  return SceneTextReader(path, files).read();
}

}  // namespace vernier::scene
