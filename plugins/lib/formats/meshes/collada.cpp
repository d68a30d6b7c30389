// COLLADA's visual scene: the nodes, and the geometry that they place.
//
// Any element may have a unit of its own, so lengths become metres as soon as they are read.
#include <fmt/format.h>

#include <numbers>
#include <optional>

#include "lib/formats/meshes/collada_file.hpp"
#include "lib/formats/meshes/formats.hpp"
#include "lib/formats/meshes/scene_graph.hpp"

namespace vernier::meshes {
namespace {

bool is_transform(std::string_view name) {
  return name == "matrix" || name == "translate" || name == "rotate" || name == "scale" ||
         name == "lookat" || name == "skew";
}

Vector3 normalised(const Vector3& v) { return 1 / norm(v) * v; }

class ColladaScene {
 public:
  explicit ColladaScene(Source& source) : file_(source), instances_(source) {}

  Mesh read() {
    visit(chosen_scene(), none, 0);
    // A skin needs its joints, which may be anywhere in the scene.
    for (const auto& [instance, node] : controllers_) add_controller(*instance, node);
    return instances_.flatten();
  }

 private:
  static constexpr std::size_t none = ~std::size_t{0};

  /// One use of a <node>. Its descendants follow it in `nodes_`, up to `end`.
  struct Node {
    const Element* element;
    std::size_t parent;
    std::size_t end = 0;
    /// Found when first needed, so that a fault in a camera's transform does no harm.
    std::optional<Affine> pose = std::nullopt;
  };

  const Element& chosen_scene() const {
    for (const Element* scene : children(file_.root(), "scene")) {
      if (const Element* instance = scene->FirstChildElement("instance_visual_scene")) {
        return file_.target(*instance, "url", "visual_scene");
      }
    }
    std::vector<const Element*> scenes;
    for (const Element* library : children(file_.root(), "library_visual_scenes")) {
      std::ranges::copy(children(*library, "visual_scene"), std::back_inserter(scenes));
    }
    if (scenes.size() == 1) return *scenes[0];
    file_.at(file_.root())
        .refuse(scenes.empty() ? "has no <visual_scene> to place its geometry"
                               : "has several visual scenes, and no <scene> that chooses one");
  }

  void visit(const Element& element, std::size_t parent, std::size_t depth) {
    file_.at(element);
    instances_.count_node(depth);
    const std::size_t node = nodes_.size();
    nodes_.push_back({&element, parent});
    for (const Element* child : children(element)) {
      const std::string_view name = child->Name();
      if (name == "node") {
        visit(*child, node, depth + 1);
      } else if (name == "instance_node") {
        visit(file_.target(*child, "url", "node"), node, depth + 1);
      } else if (name == "instance_geometry") {
        const Mesh& mesh = mesh_of(file_.target(*child, "url", "geometry"));
        instances_.add(mesh, pose_of(node));
      } else if (name == "instance_controller") {
        instances_.count_node(depth);
        controllers_.emplace_back(child, node);
      } else if (!is_transform(name) && name != "instance_camera" && name != "instance_light" &&
                 name != "asset" && name != "extra" && name != "evaluate_scene") {
        file_.at(*child).warn(fmt::format("the unknown element <{}> is ignored", name));
      }
    }
    nodes_[node].end = nodes_.size();
  }

  const Mesh& mesh_of(const Element& geometry) {
    if (!meshes_.contains(&geometry)) meshes_[&geometry] = read_collada_geometry(file_, geometry);
    return meshes_[&geometry];
  }

  Affine pose_of(std::size_t node) {
    if (node == none) return {};
    if (!nodes_[node].pose) {
      Affine pose = pose_of(nodes_[node].parent);
      for (const Element* child : children(*nodes_[node].element)) {
        if (is_transform(child->Name())) pose = pose * in_metres(transform_of(*child), *child);
      }
      nodes_[node].pose = pose;
    }
    return *nodes_[node].pose;
  }

  Affine in_metres(Affine pose, const Element& written_in) const {
    pose.translation = file_.metres_per_unit(written_in) * pose.translation;
    return pose;
  }

  Affine matrix_of(std::span<const double> m, const Element& written_in) const {
    if (!geometry::is_affine_row(m[12], m[13], m[14], m[15])) {
      file_.at(written_in).refuse("a matrix is written row by row, and must end with 0 0 0 1");
    }
    return Affine::from_rows(m);
  }

  Affine transform_of(const Element& element) const {
    const std::string_view name = element.Name();
    if (name == "matrix") return matrix_of(file_.numbers(element, 16), element);
    const std::size_t count = name == "lookat" ? 9 : name == "skew" ? 7 : name == "rotate" ? 4 : 3;
    const std::vector<double> n = file_.numbers(element, count);
    const Vector3 first = geometry::vertex_at(n, 0);
    if (name == "translate") return {.translation = first};
    if (name == "scale") return Affine::scaling(first);
    if (name == "rotate") {
      if (n[3] == 0) return {};
      if (first == Vector3{}) file_.at(element).refuse("<rotate> needs an axis");
      return Affine::rigid(Transform::turn(normalised(first), n[3] * std::numbers::pi / 180));
    }
    if (name == "lookat") {
      // An eye, a point of interest and an up direction. The node's -z faces the point.
      const Vector3 back = first - geometry::vertex_at(n, 1);
      const Vector3 right = cross(geometry::vertex_at(n, 2), back);
      if (right == Vector3{}) file_.at(element).refuse("<lookat> gives no direction");
      return {{normalised(right), normalised(cross(back, right)), normalised(back)}, first};
    }
    // Few programs read a skew, and a mix-up of its two axes would give another shape.
    if (n[0] != 0) file_.at(element).refuse("<skew> is not supported; export it as a <matrix>");
    return {};
  }

  const Element& source_of(const Element& parent, std::string_view semantic) const {
    return file_.target(file_.input(parent, semantic), "source", "source");
  }

  /// The geometry that a <skin> or a <morph> deforms. A morph must leave it as it is.
  const Mesh& base_of(const Element& deformer, std::size_t depth) {
    instances_.count_node(depth);
    if (is_named(deformer, "morph")) {
      const Element& weights = source_of(file_.child(deformer, "targets"), "MORPH_WEIGHT");
      for (const double weight : file_.numbers(file_.child(weights, "float_array"))) {
        if (weight != 0) file_.at(deformer).refuse("a <morph> has weights; export a plain mesh");
      }
    }
    if (const Element* inner = file_.find(deformer, "source", "controller");
        inner != nullptr && file_.find(deformer, "source", "geometry") == nullptr) {
      return base_of(file_.child(*inner, "morph"), depth + 1);
    }
    return mesh_of(file_.target(deformer, "source", "geometry"));
  }

  void add_controller(const Element& instance, std::size_t node) {
    const Element& controller = file_.target(instance, "url", "controller");
    const Element* const skin = controller.FirstChildElement("skin");
    const Mesh& mesh = base_of(skin != nullptr ? *skin : file_.child(controller, "morph"), 0);
    if (skin == nullptr) return instances_.add(mesh, pose_of(node));

    Affine bind_shape;
    if (const Element* matrix = skin->FirstChildElement("bind_shape_matrix")) {
      bind_shape = matrix_of(file_.numbers(*matrix, 16), *matrix);
    }
    const Element& joints = file_.child(*skin, "joints");
    const Element& list = source_of(joints, "JOINT");
    const Element* const ids = list.FirstChildElement("IDREF_array");
    const auto names = ColladaFile::words(ids != nullptr ? *ids : file_.child(list, "Name_array"));
    const Element& array = file_.child(source_of(joints, "INV_BIND_MATRIX"), "float_array");
    const std::vector<double> inverse_binds = file_.numbers(array, 16 * names.size());
    const std::map<std::string, std::size_t> skeleton = joints_of(instance);
    std::vector<Affine> poses;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const auto joint = skeleton.find(std::string(names[i]));
      if (joint == skeleton.end()) file_.at(list).refuse("there is no joint " + quote(names[i]));
      const Affine inverse_bind = matrix_of(std::span(inverse_binds).subspan(16 * i), array);
      poses.push_back(pose_of(joint->second) * in_metres(inverse_bind * bind_shape, *skin));
    }
    file_.at(*skin);
    instances_.add_skinned(mesh, poses);
  }

  /// The nodes by the names that a skin may use. Those under the instance's <skeleton> come first.
  std::map<std::string, std::size_t> joints_of(const Element& instance) {
    std::map<std::string, std::size_t> joints;
    const auto add_tree = [&](std::size_t root) {
      for (std::size_t i = root; i < nodes_[root].end; ++i) instances_.count_node(0);
      for (const char* key : {"sid", "id", "name"}) {
        for (std::size_t i = root; i < nodes_[root].end; ++i) {
          joints.emplace(attribute(*nodes_[i].element, key), i);
        }
      }
    };
    for (const Element* skeleton : children(instance, "skeleton")) {
      for (const std::string_view url : ColladaFile::words(*skeleton)) {
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
          if (url == "#" + attribute(*nodes_[i].element, "id")) add_tree(i);
        }
      }
    }
    add_tree(0);
    return joints;
  }

  ColladaFile file_;
  Instances instances_;
  std::vector<Node> nodes_;
  std::vector<std::pair<const Element*, std::size_t>> controllers_;
  std::map<const Element*, Mesh> meshes_;
};

}  // namespace

Mesh read_collada(Source& source) { return ColladaScene(source).read(); }

}  // namespace vernier::meshes
