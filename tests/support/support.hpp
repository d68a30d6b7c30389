// What tests and benchmarks share.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>
#include <vernier/cost_grid.hpp>
#include <vernier/host/pipeline.hpp>
#include <vernier/setup.hpp>

namespace vernier::test {

/// Whether VERNIER_DATA names the folder of real maps, robots and problems.
bool has_data();
/// Paths under that folder, the checkout and the build folder.
std::string data_file(const std::string& relative);
std::string source_file(const std::string& relative);
std::string build_file(const std::string& relative);
/// The folder that mbm/ROBOT.tar.xz is unpacked into, on first use.
std::string mbm_folder(const std::string& robot);

std::string read_file(const std::string& path);

/// A folder that goes away with its owner.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  const std::string& path() const { return path_; }
  std::string file(const std::string& name) const { return path_ + "/" + name; }
  /// Writes a file, and any folders that it needs. Returns its path.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::string path_;
};

/// A drawing, with row 0 first: '.' is free, '#' is blocked, and a digit is a cost.
using Drawing = std::vector<std::string>;
/// The drawing as a grid with the coordinates of a Moving AI map: whole numbers are cell centres.
std::shared_ptr<CostGrid> draw_grid(const Drawing& rows);
/// The drawing, without digits, as the text of a Moving AI map.
std::string movingai_text(const Drawing& rows);

/// A context for calling an algorithm directly, which keeps what it is told.
class Probe {
 public:
  explicit Probe(double time_limit = 1e9, std::uint64_t seed = 0);
  ~Probe();

  Context context() const;
  double stat(const std::string& name) const;
  std::string message() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// The map, robot and checker of a config, loaded as the host loads them, for calling plugins
/// through the boundary without a pipeline. Faults throw vernier::Error with the full message.
class Plugins {
 public:
  explicit Plugins(const host::Config& config);
  /// With a grid in place of the config's [map].
  Plugins(std::shared_ptr<CostGrid> map, const std::string& toml = "");
  ~Plugins();

  Object map() const;
  Object robot() const;
  Object checker() const;
  /// Makes a plugin from the body of its table: create("searcher", "plugin = 'astar'").
  Object create(const std::string& kind, const std::string& toml);
  /// Lets the checker catch up after the map was edited.
  void update();
  /// Changes a 3-D scene with the robot in a state, and lets the checker catch up.
  void change(const std::vector<host::SceneChange>& changes, const State& at = {});
  /// The host's file services, with the config's limits.
  Files files() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// The message with which a pipeline refuses a config; empty when it is accepted.
std::string refusal(const std::string& toml, const std::string& directory = ".");

struct Outcome {
  int exit_code = 0;
  std::string out;
  std::string err;
};
/// Runs a shell command, in which `vernier` is the program just built.
Outcome shell(const std::string& command, const std::string& input = "");

}  // namespace vernier::test
