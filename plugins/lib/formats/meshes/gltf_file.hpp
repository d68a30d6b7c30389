// A glTF 2 document, from a .gltf or .glb file: its JSON, buffers and accessors.
#pragma once

#include <map>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "lib/formats/meshes/encoding.hpp"
#include "lib/formats/meshes/source.hpp"

namespace vernier::meshes {

/// This is a value in the JSON, which may be absent. Asking for a type that it does not have is
/// refused, with its place in the document, such as "nodes[2].scale".
class GltfValue {
 public:
  GltfValue(const nlohmann::json* json, std::string place, const Source& source)
      : json_(json), place_(std::move(place)), source_(&source) {}

  bool exists() const { return json_ != nullptr; }
  GltfValue operator[](const char* key) const;
  /// Returns the item of this list whose index is another value.
  GltfValue at(const GltfValue& index) const;
  GltfValue item(std::size_t index) const;
  /// Returns no items if the list is absent.
  std::vector<GltfValue> items() const;

  bool is_true() const;
  const std::string& text() const;
  double real() const;
  /// Returns an index, a count or an offset.
  std::size_t whole() const;
  std::size_t whole_or(std::size_t otherwise) const { return exists() ? whole() : otherwise; }
  /// Returns a list of as many numbers as there are in `otherwise`, which stands in for an absent
  /// one.
  std::vector<double> reals_or(std::vector<double> otherwise) const;

  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  const nlohmann::json* json_;
  std::string place_;
  const Source* source_;
};

class GltfFile {
 public:
  explicit GltfFile(Source& source);
  ~GltfFile();

  GltfValue operator[](const char* key) const;
  /// Returns the numbers of the accessor with this index, whose records must have `width` of them
  /// each.
  std::vector<double> read_accessor(const GltfValue& index, std::size_t width);

 private:
  /// Keeps the binary chunk of a .glb file, and returns its JSON.
  std::string split_chunks(std::string_view bytes);
  std::string load_uri(const GltfValue& uri) const;
  std::string_view buffer(const GltfValue& index);
  /// Reads from the buffer view and offset that `owner` names.
  std::vector<double> read_records(const GltfValue& owner, Scalar type, std::size_t count,
                                   std::size_t width);

  Source& source_;
  std::unique_ptr<nlohmann::json> json_;
  /// The key is a buffer's index. Each buffer is loaded when it is first needed.
  std::map<std::size_t, std::string> buffers_;
  std::optional<std::string> binary_chunk_;
};

}  // namespace vernier::meshes
