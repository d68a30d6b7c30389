#include "maps/scene/scene_matrix.hpp"

namespace vernier::models {

void SceneMatrix::forget(const std::string& name) {
  const auto has_default = [&](const MatrixEntry& entry, bool value) {
    const auto is_value = [&](const std::string& body) {
      return defaults.contains(body) && defaults.at(body) == value;
    };
    return is_value(entry.first) || is_value(entry.second);
  };
  std::erase_if(entries, [&](const MatrixEntry& entry) {
    if (!entry.involves(name)) return false;
    if (entry.allowed != (has_default(entry, true) && !has_default(entry, false)))
      forgotten.insert(name);
    return true;
  });
}

}  // namespace vernier::models
