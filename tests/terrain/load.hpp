// Raster files, loaded as a config would load them.
#pragma once

#include "rig.hpp"

namespace vernier::terrain {

/// `keys` are further lines of the [map] table.
inline std::string raster_table(const std::string& path, const std::string& keys = "") {
  return "[map]\nfile = '" + path + "'\n" + keys + "\n";
}

inline std::shared_ptr<CostGrid> load_raster(const std::string& path,
                                             const std::string& keys = "") {
  const test::Plugins plugins(host::Config::parse(raster_table(path, keys)));
  return copy_of(*plugins.map().find<Grid>());
}

inline const std::string as_costs = "values = 'cost'\n";

}  // namespace vernier::terrain
