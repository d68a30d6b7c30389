// Finds and loads the files that a robot or a scene refers to.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>
#include <vernier/description.hpp>
#include <vernier/setup.hpp>

#include "lib/formats/models/packages.hpp"
#include "lib/formats/xml/xml_file.hpp"
#include "lib/geometry/mesh.hpp"

namespace vernier::models {

using geometry::Mesh;

/// This object must not outlive its context. In each member, `where` is the "file:line" for
/// messages.
class ModelFiles {
 public:
  /// These keys say how to find and expand files.
  struct Options {
    static void declare(Parameters& parameters);
    explicit Options(const Setup& setup);

    std::vector<std::string> package_path;
    std::vector<std::string> xacro_args;
  };

  ModelFiles(const Options& options, Files files, Context context);

  Files files() const { return files_; }
  Context context() const { return context_; }

  /// A URDF or SRDF. A .xacro file is expanded first, if the user has the program.
  xml::XmlFile robot_description(const std::string& path) const;

  /// Returns the existing file that an address in the file `beside` means. The address may be a
  /// package:// or file:// address, or a path.
  std::string locate(const std::string& address, const std::string& beside,
                     const std::string& where);

  /// A mesh is known by its file and its scale.
  using MeshName = std::pair<std::string, Vector3>;
  /// Reads some meshes on several threads, so that `mesh` finds them ready. It leaves those with
  /// a fault or a warning for `mesh` to read again.
  void read_ahead(std::vector<MeshName> names);
  /// Reads a mesh file as a shape. Each use counts towards the limit on triangles.
  Shape mesh(const std::string& path, const Vector3& scale, const std::string& where);
  /// Does the same for triangles that are already read.
  Shape mesh(Mesh mesh, const std::string& where);

 private:
  std::optional<std::string> find(const std::string& address, const std::string& beside);
  Shape share(const std::shared_ptr<const Mesh>& mesh, const std::string& where);

  Files files_;
  Context context_;
  std::vector<std::string> xacro_args_;
  Packages packages_;
  std::map<MeshName, std::shared_ptr<const Mesh>> meshes_;
  std::set<MeshName> checked_;
  double triangles_ = 0;
  bool has_warned_of_gltf_ = false;
};

/// Refuses dimensions that are negative or not finite.
Shape primitive(ShapeType type, const Vector3& dimensions, const std::string& where);

}  // namespace vernier::models
