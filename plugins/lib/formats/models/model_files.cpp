#include "lib/formats/models/model_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <utility>

#include "lib/base/parallel.hpp"
#include "lib/formats/meshes/encoding.hpp"
#include "lib/formats/meshes/mesh_file.hpp"
#include "lib/formats/models/xacro.hpp"
#include "lib/geometry/box.hpp"
#include "text/text.hpp"

namespace vernier::models {
namespace {

constexpr std::string_view package_scheme = "package://";
constexpr std::string_view file_scheme = "file://";

/// The package of a package:// address, and the path within it. CAD exports may leave the package's
/// name empty.
std::pair<std::string, std::string> split_package(std::string address) {
  std::ranges::replace(address, '\\', '/');
  address.erase(0, address.find_first_not_of('/', package_scheme.size()));
  const std::size_t slash = address.find('/');
  const std::size_t inside = std::min(address.find_first_not_of('/', slash), address.size());
  return {address.substr(0, slash), address.substr(inside)};
}

/// Warns of a mesh so large that it was probably drawn in millimetres.
void check_units(const Mesh& mesh, const std::string& name, const char* remedy, Context context) {
  constexpr double largest_likely = 40;
  geometry::Box box;
  for (std::size_t i = 0; i < mesh.vertices.size() / 3; ++i) {
    box.add(geometry::vertex_at(mesh.vertices, i));
  }
  const double size = 2 * std::ranges::max(box.half());
  if (size <= largest_likely) return;
  context.warn(
      fmt::format("{} is {:.0f} m across; if it was drawn in millimetres, {}", name, size, remedy));
}

}  // namespace

void ModelFiles::Options::declare(Parameters& parameters) {
  parameters
      .path("package_path",
            "Folders that hold the packages of package:// addresses. They come before "
            "ROS_PACKAGE_PATH, AMENT_PREFIX_PATH and the folders above the file")
      .list()
      .defaults_to("[]");
  parameters.text("xacro_args", "Arguments for `xacro`, each as \"name:=value\"")
      .list()
      .defaults_to("[]");
}

ModelFiles::Options::Options(const Setup& setup) {
  for (const Value& folder : setup["package_path"].items()) package_path.push_back(folder.text());
  for (const Value& argument : setup["xacro_args"].items()) {
    // Anything else would be an option, such as one that writes a file.
    if (argument.text().starts_with('-') || argument.text().find(":=") == std::string::npos) {
      setup["xacro_args"].refuse(fmt::format("write \"name:=value\", not \"{}\"", argument.text()));
    }
    xacro_args.push_back(argument.text());
  }
}

ModelFiles::ModelFiles(const Options& options, Files files, Context context)
    : files_(files),
      context_(context),
      xacro_args_(options.xacro_args),
      packages_(options.package_path, files) {}

xml::XmlFile ModelFiles::robot_description(const std::string& path) const {
  const auto expand = [&] {
    return expand_xacro(path, xacro_args_, files_, context_).value_or("");
  };
  std::string expanded =
      text::extension_of(path) == ".xacro"
          ? files_.recall(path, fmt::format("xacro {}", fmt::join(xacro_args_, " ")), expand,
                          context_)
          : "";
  xml::XmlFile xml = expanded.empty()
                         ? xml::XmlFile(path, files_, context_)
                         : xml::XmlFile(path, std::move(expanded), true, files_, context_);
  xml.expect_robot();
  return xml;
}

std::string ModelFiles::locate(const std::string& address, const std::string& beside,
                               const std::string& where) {
  const std::string written(text::trimmed(address));
  const bool is_url = written.starts_with(package_scheme) || written.starts_with(file_scheme);
  if (!is_url && written.find("://") != std::string::npos) {
    throw InputError(fmt::format(
        "{}: cannot read '{}': only package://, file:// and paths are known", where, address));
  }
  std::optional<std::string> path = find(written, beside);
  if (!path && is_url) path = find(meshes::decode_percents(written), beside);
  if (path && meshes::is_gltf_format(text::extension_of(*path)) &&
      !std::exchange(has_warned_of_gltf_, true)) {
    context_.warn(where +
                  ": glTF is turned from y up to z up, as RViz shows it; MoveIt's collision "
                  "checks do not turn it");
  }
  // Resolving a path also tells the host that the file is an input, which it must not overwrite.
  if (path) return files_.resolve(std::filesystem::absolute(*path), beside);
  if (!written.starts_with(package_scheme)) {
    throw InputError(fmt::format("{}: there is no file {}", where,
                                 is_url ? written : files_.resolve(written, beside)));
  }
  const auto [package, inside] = split_package(written);
  if (const auto folder = packages_.folder_of(package, beside, context_)) {
    throw InputError(fmt::format(
        "{}: cannot find {}: the package '{}' was found at {}, but has no file {}", where, written,
        package, std::filesystem::path(*folder).lexically_normal().string(), inside));
  }
  throw InputError(fmt::format(
      "{0}: cannot find {1}: the package '{2}' was not found; add the folder that holds "
      "'{2}' to package_path, under [robot] for a robot or [map] for a scene",
      where, written, package));
}

std::optional<std::string> ModelFiles::find(const std::string& address, const std::string& beside) {
  if (address.starts_with(package_scheme)) {
    const auto search = [&]() -> std::string {
      const auto [package, inside] = split_package(address);
      const auto found = packages_.find(package, inside, beside, context_);
      return found ? std::filesystem::absolute(*found) : "";
    };
    std::string path = files_.recall(beside, address, search, context_);
    return path.empty() ? std::nullopt : std::optional(std::move(path));
  }
  std::string written = address;
  if (written.starts_with(file_scheme)) {
    written.erase(0, file_scheme.size());
    if (written.starts_with("localhost/")) written.erase(0, written.find('/'));
  }
  std::string path = files_.resolve(written, beside);
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
  return path;
}

void ModelFiles::read_ahead(std::vector<MeshName> names) {
  std::erase_if(names, [&](const MeshName& name) { return !meshes_.try_emplace(name).second; });
  std::ranges::sort(names, std::greater(), [](const MeshName& name) {
    std::error_code ignored;
    return std::filesystem::file_size(name.first, ignored);
  });
  std::atomic<std::size_t> triangles = 0;
  base::for_each_in_parallel(names, [&](const MeshName& name) {
    // Messages must come in the order of the file, so a mesh that has any is left unread.
    static thread_local bool has_warned = false;
    has_warned = false;
    vernier_context silent = *context_.raw();
    silent.warn = [](void* /*self*/, const char* /*message*/) noexcept { has_warned = true; };
    silent.explain = [](void* /*self*/, const char* /*message*/) noexcept {};
    try {
      files_.check_limit("triangles", static_cast<double>(triangles), name.first, Context(&silent));
      Mesh read = meshes::read_mesh(name.first, name.second, files_, Context(&silent));
      triangles += read.triangles.size() / 3;
      if (!has_warned) meshes_.at(name) = std::make_shared<Mesh>(std::move(read));
    } catch (const Error&) {
      return;
    }
  });
}

Shape ModelFiles::mesh(const std::string& path, const Vector3& scale, const std::string& where) {
  if (!std::ranges::all_of(scale, [](double x) { return std::isnormal(x); })) {
    throw InputError(where + ": a mesh's scale must be finite and not zero");
  }
  std::shared_ptr<const Mesh>& known = meshes_[{path, scale}];
  if (!known) known = std::make_shared<Mesh>(meshes::read_mesh(path, scale, files_, context_));
  if (checked_.emplace(path, scale).second) {
    check_units(*known, where + ": " + path, "give it a scale of 0.001 (`dimensions` in a message)",
                context_);
  }
  return share(known, where);
}

Shape ModelFiles::mesh(Mesh mesh, const std::string& where) {
  check_units(mesh, where + ": the mesh", "convert its vertices to metres", context_);
  return share(std::make_shared<Mesh>(std::move(mesh)), where);
}

Shape ModelFiles::share(const std::shared_ptr<const Mesh>& mesh, const std::string& where) {
  triangles_ += static_cast<double>(mesh->triangles.size()) / 3;
  files_.check_limit("triangles", triangles_, where, context_);
  return {ShapeType::mesh, {}, {}, mesh->vertices, mesh->triangles, mesh};
}

Shape primitive(ShapeType type, const Vector3& dimensions, const std::string& where) {
  if (!std::ranges::all_of(dimensions,
                           [](double x) { return x >= 0 && x < meshes::largest_length; })) {
    throw InputError(
        fmt::format("{}: a shape's size must be from 0 to {} m", where, meshes::largest_length));
  }
  return {type, {}, dimensions};
}

}  // namespace vernier::models
