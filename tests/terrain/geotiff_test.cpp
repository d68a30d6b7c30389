#include <numbers>

#include "load.hpp"
#include "support/catch.hpp"
#include "tiff_writer.hpp"

namespace vernier::terrain {
namespace {

double pattern(std::uint32_t column, std::uint32_t row) { return 1 + (3 * column + 7 * row) % 100; }

template <class Sample>
void check_round_trip(TiffLayout layout) {
  const test::TempDir dir;
  layout.width = 37;
  layout.height = 21;
  write_tiff<Sample>(dir.file("map.TIF"), layout, pattern);
  const auto grid = load_raster(dir.file("map.TIF"), as_costs);
  int wrong = 0;
  for (int y = 0; y < 21; ++y) {
    for (int x = 0; x < 37; ++x) wrong += grid->view().cost({x, 20 - y}) != pattern(x, y) ? 1 : 0;
  }
  INFO(sizeof(Sample) << " bytes, tile " << layout.tile << ", compression " << layout.compression);
  CHECK(wrong == 0);
}

std::shared_ptr<CostGrid> load_pattern(TiffLayout layout, const std::string& keys = as_costs) {
  const test::TempDir dir;
  layout.width = 4;
  layout.height = 3;
  write_tiff<float>(dir.file("map.tif"), layout, pattern);
  return load_raster(dir.file("map.tif"), keys);
}

}  // namespace

TEST_CASE("a GeoTIFF reads the same in every layout and sample type") {
  for (const std::uint32_t tile : {0, 16}) {
    check_round_trip<std::uint8_t>({.tile = tile, .compression = COMPRESSION_PACKBITS});
    check_round_trip<std::int16_t>({.tile = tile, .mode = "wb"});
    check_round_trip<std::uint16_t>(
        {.tile = tile, .compression = COMPRESSION_LZW, .predictor = PREDICTOR_HORIZONTAL});
    check_round_trip<std::int32_t>({.tile = tile, .compression = COMPRESSION_ZSTD, .mode = "w8"});
    check_round_trip<float>({.tile = tile,
                             .compression = COMPRESSION_ADOBE_DEFLATE,
                             .predictor = PREDICTOR_FLOATINGPOINT});
    check_round_trip<double>({.tile = tile});
  }
}

TEST_CASE("a GeoTIFF is placed by its tie point as an area or as a point") {
  TiffLayout layout{.pixel_scale = {10, 20, 0}, .tie_point = {1, 1, 0, 510, 980, 0}};
  const Frame area = load_pattern(layout)->frame();
  CHECK(area.origin == Point{500, 940});
  CHECK(area.cell_width() == 10);
  CHECK(area.cell_height() == 20);
  CHECK(area.epsg == 32632);
  layout.keys.push_back({1025, 2});
  CHECK(load_pattern(layout)->frame().origin == Point{495, 950});
}

TEST_CASE("a turned GeoTIFF is read and a sheared one is refused") {
  TiffLayout layout{.pixel_scale = {}, .tie_point = {}};
  layout.transformation = {0, 2, 0, 100, 2, 0, 0, 200, 0, 0, 0, 0, 0, 0, 0, 1};
  const auto grid = load_pattern(layout);
  CHECK(grid->frame().yaw == Approx(std::numbers::pi / 2));
  const auto cell = free_cell_at(grid->view(), grid->frame().to_grid({101, 207}));
  CHECK(grid->view().cost(*cell) == pattern(3, 0));
  layout.transformation[0] = 1;
  CHECK_THROWS_WITH(load_pattern(layout), Mentions("sheared"));
}

TEST_CASE("a GeoTIFF in degrees measures lengths in metres") {
  const Frame frame = load_pattern({.pixel_scale = {0.001, 0.001, 0},
                                    .tie_point = {0, 0, 0, 10, 60, 0},
                                    .keys = {{1024, 2}, {2048, 4326}}})
                          ->frame();
  CHECK(frame.epsg == 4326);
  CHECK(frame.cell_width() == Approx(55.80).margin(0.01));
  CHECK(frame.cell_height() == Approx(111.41).margin(0.01));
}

TEST_CASE("a GeoTIFF's no-data value and scale and vertical unit are applied") {
  const std::string xml =
      R"(<GDALMetadata><Item name="SCALE" sample="0" role="scale">0.5</Item></GDALMetadata>)";
  const auto grid = load_pattern({.no_data = "4", .gdal_metadata = xml});
  CHECK(grid->view().cost({1, 2}) == blocked);
  CHECK(grid->view().cost({2, 2}) == 3.5);

  const std::string slopes = "max_slope = 45\nsteep_cost = 2";
  const TiffLayout feet{.pixel_scale = {10, 10, 0},
                        .keys = {{1024, 1}, {3076, 9001}, {4099, 9002}}};
  CHECK(load_pattern(feet, slopes)->view().cost({1, 1}) == Approx(1 + 0.03048 * std::hypot(3, 7)));
}

TEST_CASE("a GeoTIFF that is cut short or promises too much is refused") {
  const test::TempDir dir;
  write_tiff<std::int16_t>(dir.file("whole.tif"), {.width = 300, .height = 7}, pattern);
  std::string bytes = test::read_file(dir.file("whole.tif"));
  CHECK_THROWS_WITH(load_raster(dir.write("cut.tif", bytes.substr(0, 900))), Mentions("cut.tif"));
  CHECK_THROWS_WITH(load_raster(dir.file("whole.tif"), "[limits]\ncells = 2000"),
                    Mentions("cells"));

  // The entry of the width: its tag, the type SHORT, a count of 1 and the value 300.
  const std::size_t width = bytes.find(std::string("\0\1\3\0\1\0\0\0\x2c\1", 10));
  REQUIRE(width != std::string::npos);
  bytes[width + 9] = '\x7f';
  CHECK_THROWS_WITH(load_raster(dir.write("wide.tif", bytes)), Mentions("wide.tif: "));
}

}  // namespace vernier::terrain
