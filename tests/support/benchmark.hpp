// What the benchmark programs share: their command line, clocks, memory figures, quantiles and
// random queries.
#pragma once

#include <malloc.h>
#include <sys/resource.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <functional>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "support/support.hpp"

namespace vernier::test {

/// What a command line asks a benchmark to run.
struct Selection {
  /// Whether `--full` was given.
  bool full = false;
  /// The experiments that were named, in the order given.
  std::vector<std::string_view> names;

  /// Naming no experiment selects them all.
  bool includes(std::string_view name) const {
    return names.empty() || std::ranges::count(names, name) > 0;
  }
};

/// Returns nothing if a word is neither `--full` nor the name of one of `experiments`. The result
/// refers to the characters of `words`.
template <class Experiments, class NameOf = std::identity>
std::optional<Selection> select_experiments(std::vector<std::string_view> words,
                                            const Experiments& experiments, NameOf name_of = {}) {
  const bool full = std::erase(words, "--full") > 0;
  for (const std::string_view word : words) {
    if (std::ranges::count(experiments, word, name_of) == 0) return std::nullopt;
  }
  return Selection{full, std::move(words)};
}

/// This thread's CPU time, which other work on the machine disturbs least.
inline double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// The most memory that this process has had resident, in KiB.
inline long peak_resident_kib() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss;
}

/// How far this process's resident memory rises during `call()`, in KiB.
template <class Call>
double peak_growth_kib(const Call& call) {
  const auto status_field = [](std::string_view name) {
    std::ifstream status("/proc/self/status");
    double value = 0;
    for (std::string word; status >> word;) {
      if (word == name) status >> value;
    }
    return value;
  };
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";  // Resets the peak.
  const double before = status_field("VmRSS:");
  call();
  return status_field("VmHWM:") - before;
}

/// The sorted value at index `share` * size, rounded down. Zero when there are no values.
inline double quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  std::ranges::sort(values);
  const auto rank = static_cast<std::size_t>(share * static_cast<double>(values.size()));
  return values[std::min(rank, values.size() - 1)];
}

inline double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }

/// A start and a goal, each drawn uniformly from the free cells. They may not be connected.
inline host::Query random_query(const GridView& view, std::mt19937& random) {
  const auto free_state = [&] {
    for (;;) {
      const Cell cell{static_cast<int>(random() % static_cast<unsigned>(view.frame.width)),
                      static_cast<int>(random() % static_cast<unsigned>(view.frame.height))};
      const Point point = view.frame.to_world(cell);
      if (view.is_free(cell)) return State{point.x, point.y};
    }
  };
  return {free_state(), free_state()};
}

}  // namespace vernier::test
