// Drives with a 10 m prior and a 1 m sensor: the paper's second experiment (its Figure 7), and one
// across 10 km.
#include <fmt/format.h>

#include "experiments.hpp"
#include "terrain/tiff_writer.hpp"
#include "text/text.hpp"

namespace vernier::terrain {
namespace {

constexpr Point west{5.5, -160.5};
constexpr Point east{344.5, -160.5};

struct Drive {
  host::Result result;
  /// How far the process grew at its peak, less the true map's nine bytes a cell: a cost, a height,
  /// and why it may be blocked.
  double peak_mb = 0;
};

Drive drive(const std::string& map, const std::string& planner, const TiffLayout& size,
            const host::Query& query) {
  const auto config = host::Config::parse(
      map + "[planner]\ntime_limit = 100\n" + planner +
      "\n[sensor]\nplugin = 'range_finder'\nrange = 10\nrays = 120\n[drive]\ncoarsen = 10\n");
  host::Result result;
  const double growth_kib =
      test::peak_growth_kib([&] { result = host::Simulation(config).drive(query); });
  if (!result.solved()) throw Error(result.status, result.message);
  return {std::move(result), growth_kib * 1.024e-3 - 9e-6 * size.width * size.height};
}

/// Row by row.
struct Heights {
  std::size_t width;
  std::vector<float> values;
};

/// All are above zero, so they can be read as costs.
Heights mountain_heights() {
  const auto grid = load_raster(terrain_file("N44W072.hgt"), as_costs);
  return {1201, {grid->costs(), grid->costs() + grid->frame().cell_count()}};
}

Heights marsh_heights() {
  const std::string content = test::read_file(terrain_file("zSW3.asc"));
  std::string_view rest = content;
  Heights heights{300, {}};
  for (int word = 0; word < 12; ++word) text::take_word(rest);
  while (const auto value = text::parse<float>(text::take_word(rest)))
    heights.values.push_back(*value);
  return heights;
}

/// Heights between the samples, by metres east and south of the sample `first`, times `lift`.
class Ground {
 public:
  Ground(Heights heights, GridPoint first, double metres_x, double metres_y, double lift)
      : heights_(std::move(heights)),
        first_(first),
        metres_x_(metres_x),
        metres_y_(metres_y),
        lift_(lift) {}

  double operator()(std::uint32_t column, std::uint32_t row) const {
    const double x = first_.x + column / metres_x_;
    const double y = first_.y - row / metres_y_;
    const Cell cell{static_cast<int>(x), static_cast<int>(y)};
    const auto along = [&](int dy) {
      const float* pair = &heights_.values[(cell.y + dy) * heights_.width + cell.x];
      return std::lerp<double>(pair[0], pair[1], x - cell.x);
    };
    return lift_ * std::lerp(along(0), along(1), y - cell.y);
  }

 private:
  Heights heights_;
  GridPoint first_;
  double metres_x_;
  double metres_y_;
  double lift_;
};

/// Processor seconds for a first plan on the prior alone, before any scan has split a cell.
double plan_on_prior(const GridView& truth, const std::string& toml) {
  Rig rig(level_grid(truth.frame));
  for (int y = 0; y < truth.frame.height; y += 10) {
    for (int x = 0; x < truth.frame.width; x += 10) {
      double sum = 0;
      int count = 0;
      for (int i = 0; i < 100; ++i) {
        const Cell cell{x + i % 10, y + i / 10};
        sum += truth.is_free(cell) ? truth.cost(cell) : 0;
        count += truth.is_free(cell) ? 1 : 0;
      }
      rig.set({x, y, x + 10, y + 10}, count == 0 ? blocked : static_cast<float>(sum / count));
    }
  }
  const auto planner = rig.planner(toml + (toml.starts_with(multires) ? "coarse_factor = 10" : ""));
  return timed_plan(rig, *planner, truth.frame.to_grid(west), truth.frame.to_grid(east)).seconds;
}

void print_figure_7(const std::string& path, const TiffLayout& size, int rounds) {
  const std::vector<std::string> planners{uniform, multires, uniform + paper, multires + paper};
  const host::Query query{State{west.x, west.y}, State{east.x, east.y}};
  const auto truth = load_raster(path);
  std::vector<std::vector<Drive>> drives(planners.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < planners.size(); ++i) {
      Drive& one = drives[i].emplace_back(drive(raster_table(path), planners[i], size, query));
      one.result.stats["prior_plan_s"] = plan_on_prior(truth->view(), planners[i]);
    }
  }
  // The least of the rounds: these are wall-clock times, which other load only lengthens.
  const auto row = [&](const char* title, int digits, bool with_ratio, auto figure) {
    fmt::print("{:<36}", title);
    std::array<double, 2> pair{};
    for (std::size_t i = 0; i < planners.size(); ++i) {
      pair[i % 2] = no_route;
      for (const Drive& one : drives[i])
        pair[i % 2] = std::min(pair[i % 2], figure(one, one.result.stats));
      fmt::print("{:>10.{}f}", pair[i % 2], digits);
      if (i % 2 == 1)
        fmt::print("{:>7}", with_ratio ? fmt::format("{:.1f}", pair[0] / pair[1]) : "");
    }
    fmt::print("\n");
  };
  fmt::print("{:<36}{:>10}{:>10}{:>7}{:>10}{:>10}{:>7}\n", "(default mode, then paper mode)",
             "uniform", "multires", "ratio", "uniform", "multires", "ratio");
  row("Total planning and replanning (ms)", 2, true,
      [](auto&, auto& s) { return 1e3 * s.at("planning_s"); });
  row("Initial planning (ms)", 3, true, [](auto&, auto& s) { return 1e3 * s.at("first_plan_s"); });
  row("  the same before any scan (ms)", 3, true,
      [](auto&, auto& s) { return 1e3 * s.at("prior_plan_s"); });
  row("Average replanning (ms)", 3, true,
      [](auto&, auto& s) { return 1e3 * s.at("replan_s") / s.at("replans"); });
  row("Cells, as a share of the map's (%)", 1, false, [&](auto&, auto& s) {
    return s.contains("cells") ? 100 * s.at("cells") / (size.width * size.height) : 100;
  });
  row("Expansions", 0, true, [](auto&, auto& s) { return s.at("expansions"); });
  row("Peak memory beside the map (MB)", 1, true, [](auto& one, auto&) { return one.peak_mb; });
  row("Cost of the route driven", 1, false, [](auto& one, auto&) { return one.result.cost; });
}

}  // namespace

void traverse(bool full) {
  const test::TempDir dir;
  const TiffLayout size{.width = 350, .height = 320};
  const std::string path = dir.file("ground.tif");
  const int rounds = full ? 25 : 7;

  fmt::print("350 x 320 m of the marsh in zSW3.asc, interpolated from 2 m to 1 m\n");
  write_tiff<float>(path, size, Ground(marsh_heights(), {5, 260}, 2, 2, 1));
  print_figure_7(path, size, rounds);

  fmt::print(
      "\n350 x 320 samples of the mountains in N44W072.hgt, shrunk to 1 m with their slopes\n");
  write_tiff<float>(path, size, Ground(mountain_heights(), {600, 480}, 1, 1, 1 / 78.0));
  print_figure_7(path, size, rounds);
}

void long_drive(bool /*full*/) {
  const test::TempDir dir;
  const TiffLayout size{.width = 10'000, .height = 10'000};
  // Heights are stored in steps of 3 cm, which roughens the ground: few sensed cells can merge.
  write_tiff<std::uint16_t>(dir.file("ground.tif"), size,
                            Ground(mountain_heights(), {600, 480}, 66.2, 92.6, 1 / 0.03));
  load_raster(dir.file("ground.tif"),
              "window = [0, 0, 1, -1]");  // Loads GDAL, which is not measured.
  const Drive run = drive(raster_table(dir.file("ground.tif"), "scale = 0.03"), multires, size,
                          {State{50.5, -50.5}, State{9949.5, -9949.5}});
  const auto& stats = run.result.stats;
  fmt::print(
      "10 x 10 km of N44W072.hgt at 1 m, from corner to corner, with multires_field_dstar\n"
      "route {:.0f} m, {} replans, {} cells\n"
      "initial planning {:.2f} s, average replanning {:.3f} ms\n"
      "peak memory {:.0f} MB for planner and belief, beside the simulator's true map of 900 MB\n",
      run.result.length, stats.at("replans"), stats.at("cells"), stats.at("first_plan_s"),
      1e3 * stats.at("replan_s") / stats.at("replans"), run.peak_mb);
}

}  // namespace vernier::terrain
