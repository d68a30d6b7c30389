#include "lib/formats/clouds/octomap_file.hpp"

#include <fmt/format.h>
#if WITH_OCTOMAP
#include <octomap/ColorOcTree.h>
#include <octomap/OcTree.h>
#endif

#include "lib/geometry/box.hpp"
#include "text/text.hpp"

namespace vernier::clouds {
namespace {

/// The levels below the root of every tree.
constexpr std::size_t octomap_depth = 16;

/// Walks a stream of nodes without building the tree. The library trusts its input: it reads past
/// the end of a stream, and recurses for as deep as one says.
class NodeCounter {
 public:
  NodeCounter(const OctomapData& data, const meshes::Source& source)
      : rest_(data.nodes), source_(source) {
    const bool has_colour = data.id == "ColorOcTree";
    if (data.is_binary) {
      skip_binary_node(0);
    } else if (has_colour || data.id == "OcTree" || data.id == "OcTreeStamped") {
      skip_full_node(0, sizeof(float) + (has_colour ? 3 : 0));
    } else {
      source.refuse("the tree must be an OcTree, a ColorOcTree or an OcTreeStamped, not " +
                    meshes::quote(data.id));
    }
    if (!text::trimmed(rest_).empty())
      source.refuse("the octomap has data after the end of its tree");
  }

  std::size_t count() const { return count_; }

 private:
  unsigned take_byte() {
    if (rest_.empty()) source_.refuse("the octomap is cut short");
    return static_cast<unsigned char>(std::exchange(rest_, rest_.substr(1))[0]);
  }

  void count_child(std::size_t parent_depth) {
    if (parent_depth == octomap_depth)
      source_.refuse("the octomap is damaged: it has more than 16 levels");
    source_.step();
    ++count_;
  }

  /// Two bits for each child: 0 if it is unknown, and 3 if it has children of its own.
  void skip_binary_node(std::size_t depth) {
    const unsigned low = take_byte();
    for (unsigned children = low | take_byte() << 8; children != 0; children >>= 2) {
      if ((children & 3) != 0) count_child(depth);
      if ((children & 3) == 3) skip_binary_node(depth + 1);
    }
  }

  /// Its value, and then one bit for each child.
  void skip_full_node(std::size_t depth, std::size_t value_bytes) {
    for (std::size_t i = 0; i < value_bytes; ++i) take_byte();
    for (unsigned children = take_byte(); children != 0; children &= children - 1) {
      count_child(depth);
      skip_full_node(depth + 1, value_bytes);
    }
  }

  std::string_view rest_;
  const meshes::Source& source_;
  std::size_t count_ = 1;
};

/// The centres of the blocked cubes, by their depth in the tree.
using CubeLevels = std::array<Points, octomap_depth + 1>;

#if WITH_OCTOMAP
template <class Tree>
CubeLevels collect_cubes(const OctomapData& data, UnknownSpace unknown,
                         const meshes::Source& source) {
  Tree tree(data.resolution);
  base::CancellableStream stream(data.nodes, source.context());
  if (data.is_binary) {
    tree.readBinaryData(stream);
  } else {
    tree.readData(stream);
  }
  CubeLevels levels;
  // The library's own iterators give centres in single precision, and pass over unknown space.
  const auto visit = [&](const auto& self, const typename Tree::NodeType* node,
                         const Vector3& centre, std::size_t depth) -> void {
    source.step();
    if (node == nullptr || !tree.nodeHasChildren(node)) {
      const bool is_blocked =
          node != nullptr ? tree.isNodeOccupied(node) : unknown == UnknownSpace::blocked;
      if (is_blocked) levels[depth].insert(levels[depth].end(), centre.begin(), centre.end());
      return;
    }
    const geometry::Box child_centres =
        geometry::Box{centre, centre}.grown(tree.getNodeSize(static_cast<unsigned>(depth)) / 4);
    for (unsigned i = 0; i < 8; ++i) {
      self(self, tree.nodeChildExists(node, i) ? tree.getNodeChild(node, i) : nullptr,
           child_centres.corner(i), depth + 1);
    }
  };
  visit(visit, tree.getRoot(), {}, 0);
  return levels;
}
#endif

CubeLevels read_levels(const OctomapData& data, UnknownSpace unknown,
                       const meshes::Source& source) {
  if (data.nodes.empty()) return {unknown == UnknownSpace::blocked ? Points(3) : Points()};
  source.check_limit("points", NodeCounter(data, source).count());
#if WITH_OCTOMAP
  return data.id == "ColorOcTree" ? collect_cubes<octomap::ColorOcTree>(data, unknown, source)
                                  : collect_cubes<octomap::OcTree>(data, unknown, source);
#else
  source.refuse("this build has no liboctomap");
#endif
}

}  // namespace

OctomapData read_octomap_file(meshes::Source& source) {
  const std::string content = source.bytes();
  text::Lines lines(content);
  OctomapData data;
  const std::string_view first = lines.next().value_or("");
  data.is_binary = first.starts_with("# Octomap OcTree binary file");
  if (!data.is_binary && !first.starts_with("# Octomap OcTree file")) {
    source.refuse("is not an octomap: it does not begin with '# Octomap OcTree'");
  }
  std::optional<std::size_t> size;
  for (;;) {
    auto line = lines.next();
    if (!line) source.refuse("is cut short: it has no line 'data'");
    const std::string_view key = text::take_word(*line);
    const std::string_view value = text::take_word(*line);
    if (key == "data") break;
    if (key == "id") {
      // Early versions numbered the kinds of tree.
      data.id = value == "1" ? "OcTree" : value;
    } else if (key == "res") {
      data.resolution = text::parse<double>(value).value_or(0);
    } else if (key == "size") {
      size = text::parse<std::size_t>(value);
    } else if (!key.empty() && !key.starts_with('#')) {
      source.warn(fmt::format("the unknown header line {} is ignored", meshes::quote(key)));
    }
  }
  data.nodes = lines.rest();
  const std::size_t count = data.nodes.empty() ? 0 : NodeCounter(data, source).count();
  if (size != count)
    source.refuse(fmt::format("its header must give its size, which is {} nodes", count));
  return data;
}

std::vector<Shape> blocked_cubes(const OctomapData& data, UnknownSpace unknown,
                                 const meshes::Source& source) {
  if (!(data.resolution >= 1e-6 && data.resolution <= 1000))
    source.refuse("the octomap's resolution must be from 1e-6 to 1000 m");
  CubeLevels levels = read_levels(data, unknown, source);
  std::vector<Shape> cubes;
  for (std::size_t depth = 0; depth < levels.size(); ++depth) {
    const double edge = std::ldexp(data.resolution, static_cast<int>(octomap_depth - depth));
    if (!levels[depth].empty())
      cubes.push_back(
          point_set({ShapeType::box, {}, {edge, edge, edge}}, std::move(levels[depth])));
  }
  return cubes;
}

}  // namespace vernier::clouds
