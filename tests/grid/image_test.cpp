#include "lib/formats/image/image.hpp"

#include "grid/fixtures.hpp"
#include "grid/image_files.hpp"

namespace vernier::grid_test {
namespace {

using namespace std::string_literals;
using Samples = std::vector<unsigned>;

image::Image decoded(const std::string& bytes, const std::string& toml = "") {
  const test::Plugins plugins(test::draw_grid({"."}), toml);
  const test::Probe probe;
  try {
    return image::decode(bytes, "picture", plugins.files(), probe.context());
  } catch (const Error& error) {
    throw InputError(error.what() + probe.message());
  }
}

Samples samples_of(const std::string& bytes) {
  const image::Image image = decoded(bytes);
  Samples samples;
  for (int pixel = 0; pixel < image.width * image.height; ++pixel) {
    for (int c = 0; c < image.channels; ++c) samples.push_back(image.sample(pixel, c));
  }
  return samples;
}

}  // namespace

TEST_CASE("PGM is read with comments and any maximum") {
  CHECK(samples_of("P2\r\n# made by hand\r\n2 1 # size\r\n15\r\n0\t15") == Samples{0, 15});
  CHECK(samples_of("\xEF\xBB\xBFP2 2 1 1000 999 # a note\n 7\n\n") == Samples{999, 7});
  CHECK(samples_of("P5\n#c\n3 1\n255\n\n# ") == Samples{'\n', '#', ' '});
  CHECK(samples_of("P5\r\n2 1\r\n255\r\n\x01\x02") == Samples{1, 2});
  CHECK(samples_of("P5 1 1 65535\n\x12\x34") == Samples{0x1234});
  CHECK(samples_of("P6 1 1 255\n\x01\x02\x03") == Samples{1, 2, 3});
  CHECK(decoded("P2 1 1 100 3").max == 100);
}

TEST_CASE("PNG is read at every depth and with palettes and alpha") {
  CHECK(samples_of(png_file({2, 1, 1, 0}, "\0\x40"s)) == Samples{0, 255});
  CHECK(samples_of(png_file({1, 1, 16, 0}, "\0\x12\x34"s)) == Samples{0x1234});
  CHECK(samples_of(png_file({1, 1, 8, 4}, "\0\x07\x80"s)) == Samples{7, 128});
  CHECK(samples_of(png_file({1, 1, 16, 2}, "\0\1\0\2\0\3\0"s)) == Samples{256, 512, 768});
  CHECK(samples_of(png_file({2, 1, 4, 3}, "\0\x10"s,
                            png_chunk("PLTE\1\2\3\4\5\6") + png_chunk("tRNS\x09"))) ==
        Samples{4, 5, 6, 255, 1, 2, 3, 9});
  CHECK(samples_of(png_file({2, 2, 8, 0, 1}, "\0\1\0\2\0\3\4"s)) == Samples{1, 2, 3, 4});
}

TEST_CASE("A PNG's gamma does not change its samples") {
  CHECK(samples_of(png_file({1, 1, 8, 0}, "\0\xCD"s, png_chunk("gAMA" + big_endian(100000)))) ==
        Samples{205});
}

TEST_CASE("BMP is read from either end and with a palette") {
  if (!WITH_STB) {
    CHECK_THROWS_WITH(decoded(bmp_file(1, 1, 24, "", "abcd")), Mentions("save the image as PNG"));
    return;
  }
  const std::string rows = "\1\2\3\0\4\5\6\0"s;
  CHECK(samples_of(bmp_file(1, 2, 24, "", rows)) == Samples{6, 5, 4, 3, 2, 1});
  CHECK(samples_of(bmp_file(1, -2, 24, "", rows)) == Samples{3, 2, 1, 6, 5, 4});
  CHECK(samples_of(bmp_file(2, 1, 8, rows, "\1\0\0\0"s)) == Samples{6, 5, 4, 3, 2, 1});
}

TEST_CASE("A BMP pixel outside its palette is refused") {
  CHECK_THROWS_WITH(decoded(bmp_file(2, 1, 8, "\1\2\3\0"s, "\0\7\0\0"s)), Mentions("palette"));
}

TEST_CASE("An image that promises more than it holds is refused") {
  for (const std::string& bytes :
       {"P5 30000 30000 255\nab"s, "P2 2000000000 2000000000 255 1"s, "P5 3 1 255\nab"s,
        png_file({30000, 30000, 8, 0}, "\0\0"s), bmp_file(30000, 30000, 24, "", "abcd"),
        bmp_file(1, 2, 24, "", "abcd")}) {
    CHECK_THROWS_WITH(decoded(bytes), Mentions("the header promises"));
  }
  CHECK_THROWS_WITH(decoded("P2 2 2 9 1 2 3 4", "limits.cells = 3"), Mentions("limits.cells"));
}

TEST_CASE("A damaged image is refused with its cause") {
  CHECK_THROWS_WITH(decoded(""), Mentions("empty"));
  CHECK_THROWS_WITH(decoded("\xFF\xD8\xFF"), Mentions("JPEG"));
  CHECK_THROWS_WITH(decoded("P5 0 4 255\n"), Mentions("0 x 4"));
  CHECK_THROWS_WITH(decoded("P2 2 1 9\n1\n10"), Mentions("picture:3: a pixel must be"));
  CHECK_THROWS_WITH(decoded("P2 1 1 9 1 2"), Mentions("more pixels"));
  CHECK_THROWS_WITH(decoded("P5 1 1 9\nz"), Mentions("above the header's maximum"));
  CHECK_THROWS_WITH(decoded(bmp_file(1, 1, 8, "abcd", "abcd", 1)), Mentions("compressed"));
  const std::string png = png_file({2, 2, 8, 0}, "\0\1\2\0\3\4"s);
  for (std::size_t size = 4; size < png.size() - 12; size += 5) {
    CHECK_THROWS_WITH(decoded(png.substr(0, size)), Mentions("damaged"));
  }
}

}  // namespace vernier::grid_test
