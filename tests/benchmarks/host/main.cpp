// The program as a whole: how fast it starts, whether a stream grows it, and how fast it refuses.
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <random>
#include <ranges>

#include "support/benchmark.hpp"

namespace vernier::test {
namespace {

struct Usage {
  int exit_code;
  double seconds;
  double peak_mb;
};

/// Runs the program with its output thrown away, and perhaps a cap on its address space.
Usage measure(std::vector<std::string> arguments, rlim_t cap = RLIM_INFINITY) {
  arguments.insert(arguments.begin(), build_file("bin/vernier"));
  std::vector<char*> pointers(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) pointers[i] = arguments[i].data();
  std::fflush(stdout);
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) {
    const rlimit limit{cap, cap};
    setrlimit(RLIMIT_AS, &limit);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
      dup2(open("/dev/null", O_WRONLY), stream);
    execv(pointers[0], pointers.data());
    _exit(127);
  }
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1,
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          static_cast<double>(usage.ru_maxrss) * 1024 / 1e6};
}

void start_up() {
  const auto median_seconds = [](const std::vector<std::string>& arguments) {
    std::vector<double> times(41);
    for (double& time : times) time = measure(arguments).seconds;
    return median(times);
  };
  const double office = median_seconds({"plan", source_file("configs/office.toml"), "--json"});
  const double bare = median_seconds({"--version"});
  fmt::print(
      "The office, from process start to result: {:.1f} ms, {:.1f} times `vernier --version`\n\n",
      office * 1e3, office / bare);
}

/// Queries to a few goals in turn, each with a change to the map.
std::string write_stream(const TempDir& folder, int count) {
  std::string path = folder.file(fmt::format("{}.jsonl", count));
  std::ofstream file(path);
  std::mt19937 random(1);
  for (int i = 0; i < count; ++i) {
    const auto x = random() % 60;
    const auto y = 2 + random() % 58;
    const std::string cost = i % 8 == 0 ? "\"blocked\"" : std::to_string(1 + random() % 3);
    file
        << fmt::format(
               R"({{"start": [{0}, 0], "goal": [{1}, 63], "changes": [{{"box": [{0}, {2}, {3}, {4}], "cost": {5}}}]}})",
               x, i / 50 % 64, y, x + 2, y + 1, cost)
        << '\n';
  }
  return path;
}

void streams() {
  const TempDir folder;
  folder.write("open.map", movingai_text(Drawing(64, std::string(64, '.'))));
  const std::string config = folder.write("plan.toml", "map.file = 'open.map'\nrobot.radius = 1");
  const std::string few = write_stream(folder, 25000);
  const std::string many = write_stream(folder, 100000);
  fmt::print("Peak memory of streamed queries with map changes\n  {:<52}{:>9}{:>9}{:>7}\n",
             "planner", "25,000", "100,000", "ratio");
  for (const std::string planner :
       {"plugin='grid_search'", "plugin='grid_search',searcher='dstar_lite'", "plugin='cfa_star'",
        "plugin='field_dstar'", "plugin='multires_field_dstar'"}) {
    const auto peak = [&](const std::string& queries) {
      const Usage usage = measure({"plan", config, "--set", "planner={" + planner + "}",
                                   "--queries", queries, "--json", "-o", folder.file("out.csv")});
      if (usage.exit_code != 0 && usage.exit_code != 1)
        throw std::runtime_error(planner + " failed");
      return usage.peak_mb;
    };
    const double before = peak(few);
    const double after = peak(many);
    fmt::print("  {:<52}{:>6.1f} MB{:>6.1f} MB{:>7.2f}\n", planner, before, after, after / before);
  }
  fmt::print("\n");
}

void refusals() {
  std::string bomb = "image: a.pgm\na0: &a0 [1, 1]\n";
  for (int i = 1; i < 60; ++i) bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
  const TempDir folder;
  folder.write("huge.pgm", "P5 30000 30000 255 ");
  folder.write("huge.stl", fmt::format("{:80}{}", "", "\xff\xff\xff\x02"));
  const std::vector<std::pair<std::string, std::string>> files{
      {"promise.map", "type octile\nheight 30000\nwidth 30000\nmap\n"},
      {"cells.map", "type octile\nheight 100000\nwidth 100000\nmap\n"},
      {"promise.yaml",
       "image: huge.pgm\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: "
       "0.6\nfree_thresh: 0.1"},
      {"promise.asc", "ncols 30000\nnrows 30000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1"},
      {"aliases.yaml", bomb},
      {"nesting.yaml", "image: " + std::string(1 << 22, '[')},
      {"line.yaml", "image: " + std::string(1 << 26, 'a')},
      {"mesh.toml", "robot.urdf = '" + source_file("framework/program/verify/samples/arm.urdf") +
                        "'\nmap.object = [{mesh = 'huge.stl'}]\nplanner = 'lazy_grid'"},
      {"nesting.toml", "a = " + std::string(1 << 22, '[')},
      {"include.toml", "include = 'include.toml'"},
  };
  const std::string plain = folder.write("plan.toml", "planner = 'grid_search'");
  fmt::print("Refusals under a 1 GB cap\n");
  for (const auto& [name, content] : files) {
    const std::string path = folder.write(name, content);
    const Usage usage = name.ends_with(".toml")
                            ? measure({"check", path}, 1 << 30)
                            : measure({"check", plain, "--set", "map.file=" + path}, 1 << 30);
    fmt::print("  {:<14} exit {} after {:5.0f} ms\n", name, usage.exit_code, usage.seconds * 1e3);
  }
}

}  // namespace
}  // namespace vernier::test

int main(int count, char** arguments) {
  const std::map<std::string, void (*)()> experiments{{"start", vernier::test::start_up},
                                                      {"streams", vernier::test::streams},
                                                      {"refusals", vernier::test::refusals}};
  const auto selection = vernier::test::select_experiments(
      {arguments + 1, arguments + std::min(count, 2)}, std::views::keys(experiments));
  if (!selection || selection->full) {
    fmt::print(stderr, "usage: bench_host [start|streams|refusals]\n");
    return 2;
  }
  for (const auto& [name, run] : experiments) {
    if (selection->includes(name)) run();
  }
}
