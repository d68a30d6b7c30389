#include <vernier/vernier.hpp>

#include "maps/movingai/map_file.hpp"

namespace vernier::movingai {
namespace {

CostGrid load(const Setup& setup) {
  const std::string file = setup["file"].text();
  return parse_map(setup.files().read_text(file, setup.context()), file, setup.files(),
                   setup.context());
}

class MovingAiMap final : public CostGrid {
 public:
  static void describe(Description& about) {
    about.name = "movingai";
    about.summary = "A Moving AI benchmark map, in the coordinates of its .scen files";
    about.path("file", "The .map file").required();
    about.choice("unknown", "blocked|free",
                 "No effect, as the format has no unknown cells; it lets one config serve any map");
  }
  static bool reads(std::string_view extension, std::string_view content) {
    return extension == ".map" || content.starts_with("type octile");
  }

  explicit MovingAiMap(const Setup& setup) : CostGrid(load(setup)) {}
};

}  // namespace
}  // namespace vernier::movingai

VERNIER_PLUGIN(vernier::movingai::MovingAiMap)
