// Finds and loads the files that a robot or a scene refers to.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>
#include <vernier/description.hpp>
#include <vernier/setup.hpp>

#include "common/solids/mesh.hpp"

namespace vernier::models {

using collision::Mesh;

/// In lower case, with the dot.
std::string extension_of(const std::string& path);

/// Lives no longer than the setup. In each member, `where` is the "file:line" for messages.
class ModelFiles {
 public:
  /// Declares `package_path`, which the constructor reads.
  static void declare(Parameters& parameters);
  explicit ModelFiles(const Setup& setup);

  Files files() const { return files_; }
  Context context() const { return context_; }

  /// The existing file that a package:// or file:// address, or a path, in the file `beside` means.
  std::string locate(const std::string& address, const std::string& beside,
                     const std::string& where) const;

  /// An STL, OBJ or COLLADA file as a shape. Each use counts towards the limit on triangles.
  Shape mesh(const std::string& path, const Vector3& scale, const std::string& where);
  /// The same for triangles that are already read.
  Shape mesh(Mesh mesh, const std::string& where);

 private:
  std::string locate_in_package(const std::string& address, const std::string& beside,
                                const std::string& where) const;
  Shape share(const std::shared_ptr<const Mesh>& mesh, const std::string& where);

  Files files_;
  Context context_;
  std::vector<std::string> package_path_;
  std::map<std::pair<std::string, Vector3>, std::shared_ptr<const Mesh>> meshes_;
  double triangles_ = 0;
};

/// Refuses dimensions that are negative or not finite.
Shape primitive(ShapeType type, const Vector3& dimensions, const std::string& where);

}  // namespace vernier::models
