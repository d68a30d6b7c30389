#include <filesystem>

#include "fuzz/targets.hpp"
#include "support/catch.hpp"

namespace vernier::test {

// A file named good... is a seed. Any other must be refused: most once crashed a parser.
TEST_CASE("seeds load and past findings are refused") {
  const std::string target = GENERATE(from_range(fuzz::target_names()));
  const TempDir folder;
  for (const auto& file :
       std::filesystem::directory_iterator(source_file("tests/fuzz/corpus/" + target))) {
    const auto extension = file.path().extension();
    if (!WITH_STB && (extension == ".bmp" || extension == ".jpg")) continue;
    const std::string refusal = fuzz::load(target, read_file(file.path()), folder);
    CAPTURE(file.path(), refusal);
    CHECK(refusal.empty() == file.path().filename().string().starts_with("good"));
  }
}

}  // namespace vernier::test
