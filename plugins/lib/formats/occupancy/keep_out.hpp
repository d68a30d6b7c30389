// Keep-out zones over a map, from ROS masks and GeoJSON.
#pragma once

#include <vernier/cost_grid.hpp>
#include <vernier/description.hpp>
#include <vernier/geography.hpp>
#include <vernier/setup.hpp>

#include "lib/formats/occupancy/geojson.hpp"

namespace vernier::occupancy {

/// This is a map with the zones of the key `keepout`. Each cell that a zone overlaps is blocked,
/// and no change frees it.
class ZonedGrid : public CostGrid {
 public:
  static void declare(Parameters& parameters);
  /// With `geography`, GeoJSON may be in longitude and latitude. Throws InputError.
  ZonedGrid(CostGrid map, const Setup& setup, const Geography* geography = nullptr);

  void fill(Box box, float cost, Context context) override;
  bool block_cells(Box box, BlockCause cause) override;
  void read_causes(Box box, BlockCause* out) const override;
  const char* key_of(BlockCause cause) const override {
    return cause == BlockCause::keep_out ? "map.keepout" : "";
  }

 private:
  /// Each returns whether the file's zones touch the map.
  bool add_mask(const std::string& path, const Setup& setup);
  bool add_geojson(const std::string& path, const Setup& setup, const Geography* geography);
  bool add_figures(const std::vector<Figure>& figures);
  /// The box must be one row high.
  void keep_out_of(Box box);

  template <class Edit>
  void edit_outside_zones(Box box, Edit edit);

  enum class Zone : std::uint8_t { none, over_obstacle, over_other };
  /// This has an entry for each cell, or none if there are no zones.
  std::vector<Zone> zones_;
};

}  // namespace vernier::occupancy
