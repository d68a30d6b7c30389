#include "common/models/mesh_file.hpp"

#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/core.h>

#include <assimp/Importer.hpp>
#include <filesystem>
#include <fstream>
#include <map>

#include "common/models/model_files.hpp"
#include "common/models/xml_file.hpp"
#include "common/text/text.hpp"

namespace vernier::models {
namespace {

/// In any letter case, and in UTF-16 too.
bool holds_word(std::string bytes, std::string_view word) {
  std::erase(bytes, '\0');
  return text::lower(bytes).find(word) != std::string::npos;
}

bool begins_with_point(std::string_view words) {
  for (int i = 0; i < 3; ++i) {
    if (!text::parse<double>(text::take_word(words))) return false;
  }
  return true;
}

/// Assimp trusts what a file promises, and forgives one that stops short. This reads it first.
class MeshSource {
 public:
  MeshSource(const std::string& path, Files files, Context context)
      : path_(path), files_(files), context_(context) {}

  std::string stl() const {
    constexpr std::size_t header = 84;
    constexpr std::size_t record = 50;
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path_, error);
    std::ifstream file(path_, std::ios::binary);
    if (error || !file) refuse("cannot be read");
    limit("file_bytes", size);
    std::string bytes(header, '\0');
    file.read(bytes.data(), header);
    std::size_t count = 0;
    for (std::size_t i = header; i-- > header - 4;) {
      count = count << 8 | static_cast<unsigned char>(bytes[i]);
    }
    if (size < header || size != header + record * count) {
      // A binary header may say "solid" too. But text, even in UTF-16, never has two zeros running.
      const std::string_view end = std::string_view(bytes).substr(header - 8);
      const bool binary = end.find(std::string(2, '\0')) != std::string::npos;
      if (size < header || (!binary && holds_word(bytes, "solid"))) return text_stl();
      refuse(fmt::format("its header promises {} triangles, which take {} bytes, but it has {}",
                         count, header + record * count, size));
    }
    limit("triangles", count);
    bytes.resize(size);
    if (!file.read(&bytes[header], static_cast<std::streamsize>(size - header))) {
      refuse("cannot be read");
    }
    return bytes;
  }

  std::string obj() const {
    std::string content = files_.read_text(path_, context_);
    std::string kept;
    std::size_t triangles = 0;
    text::Lines lines(content);
    while (const auto line = lines.next()) {
      std::string_view rest = *line;
      const std::string_view keyword = text::take_word(rest);
      // Materials would send Assimp looking for other files.
      if (keyword == "mtllib" || keyword == "usemtl") continue;
      rest = rest.substr(0, rest.find('#'));
      kept.append(keyword).append(rest).push_back('\n');
      if (keyword == "v" && !begins_with_point(rest)) {
        throw InputError(fmt::format("{}:{}: a vertex needs three numbers", path_, lines.number()));
      }
      if (keyword != "f") continue;
      std::size_t corners = 0;
      while (!text::take_word(rest).empty()) ++corners;
      if (corners < 3 && !line->ends_with('\\')) {
        throw InputError(fmt::format("{}:{}: a face needs three corners", path_, lines.number()));
      }
      triangles += std::max<std::size_t>(corners, 2) - 2;
    }
    limit("triangles", triangles);
    return kept;
  }

  std::string collada() {
    const XmlFile xml(path_, files_, context_);
    xml.for_each_element([&](const Element& element) {
      if (element.DoubleAttribute("count") > static_cast<double>(xml.text().size())) {
        xml.refuse(element, "the count promises more than the file holds");
      }
      if (const char* id = element.Attribute("id")) by_id_[fmt::format("#{}", id)] = &element;
      return true;
    });
    for (const Element* library : children(xml.root(), "library_visual_scenes")) {
      std::size_t nodes = 0;
      limit("triangles", count_instanced(*library, 0, nodes));
    }
    return xml.text();
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(path_ + ": " + cause);
  }

  template <class Number>
  void limit(const char* name, Number amount) const {
    files_.check_limit(name, static_cast<double>(amount), path_, context_);
  }

 private:
  std::string text_stl() const {
    const std::string content = text::lower(files_.read_text(path_, context_));
    std::size_t triangles = 0;
    std::size_t corners = 0;
    bool ended = false;
    text::Lines lines(content);
    while (const auto line = lines.next()) {
      std::string_view rest = *line;
      for (auto word = text::take_word(rest); !word.empty(); word = text::take_word(rest)) {
        ended = word == "endsolid";
        // The rest of such a line is a name.
        if (ended || word == "solid") break;
        if (word == "vertex") ++corners;
        if ((word == "vertex" && !begins_with_point(rest)) ||
            (word == "endfacet" && corners != 3 * ++triangles)) {
          throw InputError(fmt::format("{}:{}: a facet needs three vertices of three numbers",
                                       path_, lines.number()));
        }
      }
    }
    if (!ended) refuse("is cut short, or is not an STL file: it does not end with 'endsolid'");
    limit("triangles", triangles);
    return std::string(text::trim(content)) + '\n';
  }

  /// The triangles under a COLLADA element. Instances can repeat without bound, or form a cycle.
  double count_instanced(const Element& element, std::size_t depth, std::size_t& nodes) const {
    constexpr std::size_t most_nodes = 1'000'000;
    limit("nesting", depth);
    if (++nodes > most_nodes) refuse("its instances expand to over a million elements");
    const std::string_view name = element.Name();
    if (name == "triangles" || name == "polylist" || name == "polygons") {
      return element.DoubleAttribute("count");
    }
    double count = 0;
    if (name == "instance_node" || name == "instance_geometry") {
      const auto target = by_id_.find(attribute(element, "url"));
      if (target != by_id_.end()) {
        count = count_instanced(*target->second, depth + 1, nodes);
      } else {
        refuse(fmt::format("it uses '{}', which it does not hold", attribute(element, "url")));
      }
    }
    for (const Element* child : children(element)) {
      count += count_instanced(*child, depth + 1, nodes);
    }
    return count;
  }

  const std::string& path_;
  Files files_;
  Context context_;
  std::map<std::string, const Element*> by_id_;
};

void gather(const aiScene& scene, const aiNode& node, const aiMatrix4x4t<double>& parent,
            Mesh& soup) {
  const aiMatrix4x4t<double> pose =
      parent * static_cast<aiMatrix4x4t<double>>(node.mTransformation);
  const bool mirrored = pose.Determinant() < 0;
  for (const unsigned index : std::span(node.mMeshes, node.mNumMeshes)) {
    const aiMesh& mesh = *scene.mMeshes[index];
    const auto first = static_cast<std::uint32_t>(soup.vertices.size() / 3);
    for (const aiVector3D& vertex : std::span(mesh.mVertices, mesh.mNumVertices)) {
      const auto point = pose * aiVector3t<double>(vertex.x, vertex.y, vertex.z);
      soup.vertices.insert(soup.vertices.end(), {point.x, point.y, point.z});
    }
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      if (face.mNumIndices != 3) continue;
      for (const int corner : {0, mirrored ? 2 : 1, mirrored ? 1 : 2}) {
        soup.triangles.push_back(first + face.mIndices[corner]);
      }
    }
  }
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
    gather(scene, *child, pose, soup);
  }
}

}  // namespace

bool is_mesh_format(std::string_view extension) {
  return extension == ".stl" || extension == ".obj" || extension == ".dae";
}

Mesh read_mesh(const std::string& path, const Vector3& scale, Files files, Context context) {
  MeshSource source(path, files, context);
  const std::string extension = extension_of(path);
  if (!is_mesh_format(extension)) source.refuse("a mesh must be an .stl, .obj or .dae file");
  std::string bytes = extension == ".stl"   ? source.stl()
                      : extension == ".obj" ? source.obj()
                                            : source.collada();

  Assimp::Importer importer;
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, true);
  const aiScene* scene = importer.ReadFileFromMemory(
      bytes.data(), bytes.size(), aiProcess_Triangulate | aiProcess_ValidateDataStructure,
      extension.c_str() + 1);
  std::string().swap(bytes);
  if (scene == nullptr) source.refuse(fmt::format("is not a mesh: {}", importer.GetErrorString()));

  Mesh soup;
  // For a file with no mesh, Assimp makes one up and sets this flag.
  if ((scene->mFlags & AI_SCENE_FLAGS_INCOMPLETE) == 0) {
    aiMatrix4x4t<double> scaling;
    aiMatrix4x4t<double>::Scaling({scale[0], scale[1], scale[2]}, scaling);
    gather(*scene, *scene->mRootNode, scaling, soup);
  }
  importer.FreeScene();
  if (soup.triangles.empty()) source.refuse("holds no triangles");
  if (!std::ranges::all_of(soup.vertices, [](double x) { return std::abs(x) < largest_length; })) {
    source.refuse("has a vertex that is not a number, or is absurdly far away");
  }
  return collision::weld(soup.vertices, soup.triangles);
}

}  // namespace vernier::models
