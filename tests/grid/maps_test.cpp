#include "grid/fixtures.hpp"
#include "grid/image_files.hpp"

namespace vernier::grid_test {
namespace {

using namespace std::string_literals;
using Costs = std::vector<float>;

const std::string placed = "image: map.pgm\nresolution: 0.5\norigin: [1, 2, 0]\n";
const std::string thresholds = "occupied_thresh: 0.65\nfree_thresh: 0.196\n";
const std::string usual_yaml = placed + "negate: 0\n" + thresholds;

struct MapFiles {
  MapFiles(const std::string& name, const std::string& text,
           const std::string& image = "P2 1 1 1 1") {
    folder.write(name, text);
    folder.write("map.pgm", image);
    toml = "planner.plugin = 'grid_search'\n[map]\nfile = '" + name + "'\n";
  }
  host::Config config(const std::string& keys = "") const {
    return host::Config::parse(toml + keys, folder.path());
  }
  Costs costs(const std::string& keys = "") const {
    const test::Plugins plugins(config(keys));
    const GridView view = plugins.map().find<Grid>()->view();
    return {view.costs, view.costs + view.frame.cell_count()};
  }
  std::string refusal(const std::string& keys = "") const {
    return test::refusal(toml + keys, folder.path());
  }

  test::TempDir folder;
  std::string toml;
};

std::string with_line(const std::string& from, const std::string& to) {
  std::string yaml = usual_yaml;
  return yaml.replace(yaml.find(from), from.size(), to);
}

}  // namespace

TEST_CASE("A trinary map has its last row at y = 0 and unknown cells as asked") {
  const MapFiles map("map.yaml", usual_yaml, "P2 2 2 255  0 89  205 206");
  CHECK(map.costs() == Costs{blocked, 1, blocked, blocked});
  CHECK(map.costs("unknown = 'free'") == Costs{1, 1, blocked, blocked});
}

TEST_CASE("A plain PGM saved as UTF-16 is read") {
  std::string image = "\xFF\xFE";
  for (const char c : "P2 2 1 9 0 9"s) image += {c, '\0'};
  CHECK(MapFiles("map.yaml", usual_yaml, image).costs() == Costs{blocked, 1});
}

TEST_CASE("A map's image may be a PBM, a JPEG or a TIFF") {
  // Each is 16 by 8 pixels, and black in its top left quarter.
  std::vector<std::string> images{"P4 16 8\n" + "\xff\0\xff\0\xff\0\xff\0"s + std::string(8, '\0')};
  if (WITH_STB)
    images.push_back(test::read_file(test::source_file("tests/fuzz/corpus/image/good.jpg")));
  if (WITH_RASTER)
    images.push_back(test::read_file(test::source_file("tests/fuzz/corpus/image/good_tagged.tif")));
  std::string plain = "P1 16 8\n";
  Costs expected(128, 1);
  for (int i = 0; i < 128; ++i) {
    plain += i < 64 && i % 16 < 8 ? '1' : '0';
    if (i >= 64 && i % 16 < 8) expected[i] = blocked;
  }
  images.push_back(plain);
  for (const std::string& image : images) {
    CHECK(MapFiles("map.yaml", usual_yaml, image).costs() == expected);
    CHECK_THAT(MapFiles("map.yaml", usual_yaml, image.substr(0, image.size() / 2)).refusal(),
               Mentions("map.pgm"));
  }
}

TEST_CASE("What a map saver leaves behind is read, with a warning") {
  using Row = std::array<std::string, 3>;
  for (const auto& [from, to, warning] :
       std::vector<Row>{{"map.pgm", "/home/robot/maps/map.pgm", "beside this file"},
                        {"map.pgm", "maps/map.pgm", "beside this file"},
                        {"2, 0]", "2, -nan]", "taken as 0"}}) {
    const MapFiles map("map.yaml", with_line(from, to));
    std::string warnings;
    host::Pipeline pipeline(map.config(), [&](const std::string& text) { warnings += text; });
    CHECK(pipeline.plan({State{1.1, 2.1}, State{1.4, 2.4}}).solved());
    CHECK_THAT(warnings, Mentions(warning));
  }
}

TEST_CASE("Negate is an integer or a boolean") {
  for (const std::string value : {"1", "true", "True"}) {
    CHECK(MapFiles("map.yml", with_line("negate: 0", "negate: " + value), "P2 2 1 7 0 7").costs() ==
          Costs{1, blocked});
  }
}

TEST_CASE("Scale mode spreads costs between the thresholds") {
  const MapFiles map("map.yaml",
                     placed + "negate: 0\nmode: Scale\noccupied_thresh: 0.75\nfree_thresh: 0.25",
                     "P2 4 1 100 75 50 40 25");
  CHECK(map.costs() == Costs{1, 2, 2.4F, blocked});
  CHECK(map.costs("occupancy_weight = 0") == Costs{1, 1, 1, blocked});
}

TEST_CASE("Raw mode keeps greys up to 100 and ignores negate") {
  const MapFiles map("map.yaml", with_line("negate: 0", "negate: 1\nmode: RAW"),
                     "P2 4 1 255 0 50 100 101");
  CHECK(map.costs() == Costs{1, 2, blocked, blocked});
  CHECK(map.costs("unknown = 'free'") == Costs{1, 2, blocked, 1});
}

TEST_CASE("A colour is read by its luma, not by its mean") {
  // The mean of this pink is 217, which would be free. Its luma is 187.
  const MapFiles map("map.yaml", usual_yaml, "P3 2 1 255  255 255 255  255 140 255");
  CHECK(map.costs() == Costs{1, blocked});
  CHECK(map.costs("unknown = 'free'") == Costs{1, 1});
}

TEST_CASE("A pixel that is not opaque is unknown") {
  const std::string png = png_file({3, 1, 8, 6}, "\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFE\xFF\0\0\xFF"s);
  const MapFiles map("map.yaml", usual_yaml, png);
  CHECK(map.costs() == Costs{1, blocked, blocked});
  CHECK(map.costs("unknown = 'free'") == Costs{1, 1, blocked});
}

TEST_CASE("Grey 205 is free under free_thresh 0.25 with a warning") {
  const auto warnings_for = [](const MapFiles& map) {
    std::string all;
    const host::Pipeline pipeline(map.config(), [&](const std::string& text) { all += text; });
    return all;
  };
  const MapFiles lax("map.yaml", with_line("0.196", "0.25"), "P2 1 1 255 205");
  CHECK(lax.costs() == Costs{1});
  CHECK_THAT(warnings_for(lax), Mentions("grey 205"));
  CHECK(warnings_for({"map.yaml", usual_yaml, "P2 1 1 255 205"}).empty());
  CHECK(warnings_for({"map.yaml", with_line("0.196", "0.25"), "P2 1 1 255 254"}).empty());
}

TEST_CASE("A ROS map's origin and yaw place it in the world") {
  const MapFiles map("map.yaml", with_line("2, 0]", "2e0, 1.5707963267948966]"), "P2 2 1 1 1 1");
  const Point second = test::Plugins(map.config()).map().find<Grid>()->frame().to_world(Cell{1, 0});
  CHECK(second.x == Approx(0.75));
  CHECK(second.y == Approx(2.75));
}

TEST_CASE("A bad ROS map is refused with file and line and cause") {
  const auto refusal = [](const std::string& from, const std::string& to) {
    return MapFiles("map.yaml", with_line(from, to)).refusal();
  };
  CHECK_THAT(refusal("map.pgm", "gone.pgm"), Mentions("map.yaml:1: there is no image"));
  CHECK_THAT(refusal("0.5", "0"), Mentions("map.yaml:2: resolution must be"));
  CHECK_THAT(refusal("0.5", "0,5"), Mentions("decimal point"));
  CHECK_THAT(refusal("0.5", "nan"), Mentions("resolution must be a number"));
  CHECK_THAT(refusal("2, 0]", "2]"), Mentions("map.yaml:3: origin must be [x, y, yaw]"));
  CHECK_THAT(refusal("negate: 0", "negate: maybe"), Mentions("map.yaml:4: negate"));
  CHECK_THAT(refusal("negate: 0", "negate: 0\nNegate: 1"), Mentions("only once"));
  CHECK_THAT(refusal("negate: 0", "negate: 0\nmode: binary"), Mentions("trinary, scale or raw"));
  CHECK_THAT(refusal("negate: 0\n", ""), Mentions("'negate' is missing"));
  CHECK_THAT(refusal("0.65", "65"), Mentions("map.yaml:5: occupied_thresh must be from 0 to 1"));
  CHECK_THAT(refusal("0.196", "0.9"), Mentions("no more than occupied_thresh"));
  CHECK_THAT(refusal("2, 0]", "2, 0"), Mentions("map.yaml:"));
}

TEST_CASE("A Moving AI map is read as people save it") {
  const Costs expected{1, 1, 1, blocked, blocked, blocked};
  CHECK(MapFiles("a.map", "type octile\nheight 2\nwidth 3\nmap\n.GS\n@TW\n").costs() == expected);
  CHECK(MapFiles("a.MAP",
                 "\xEF\xBB\xBFType Octile\r\nWIDTH\t3\r\n\r\nheight 2 \r\nmap\r\n... \r\n@O@")
            .costs() == expected);
}

TEST_CASE("A bad Moving AI map is refused with file and line and cause") {
  const auto refusal = [](const std::string& text) { return MapFiles("a.map", text).refusal(); };
  const std::string header = "type octile\nheight 2\nwidth 3\nmap\n";
  CHECK_THAT(refusal(""), Mentions("a.map:1: expected"));
  CHECK_THAT(refusal("type hex\n"), Mentions("a.map:1: expected"));
  CHECK_THAT(refusal("height -1\n"), Mentions("a.map:1: the height must be"));
  CHECK_THAT(refusal("height 70000\nwidth 70000\nmap\n..."), Mentions("the header promises"));
  CHECK_THAT(refusal(header + "...\n..\n"), Mentions("a.map:6: this row has 2 cells"));
  CHECK_THAT(refusal(header + "...\n.?.\n"), Mentions("a.map:6: column 2"));
  CHECK_THAT(refusal(header + "...\n\n\n\n"), Mentions("ends after 1 of 2 rows"));
  CHECK_THAT(refusal(header + "...\n...\n...\n"), Mentions("a.map:7: the height is only 2"));
  CHECK_THAT(MapFiles("a.map", header + "...\n...").refusal("[limits]\ncells = 5"),
             Mentions("limits.cells"));
}

TEST_CASE("Nav2's test map is the same as PNG and BMP and PGM", "[data]") {
  SKIP_WITHOUT_DATA();
  const auto costs_as = [](const std::string& extension) {
    const std::string image =
        test::read_file(test::data_file("ros_maps/testmap/testmap." + extension));
    return MapFiles("map.yaml", usual_yaml, image).costs();
  };
  if (WITH_STB) CHECK(costs_as("bmp") == costs_as("png"));
  CHECK(costs_as("pgm") == costs_as("png"));
}

}  // namespace vernier::grid_test
