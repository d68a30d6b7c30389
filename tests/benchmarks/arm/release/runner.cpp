// Loads and plans problems through the API that every release has, so that one source can time any
// of them.
//
// Each line of input is a config file in quotes, and then the values of the start and the goal.
// Each line of output has three times in seconds, and the result. They are the wait for loading,
// and the processor time of loading and of planning.
#include <ctime>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <sstream>
#include <vernier/host/pipeline.hpp>

namespace {

double seconds(clockid_t clock = CLOCK_PROCESS_CPUTIME_ID) {
  timespec now{};
  clock_gettime(clock, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

void run_problem(const std::string& line) {
  using namespace vernier;
  std::istringstream words(line);
  std::string config;
  words >> std::quoted(config);
  const State ends{std::istream_iterator<double>(words), std::istream_iterator<double>()};
  const auto middle = ends.begin() + std::ssize(ends) / 2;
  const host::Query query{State(ends.begin(), middle), State(middle, ends.end())};

  const double wait_begin = seconds(CLOCK_MONOTONIC);
  const double begin = seconds();
  host::Pipeline pipeline(host::Config::load(config), [](const std::string& /*warning*/) {});
  const double wait = seconds(CLOCK_MONOTONIC) - wait_begin;
  const double loaded = seconds();
  const host::Result result = pipeline.plan(query);
  const double planned = seconds();
  std::cout << wait << ' ' << loaded - begin << ' ' << planned - loaded << ' '
            << host::to_json(result) << '\n';
}

}  // namespace

int main() {
  try {
    for (std::string line; std::getline(std::cin, line);) run_problem(line);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
