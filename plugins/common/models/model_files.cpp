#include "common/models/model_files.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>
#include <ranges>

#include "common/models/mesh_file.hpp"
#include "common/solids/vector.hpp"
#include "common/text/text.hpp"

namespace vernier::models {
namespace {

namespace fs = std::filesystem;

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

std::vector<fs::path> folders_in(const char* variable) {
  std::vector<fs::path> folders;
  const char* const value = std::getenv(variable);
  for (const auto folder :
       std::views::split(std::string_view(value != nullptr ? value : ""), ':')) {
    if (!folder.empty()) folders.emplace_back(folder.begin(), folder.end());
  }
  return folders;
}

/// Warns of a mesh so large that it was probably drawn in millimetres.
void check_units(const Mesh& mesh, const std::string& name, Context context) {
  constexpr double largest_likely = 40;
  collision::Box box;
  for (std::size_t i = 0; i < mesh.vertices.size() / 3; ++i) {
    box.add(collision::vertex_at(mesh.vertices, i));
  }
  const double size = 2 * std::ranges::max(box.half());
  if (size <= largest_likely) return;
  context.warn(
      fmt::format("{} is {:.0f} m across; if it was drawn in millimetres, give it a scale of 0.001",
                  name, size));
}

}  // namespace

std::string extension_of(const std::string& path) {
  return text::lower(fs::path(path).extension().string());
}

void ModelFiles::declare(Parameters& parameters) {
  parameters
      .path("package_path",
            "Folders in which package://X is looked for as FOLDER/X, before ROS_PACKAGE_PATH, "
            "AMENT_PREFIX_PATH and the folders above the file")
      .list()
      .defaults_to("[]");
}

ModelFiles::ModelFiles(const Setup& setup) : files_(setup.files()), context_(setup.context()) {
  for (const Value& folder : setup["package_path"].items()) package_path_.push_back(folder.text());
}

std::string ModelFiles::locate(const std::string& address, const std::string& beside,
                               const std::string& where) const {
  std::string written(text::trim(address));
  if (written.starts_with("package://")) return locate_in_package(written, beside, where);
  if (written.starts_with("file://")) written.erase(0, std::size("file://") - 1);
  if (written.find("://") != std::string::npos) {
    throw InputError(fmt::format(
        "{}: cannot read '{}': only package://, file:// and paths are known", where, address));
  }
  std::string path = files_.resolve(written, beside);
  if (!is_file(path)) throw InputError(fmt::format("{}: there is no file {}", where, path));
  return path;
}

std::string ModelFiles::locate_in_package(const std::string& address, const std::string& beside,
                                          const std::string& where) const {
  std::string whole = address.substr(std::size("package://") - 1);
  std::ranges::replace(whole, '\\', '/');
  const std::string package = whole.substr(0, whole.find('/'));
  const std::string rest = whole.substr(std::min(package.size() + 1, whole.size()));

  std::vector<fs::path> folders(package_path_.begin(), package_path_.end());
  for (const fs::path& folder : folders_in("ROS_PACKAGE_PATH")) folders.push_back(folder);
  for (const fs::path& prefix : folders_in("AMENT_PREFIX_PATH"))
    folders.push_back(prefix / "share");
  for (const fs::path& folder : folders) {
    if (is_file(folder / whole)) return folder / whole;
    if ((folder / "").parent_path().filename() == package && is_file(folder / rest)) {
      return folder / rest;
    }
  }
  for (fs::path above = fs::absolute(beside).lexically_normal(); above.has_relative_path();) {
    above = above.parent_path();
    if (is_file(above / whole)) return above / whole;
    // A checkout need not be named after its package.
    const fs::path manifest = above / "package.xml";
    if (is_file(manifest) && is_file(above / rest) &&
        files_.read_text(manifest, context_).find("<name>" + package + "<") != std::string::npos) {
      return above / rest;
    }
  }
  throw InputError(fmt::format("{}: cannot find {}; add the folder that holds '{}' to package_path",
                               where, address, package));
}

Shape ModelFiles::mesh(const std::string& path, const Vector3& scale, const std::string& where) {
  if (!std::ranges::all_of(scale, [](double x) { return std::isnormal(x); })) {
    throw InputError(where + ": a mesh's scale must be finite and not zero");
  }
  std::shared_ptr<const Mesh>& known = meshes_[{path, scale}];
  if (!known) {
    known = std::make_shared<Mesh>(read_mesh(path, scale, files_, context_));
    check_units(*known, where + ": " + path, context_);
  }
  return share(known, where);
}

Shape ModelFiles::mesh(Mesh mesh, const std::string& where) {
  check_units(mesh, where + ": the mesh", context_);
  return share(std::make_shared<Mesh>(std::move(mesh)), where);
}

Shape ModelFiles::share(const std::shared_ptr<const Mesh>& mesh, const std::string& where) {
  triangles_ += static_cast<double>(mesh->triangles.size()) / 3;
  files_.check_limit("triangles", triangles_, where, context_);
  return {ShapeType::mesh, {}, {}, mesh->vertices, mesh->triangles, mesh};
}

Shape primitive(ShapeType type, const Vector3& dimensions, const std::string& where) {
  if (!std::ranges::all_of(dimensions, [](double x) { return x >= 0 && x < largest_length; })) {
    throw InputError(
        fmt::format("{}: a shape's size must be from 0 to {} m", where, largest_length));
  }
  return {type, {}, dimensions};
}

}  // namespace vernier::models
