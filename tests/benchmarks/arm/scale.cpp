// The press-brake cell on a rough floor of very many triangles.
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <fstream>

#include "experiments.hpp"

namespace vernier::test {
namespace {

/// A binary STL of two triangles for each of side x side squares.
void write_rough_floor(const std::string& path, std::uint32_t side) {
  std::ofstream file(path, std::ios::binary);
  const auto put = [&](auto value) { file.write(reinterpret_cast<char*>(&value), sizeof value); };
  const auto corner = [&](std::uint32_t i, std::uint32_t j) {
    const float x = 6 * static_cast<float>(i) / static_cast<float>(side) - 3;
    const float y = 6 * static_cast<float>(j) / static_cast<float>(side) - 3;
    return std::array{x, y, 0.1F + 0.05F * std::sin(9 * x) * std::cos(7 * y)};
  };
  put(std::array<char, 80>{});
  put(2 * side * side);
  for (std::uint32_t i = 0; i < side; ++i) {
    for (std::uint32_t j = 0; j < side; ++j) {
      for (const auto& third : {corner(i + 1, j), corner(i, j + 1)}) {
        put(std::array{std::array<float, 3>{}, corner(i, j), third, corner(i + 1, j + 1)});
        put(std::uint16_t{});
      }
    }
  }
}

void plan_over_floor(std::uint32_t side) {
  const TempDir folder;
  write_rough_floor(folder.file("ground.stl"), side);
  const std::vector<ArmProblem> moves = press_brake_problems(false);
  const double begin = cpu_seconds();
  host::Pipeline pipeline(moves[0]
                              .config.with("map.file='" + folder.file("ground.stl") + "'")
                              .with("map.allow.ground=['base_link']"));
  const double loaded = cpu_seconds();
  const auto solved = std::ranges::count_if(
      moves, [&](const ArmProblem& move) { return pipeline.plan(move.query).solved(); });
  fmt::print("{:10}{:8.2f}{:8}{:9.1f}{:9}\n", 2 * side * side, loaded - begin, solved,
             1e3 * (cpu_seconds() - loaded), peak_resident_kib() / 1024);
}

}  // namespace

void grow_scene(const Scope& /*scope*/) {
  fmt::print("{:>10}{:>8}{:>8}{:>9}{:>9}\n", "triangles", "load s", "solved", "plan ms", "peak MB");
  for (const std::uint32_t side : {316, 1000}) {
    // Each size gets a process of its own, because the peak of memory never falls.
    std::fflush(stdout);
    if (fork() == 0) {
      plan_over_floor(side);
      std::fflush(stdout);
      _exit(0);
    }
    int status = 0;
    if (wait(&status) < 0 || status != 0) throw std::runtime_error("the scene did not load");
  }
}

}  // namespace vernier::test
