// The program's commands. Each returns its exit code, or throws Error.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "api/modes.hpp"
#include "cli/config_options.hpp"
#include "cli/console.hpp"
#include "query/source.hpp"

namespace vernier::host {

struct RunOptions {
  ConfigOptions config;
  std::string queries;
  std::vector<std::string> outputs;
  bool json = false;
  bool isolate = false;
  std::string record;

  std::vector<std::string> written_files() const {
    std::vector<std::string> files = outputs;
    if (!record.empty()) files.push_back(record);
    return files;
  }
};

/// A RunWatcher follows a run of queries. `after_query` may be empty.
struct RunWatcher {
  std::function<void(Runner&)> after_setup;
  std::function<void(const QueryRecord&, const Result&)> after_query{};
};

struct NewOptions {
  std::string kind;
  std::string name;
  bool in_python = false;
  bool sampling = false;
};

struct BenchOptions {
  ConfigOptions config;
  std::vector<std::string> outputs;
  std::string results;
  std::string shard;
  std::vector<std::string> merge;
  std::size_t jobs = 1;
  bool fresh = false;
};

struct VerifyOptions {
  std::string library;
  ConfigOptions config;
  std::uint64_t seed = 1;
  std::string only;
};

struct PluginsOptions {
  std::string name;
  bool markdown = false;
};

Exit run_queries(Mode mode, const RunOptions& options, Console& console);
Exit replay_record(const RunOptions& options, Console& console);
/// The last two share this. It answers each query, and prints and writes the results.
Exit answer_queries(Mode mode, const CheckedConfig& config, QuerySource& source,
                    const RunOptions& options, const RunWatcher& watcher, Console& console);
/// Returns World::caution as a line to print, or nothing.
std::string caution_line(Runner& runner);

Exit print_schema(const ConfigOptions& options, Console& console);
Exit print_config(const ConfigOptions& options, Console& console);
Exit check_config(const ConfigOptions& options, Console& console);
Exit run_benchmark(const BenchOptions& options, Console& console);
Exit check_benchmark(const CheckedConfig& config, const std::string& file, Console& console);
Exit write_project(const NewOptions& options, Console& console);
Exit verify_library(const VerifyOptions& options, Console& console);
Exit show_plugins(const PluginsOptions& options, Console& console);

}  // namespace vernier::host
