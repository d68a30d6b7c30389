#include <bit>

#include "arm/gantry.hpp"

namespace vernier::test {
namespace {

template <class... Number>
std::string bytes_of(Number... numbers) {
  std::string bytes;
  ((bytes += std::string_view(std::bit_cast<std::array<char, sizeof(Number)>>(numbers).data(),
                              sizeof(Number))),
   ...);
  return bytes;
}

/// LZF that does not compress: runs of up to 32 bytes, each after its length less one.
std::string pcd_compressed(const std::string& whole) {
  std::string packed;
  for (std::size_t i = 0; i < whole.size(); i += 32)
    packed += static_cast<char>(whole.substr(i, 32).size() - 1) + whole.substr(i, 32);
  return bytes_of(static_cast<std::uint32_t>(packed.size()),
                  static_cast<std::uint32_t>(whole.size())) +
         packed;
}

const float missing = std::nanf("");
const std::string xyz_header =
    "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH 2\nHEIGHT 1\nPOINTS 2\n";
/// Organised, with fields on both sides of x, y and z, and with doubles.
const std::string mixed_header =
    "# a comment\nFIELDS label z _ x y normal\nSIZE 2 8 1 4 4 4\nTYPE U F U F F F\nCOUNT 1 1 2 1 1 "
    "2\nWIDTH 1\nHEIGHT 3\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS 3\n";

std::string mixed_point(float x, float y, double z) {
  return bytes_of(std::uint16_t{7}, z, std::uint16_t{0}, x, y, 9.0F, 9.0F);
}

TEST_CASE("every form of cloud file gives its points") {
  using File = std::pair<std::string, std::string>;
  std::vector<File> files{
      {"a.pcd", xyz_header + "DATA ascii\n1 2.5 3\n-4 5 6\n"},
      {"old.PCD",
       "\xef\xbb\xbf"
       "COLUMNS x y z\r\nPOINTS 2\r\nDATA ascii\r\n1 2.5 3\r\n\r\n-4 5 6"},
      {"a.pcd",
       mixed_header + "DATA ascii\n7 3 0 0 1 2.5 9 9\n7 nan 0 0 nan nan 9 9\n7 6 0 0 -4 5 9 9\n"},
      {"a.pcd", xyz_header + "DATA binary\n" + bytes_of(1.0F, 2.5F, 3.0F, -4.0F, 5.0F, 6.0F) +
                    std::string(99, '\0')},
      {"a.pcd", mixed_header + "DATA binary\n" + mixed_point(1, 2.5, 3) +
                    mixed_point(missing, 0, 0) + mixed_point(-4, 5, 6)},
      {"a.ply",
       "ply\nformat ascii 1.0\nelement vertex 3\nproperty float y\nproperty float x\nproperty "
       "uchar red\nproperty float z\nelement camera 1\nproperty float focal\nend_header\n2.5 1 9 "
       "3\n0 inf 9 0\n5 -4 9 6\n1\n"},
      {"a.ply",
       "ply\nformat binary_little_endian 1.0\nelement vertex 2\nproperty double x\nproperty float "
       "y\nproperty short z\nend_header\n" +
           bytes_of(1.0, 2.5F, std::int16_t{3}, -4.0, 5.0F, std::int16_t{6})},
      {"a.xyz", "# scan\n1 2.5 3 255 0 0\n\n-4\t5\t6e0\nnan nan nan\n"},
      {"a.xyz", "//X,Y,Z,R\n1,2.5,3,9\n-4, 5, 6, 9\n"},
      {"a.xyz", "1 2,5 3\n-4;5,0;6\n"},
      {"a.csv", "id,\"Z\",x,y\n0,3,1,2.5\n1,6,-4,5\n"},
      {"a.csv", "t,pos_x,Y [m],z (m),ny\n0,1,2.5,3,0\n1,-4,5,6,0\n"},
      {"a.txt", "# id z y x\n0 3 2.5 1\n1 6 5 -4\n"},
      {"a.xyz", "// columns are x y z r g\n1 2.5 3 0 0 # a, b\n-4 5 6 0 0 // c\n"},
      {"a.pts", "1\n1 2.5 3\n1\n-4 5 6\n"},
      {"a.pts", "2\n1 2.5 3 -80\n-4 5 6 -80\n"}};
  if (WITH_LZF) {
    const std::uint16_t label = 7;
    files.emplace_back(
        "a.pcd", mixed_header + "DATA binary_compressed\n" +
                     pcd_compressed(bytes_of(label, label, label, 3.0, 0.0, 6.0, 1.0F, missing,
                                             -4.0F, 2.5F, 0.0F, 5.0F) +
                                    std::string(24, '\1')));
  }
  for (const auto& [name, content] : files) {
    INFO(content);
    const Gantry cell("[[map.object]]\ncloud = '" + name +
                      "'\nposition = [0, 0, 1]\nscale = [2, 1, 1]\n");
    cell.write(name, content);
    CHECK(members_of(cell.config()) ==
          std::vector<std::array<double, 4>>{{2, 2.5, 4, 0.005}, {-8, 5, 7, 0.005}});
    CHECK(cell.warnings().empty());
  }
}

TEST_CASE("a cloud file that would lose points is refused") {
  using Row = std::array<std::string, 3>;
  std::vector<Row> rows{
      {"a.pcd", xyz_header + "DATA ascii\n1 2 3\n", "is cut short"},
      {"a.pcd", xyz_header + "DATA ascii\n1 2 3\n1 2 3\n1 2 3\n", "a.pcd:12: holds more points"},
      {"a.pcd", xyz_header + "DATA ascii\n1 2 3\n1 2\n", "a point has 2 values"},
      {"a.pcd", xyz_header + "DATA binary\n" + std::string(23, 'a'), "is cut short"},
      {"a.pcd", xyz_header + "DATA binary\n" + std::string(36, 'a'), "holds more points"},
      {"a.pcd", "FIELDS x y\nPOINTS 0\nDATA ascii\n", "each of x, y and z"},
      {"a.pcd", "FIELDS x y z\nWIDTH 3\nHEIGHT 2\nPOINTS 3\nDATA ascii\n",
       "WIDTH times HEIGHT is 6"},
      {"a.pcd", "FIELDS x y z\nPOINTS 4000000000\nDATA binary\n", "raise limits.points"},
      {"a.pcd", "solid cube\n", "is not a PCD file"},
      {"a.xyz", "1 2 3\n4 five 6\n", "a.xyz:2: expected the numbers x, y and z"},
      {"a.xyz", "1 2 3e38\n", "too far away"},
      {"a.csv", "t,px,py,pz\n0,1,2,3\n", "must name x, y and z"},
      {"a.csv", "n_x,n_y,n_z,p_x,p_y,p_z\n0,0,1,1,2,3\n", "must name x, y and z"},
      {"a.txt", "x y z\n7 1 2 3\n", "among the 4 columns"},
      {"a.pts", "5\n1 2 3\n", "announces 5 points, but holds 1"},
      {"a.las", "", "must be a .pcd, .ply or .xyz"}};
  if (WITH_LZF)
    rows.push_back({"a.pcd",
                    xyz_header + "DATA binary_compressed\n" + bytes_of(3U, 24U) + "\xff\xff\xff",
                    "damaged"});
  for (const auto& [name, content, cause] : rows) {
    const Gantry cell("[[map.object]]\ncloud = '" + name + "'\n");
    cell.write(name, content);
    CHECK_THAT(cell.refusal(), Mentions(cause));
  }
}

TEST_CASE("what a cloud file says beside its points is reported") {
  for (const auto& [content, warning] : std::map<std::string, std::string>{
           {"FIELDS x y z\nVIEWPOINT 1 0 0 1 0 0 0\nPOINTS 1\nDATA ascii\n1 1 1",
            "VIEWPOINT does not move the points"},
           {"FIELDS x y z\nPOINTS 1\nDATA ascii\nnan nan nan", "has no points"},
           {"FIELDS x y z\nPOINTS 2\nDATA ascii\n100 0 0\n900 0 0", "millimetres"}}) {
    const Gantry cell("[map]\nfile = 'a.pcd'\n");
    cell.write("a.pcd", content);
    CHECK_THAT(cell.warnings(), Mentions(warning));
  }
}

TEST_CASE("PCL's own clouds load whole", "[data]") {
  SKIP_WITHOUT_DATA();
  const auto members = [](const std::string& name) {
    const Gantry cell("[map]\nfile = '" + data_file("clouds/" + name) + "'\n");
    return members_of(cell.config());
  };
  const auto bunny = members("bunny.pcd");
  CHECK(bunny.size() == 397);
  CHECK(bunny.front() == std::array{0.0054216, 0.11349, 0.040749, 0.005});
  CHECK(members("colored_cloud.pcd").size() == 1000);
  if (WITH_LZF) CHECK(members("table_scene_mug_stereo_textured.pcd").size() == 209280);
}

}  // namespace
}  // namespace vernier::test
