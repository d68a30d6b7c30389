// The program's commands. Each returns its exit code, or throws Error.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "api/modes.hpp"
#include "cli/config_options.hpp"
#include "cli/console.hpp"

namespace vernier::host {

struct RunOptions {
  ConfigOptions config;
  std::string queries;
  std::vector<std::string> outputs;
  bool json = false;
  bool isolate = false;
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
Exit check_config(const ConfigOptions& options, Console& console);
Exit run_benchmark(const BenchOptions& options, Console& console);
Exit check_benchmark(const CheckedConfig& config, const std::string& file, Console& console);
Exit write_project(const std::string& kind, const std::string& name, bool in_python,
                   Console& console);
Exit verify_library(const VerifyOptions& options, Console& console);
Exit show_plugins(const PluginsOptions& options, Console& console);

}  // namespace vernier::host
