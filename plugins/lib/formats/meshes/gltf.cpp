// glTF's scene: the nodes, and the meshes that they place.
#include <fmt/format.h>

#include <numeric>

#include "lib/formats/meshes/formats.hpp"
#include "lib/formats/meshes/gltf_file.hpp"
#include "lib/formats/meshes/scene_graph.hpp"

namespace vernier::meshes {
namespace {

constexpr const char* gpu_instancing = "EXT_mesh_gpu_instancing";

/// Whether an extension is honoured, or has no bearing on shape.
bool is_understood(std::string_view extension) {
  for (const char* topic : {"_material", "_texture", "_light", "_technique", "_xmp"}) {
    if (extension.find(topic) != extension.npos) return true;
  }
  return extension == "KHR_mesh_quantization" || extension == gpu_instancing;
}

/// Scales, then turns by a quaternion (x, y, z, w), then shifts.
Affine compose(const double* shift, const double* turn, const double* scale) {
  return Affine::rigid(Transform::shift({shift[0], shift[1], shift[2]}) *
                       Transform::quaternion(turn[0], turn[1], turn[2], turn[3])) *
         Affine::scaling({scale[0], scale[1], scale[2]});
}

Affine local_pose(const GltfValue& node) {
  const std::vector<double> turn = node["rotation"].reals_or({0, 0, 0, 1});
  if (turn == std::vector<double>(4)) node["rotation"].refuse("must be a unit quaternion");
  const Affine parts = compose(node["translation"].reals_or({0, 0, 0}).data(), turn.data(),
                               node["scale"].reals_or({1, 1, 1}).data());
  if (!node["matrix"].exists()) return parts;
  const std::vector<double> m = node["matrix"].reals_or(std::vector<double>(16));
  if (!geometry::is_affine_row(m[3], m[7], m[11], m[15])) {
    node["matrix"].refuse("is written column by column, and its last row must be 0 0 0 1");
  }
  if (parts.axes != Affine().axes || parts.translation != Vector3{}) {
    node.refuse("has both a matrix and a translation, rotation or scale");
  }
  return Affine::from_columns(m);
}

class GltfScene {
 public:
  explicit GltfScene(Source& source) : source_(source), file_(source), instances_(source) {}

  Mesh read() {
    check_features();
    // A quarter turn about x takes glTF's y, which is up, to z.
    const Affine upright{{{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}}}};
    for (const std::size_t root : roots()) visit(root, upright, 0);
    // Only now are the poses of a skin's joints known.
    for (const auto& [index, pose] : poses_) {
      const GltfValue node = file_["nodes"].item(index);
      if (node["mesh"].exists()) place(node, pose);
    }
    return instances_.flatten();
  }

 private:
  void check_features() {
    for (const GltfValue& name : file_["extensionsRequired"].items()) {
      if (is_understood(name.text())) continue;
      source_.refuse(fmt::format("needs the extension {}; export it without", quote(name.text())));
    }
    for (const GltfValue& name : file_["extensionsUsed"].items()) {
      if (is_understood(name.text())) continue;
      source_.warn(fmt::format("the optional extension {} is ignored", quote(name.text())));
    }
    if (file_["animations"].item(0).exists()) {
      source_.warn("animations are ignored: each node stays where the scene puts it");
    }
  }

  std::vector<std::size_t> indices_of_nodes(const GltfValue& list) const {
    std::vector<std::size_t> indices;
    for (const GltfValue& index : list.items()) {
      file_["nodes"].at(index);  // Refuses one that is missing.
      indices.push_back(index.whole());
    }
    return indices;
  }

  std::vector<std::size_t> roots() const {
    const GltfValue scenes = file_["scenes"];
    if (file_["scene"].exists()) return indices_of_nodes(scenes.at(file_["scene"])["nodes"]);
    if (scenes.item(1).exists()) source_.refuse("has several scenes, and no 'scene' to choose one");
    if (scenes.item(0).exists()) return indices_of_nodes(scenes.item(0)["nodes"]);
    const std::vector<GltfValue> nodes = file_["nodes"].items();
    std::vector<bool> is_child(nodes.size());
    for (const GltfValue& node : nodes) {
      for (const std::size_t child : indices_of_nodes(node["children"])) is_child[child] = true;
    }
    std::vector<std::size_t> parentless;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!is_child[i]) parentless.push_back(i);
    }
    return parentless;
  }

  void visit(std::size_t index, const Affine& parent, std::size_t depth) {
    instances_.count_node(depth);
    const GltfValue node = file_["nodes"].item(index);
    const Affine pose = parent * local_pose(node);
    poses_.emplace(index, pose);
    for (const std::size_t child : indices_of_nodes(node["children"]))
      visit(child, pose, depth + 1);
  }

  void place(const GltfValue& node, const Affine& pose) {
    const Mesh& mesh = mesh_of(node);
    const GltfValue copies = node["extensions"][gpu_instancing]["attributes"];
    if (node["skin"].exists()) {
      instances_.add_skinned(mesh, joint_poses(file_["skins"].at(node["skin"])));
    } else if (copies.exists()) {
      place_copies(mesh, pose, copies);
    } else {
      instances_.add(mesh, pose);
    }
  }

  /// Where each joint of a skin would put the mesh. The mesh's own node plays no part.
  std::vector<Affine> joint_poses(const GltfValue& skin) {
    std::vector<Affine> poses;
    for (const GltfValue& joint : skin["joints"].items()) {
      const auto found = poses_.find(joint.whole());
      if (found == poses_.end()) joint.refuse("is not in the scene");
      poses.push_back(found->second);
    }
    const GltfValue matrices = skin["inverseBindMatrices"];
    if (!matrices.exists()) return poses;
    const std::vector<double> numbers = file_.read_accessor(matrices, 16);
    if (numbers.size() < 16 * poses.size()) matrices.refuse("needs a matrix for each joint");
    for (std::size_t i = 0; i < poses.size(); ++i) {
      poses[i] = poses[i] * Affine::from_columns(std::span(numbers).subspan(16 * i));
    }
    return poses;
  }

  void place_copies(const Mesh& mesh, const Affine& pose, const GltfValue& attributes) {
    std::size_t count = 0;
    const auto read = [&](const char* key, std::size_t width) {
      if (!attributes[key].exists()) return std::vector<double>();
      std::vector<double> numbers = file_.read_accessor(attributes[key], width);
      if (count != 0 && numbers.size() != count * width) attributes.refuse("differ in count");
      count = numbers.size() / width;
      if (count == 0) attributes[key].refuse("is empty");
      return numbers;
    };
    const std::vector<double> shifts = read("TRANSLATION", 3);
    const std::vector<double> turns = read("ROTATION", 4);
    const std::vector<double> scales = read("SCALE", 3);
    constexpr std::array<double, 4> no_motion{0, 0, 0, 1};
    constexpr Vector3 no_scale{1, 1, 1};
    for (std::size_t i = 0; i < std::max<std::size_t>(count, 1); ++i) {
      instances_.add(mesh, pose * compose(shifts.empty() ? no_motion.data() : &shifts[3 * i],
                                          turns.empty() ? no_motion.data() : &turns[4 * i],
                                          scales.empty() ? no_scale.data() : &scales[3 * i]));
    }
  }

  const Mesh& mesh_of(const GltfValue& node) {
    const GltfValue mesh = file_["meshes"].at(node["mesh"]);
    std::vector<double> weights;
    for (const GltfValue& weight : (node["weights"].exists() ? node : mesh)["weights"].items()) {
      weights.push_back(weight.real());
    }
    const auto [entry, is_new] = meshes_.try_emplace({node["mesh"].whole(), weights});
    if (is_new) {
      MeshBuilder builder(source_);
      for (const GltfValue& primitive : mesh["primitives"].items()) {
        add_primitive(primitive, weights, builder);
      }
      builder.check_single_precision();
      entry->second = builder.finish();
    }
    return entry->second;
  }

  /// With the morph targets added, by their weights.
  std::vector<double> positions_of(const GltfValue& primitive, std::span<const double> weights) {
    const GltfValue index = primitive["attributes"]["POSITION"];
    const GltfValue accessor = file_["accessors"].at(index);
    if (!accessor["bufferView"].exists() && !accessor["sparse"].exists()) {
      accessor.refuse("holds no positions; if the mesh is compressed, export it without");
    }
    std::vector<double> positions = file_.read_accessor(index, 3);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const GltfValue target = primitive["targets"].item(i)["POSITION"];
      if (weights[i] == 0 || !target.exists()) continue;
      const std::vector<double> shifts = file_.read_accessor(target, 3);
      if (shifts.size() != positions.size()) target.refuse("needs a shift for each position");
      for (std::size_t k = 0; k < shifts.size(); ++k) positions[k] += weights[i] * shifts[k];
    }
    return positions;
  }

  void add_primitive(const GltfValue& primitive, std::span<const double> weights,
                     MeshBuilder& builder) {
    // Modes 0 to 3 are points and lines.
    constexpr std::size_t first_mode = 4;
    constexpr std::array topologies{Topology::triangles, Topology::strip, Topology::fan};
    const std::size_t mode = primitive["mode"].whole_or(first_mode);
    if (mode < first_mode) return source_.warn_of_no_surface("points and lines");
    if (mode >= first_mode + topologies.size()) primitive["mode"].refuse("must be from 0 to 6");
    if (!primitive["attributes"]["POSITION"].exists()) {
      return source_.warn_of_no_surface("primitives without positions");
    }

    const std::vector<double> positions = positions_of(primitive, weights);
    const std::size_t count = positions.size() / 3;
    Ring corners;
    if (primitive["indices"].exists()) {
      for (const double index : file_.read_accessor(primitive["indices"], 1)) {
        corners.push_back(builder.index(index, count));
      }
    } else {
      corners.resize(count);
      std::iota(corners.begin(), corners.end(), 0);
    }
    // Primitives may share one long list of positions, so only those in use are kept.
    constexpr std::uint32_t unused = ~std::uint32_t{0};
    Ring added(count, unused);
    for (std::uint32_t& corner : corners) {
      if (added[corner] == unused) {
        added[corner] = builder.add_vertex(geometry::vertex_at(positions, corner));
      }
      corner = added[corner];
    }
    builder.add_faces(topologies[mode - first_mode], corners);
  }

  Source& source_;
  GltfFile file_;
  Instances instances_;
  /// The pose of each node in the scene. A node that two parents share has two.
  std::multimap<std::size_t, Affine> poses_;
  /// By index and morph weights.
  std::map<std::pair<std::size_t, std::vector<double>>, Mesh> meshes_;
};

}  // namespace

Mesh read_gltf(Source& source) { return GltfScene(source).read(); }

}  // namespace vernier::meshes
