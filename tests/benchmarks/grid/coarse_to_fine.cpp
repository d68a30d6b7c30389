// The experiment of Lee and Yu (2009) by path length, on real maps, for both modes of cfa_star.
#include <fmt/format.h>

#include <map>

#include "grid/scenarios.hpp"
#include "measure.hpp"

namespace vernier::grid_bench {
namespace {

struct Variant {
  std::string title;
  std::string keys;
};

struct Office {
  std::string name;
  std::string file;
  double resolution;

  /// The robot's radius is 3 cells, as in the paper.
  std::string world() const {
    return world_toml(test::data_file("ros_maps/" + file), 3 * resolution);
  }
};

const std::vector<Office> office_maps{{"Willow", "willow/willow-2010-02-18-0.10.yaml", 0.1},
                                      {"Fetch", "fetch_office/3_1_16_localization.yaml", 0.05},
                                      {"Freiburg", "freiburg/freiburg.yaml", 0.05},
                                      {"hospital", "hospital/hospital.yaml", 0.05}};

const Variant default_mode{"default", ""};
const Variant paper_mode{"paper", "mode = 'paper'\nfine = 'astar'\n"};

/// astar over the whole grid, then each variant, and last Boost.Graph's A*.
std::vector<Solver> solvers_for(const std::string& world, const std::vector<Variant>& variants) {
  std::vector<Solver> solvers{pipeline_solver(world, "plugin = 'grid_search'")};
  for (const Variant& variant : variants) {
    solvers.push_back(pipeline_solver(world, "plugin = 'cfa_star'\n" + variant.keys));
  }
  solvers.push_back(
      boost_solver(*test::Plugins(host::Config::parse(world)).checker().find<Grid>()));
  return solvers;
}

void print_heading(const std::string& title, const char* rows) {
  fmt::print("\n{}\n{:18}{:18}{:>8}{:>10}{:>10}{:>10}{:>10}{:>9}{:>8}\n", title, rows, "cfa_star",
             "queries", "astar us", "speed-up", "on Boost", "error %", "worst %", "failed");
}

void print_scores(const std::string& row, const std::vector<Variant>& variants,
                  const std::vector<Score>& scores) {
  const std::size_t count = scores[0].errors.size();
  for (std::size_t v = 0; v < variants.size(); ++v) {
    const Score& score = scores[v + 1];
    fmt::print("{:18}{:18}{:8}{:10.0f}{:9.1f}x{:9.1f}x{:10.3f}{:9.1f}{:8}\n", v == 0 ? row : "",
               variants[v].title, count, 1e6 * scores[0].seconds / static_cast<double>(count),
               scores[0].seconds / score.seconds, scores.back().seconds / score.seconds,
               score.mean_error(), score.worst_error(), score.failures);
  }
}

void add_scores(std::vector<Score>& totals, const std::vector<Score>& scores) {
  totals.resize(scores.size());
  for (std::size_t s = 0; s < scores.size(); ++s) totals[s].add(scores[s]);
}

}  // namespace

void offices(bool /*full*/) {
  constexpr int band = 100;
  constexpr int last_band = 8;
  const std::vector<Variant> variants{default_mode,
                                      {"fine = astar", "fine = 'astar'"},
                                      {"k = 8, margin 4", "block_size = 8\nmargin = 4"},
                                      paper_mode};
  print_heading("cfa_star against astar: radius 3 cells, block size k = 4 unless stated", "map");
  std::map<int, std::vector<Score>> by_length;
  for (const Office& office : office_maps) {
    std::map<int, std::vector<Problem>> bands;
    const std::vector<Problem> all = random_problems(office.world(), 2000);
    for (const Problem& problem : all) {
      bands[std::min(static_cast<int>(problem.length) / band, last_band)].push_back(problem);
    }
    const std::vector<Solver> solvers = solvers_for(office.world(), variants);
    // Otherwise the shortest band would pay for every first touch of memory.
    compare(solvers, {all.begin(), all.begin() + 50});
    std::vector<Score> totals;
    for (const auto& [index, problems] : bands) {
      const std::vector<Score> scores = compare(solvers, problems);
      add_scores(by_length[index], scores);
      add_scores(totals, scores);
    }
    print_scores(office.name, variants, totals);
  }
  print_heading("The same queries by path length", "cells");
  for (const auto& [index, scores] : by_length) {
    const std::string end = index == last_band ? "any" : std::to_string((index + 1) * band);
    print_scores(fmt::format("{} to {}", index * band, end), variants, scores);
  }
}

}  // namespace vernier::grid_bench
