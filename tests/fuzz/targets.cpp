#include "fuzz/targets.hpp"

#include <functional>
#include <map>

#include "bench/results.hpp"
#include "io/input.hpp"
#include "io/output_file.hpp"
#include "io/words.hpp"
#include "queries/source.hpp"
#include "report/summary.hpp"
#include "run/chain.hpp"

namespace vernier::fuzz {
namespace {

using Loader = std::function<void(const std::string& path)>;

/// Small enough that honest input stays inside the fuzzer's bounds on time and memory.
const std::string small_limits =
    "limits = {cells = 1000000, triangles = 100000, file_bytes = 1000000}\n";

void read_queries(const std::string& path) {
  const auto source = host::open_queries(path, {});
  for (bool more = true; more;) more = source->next().has_value();
}

/// Holds the tables against the plugins, without opening any file that they name.
void read_config(const std::string& path) {
  host::Setting root =
      host::parse_toml(host::read_lines(path, {}), path, host::directory_of(path), {});
  root.erase("plugin_path");
  const host::Settings settings(root);
  host::Registry registry({}, [](const std::string&) {});
  const host::Recipe recipe(settings, registry);
  host::choose_robot(settings, registry);
}

void read_results(const std::string& path) {
  const host::Results results = host::read_results(path);
  for (const auto render : {host::to_text, host::to_csv, host::to_ompl_log, host::to_html})
    render(results);
}

/// Makes a plugin from its table, in which @ stands for the file, and $ for the samples' folder.
Loader plugin(const std::string& kind, const std::string& table) {
  return [=](const std::string& path) {
    const std::string samples = test::source_file("framework/assets/samples");
    const std::string toml = host::replace_all(host::replace_all(table, "@", path), "$", samples);
    test::Plugins world(test::draw_grid({"."}), small_limits);
    world.create(kind, toml);
  };
}

/// The image of a ROS map. Its reader goes by content, not by name.
void read_image(const std::string& path) {
  const std::string yaml = path + ".yaml";
  if (!host::path_exists(yaml)) {
    host::write_file(yaml, "{image: '" + path +
                               "', resolution: 1, origin: [0, 0, 0], negate: 0, occupied_thresh: "
                               "0.6, free_thresh: 0.1}");
  }
  plugin("map", "plugin = 'ros_map'\nfile = '@'")(yaml);
}

struct Target {
  const char* extension;
  Loader load;
};

const std::map<std::string, Target>& targets() {
  static const std::map<std::string, Target> all{
      {"config", {".toml", read_config}},
      {"csv", {".csv", read_queries}},
      {"scen", {".scen", read_queries}},
      {"jsonl", {".jsonl", read_queries}},
      {"request", {".yaml", read_queries}},
      {"results", {".jsonl", read_results}},
      {"image", {".pgm", read_image}},
      {"ros_map", {".yaml", plugin("map", "plugin = 'ros_map'\nfile = '@'")}},
      {"movingai", {".map", plugin("map", "plugin = 'movingai'\nfile = '@'")}},
      {"joint_limits", {".yaml", plugin("stage", "plugin = 'retime'\njoint_limits = '@'")}},
      {"roadmap", {".graphml", plugin("planner", "plugin = 'sensor_roadmap'\nroadmap = '@'")}},
#if WITH_RASTER
      {"esri_ascii",
       {".asc", plugin("map", "plugin = 'raster'\nfile = '@'\nvalues = 'elevation'")}},
      {"geotiff", {".tif", plugin("map", "plugin = 'raster'\nfile = '@'\nvalues = 'elevation'")}},
#endif
#if WITH_ARMS
      {"scene", {".yaml", plugin("map", "plugin = 'scene'\nfile = '@'")}},
      {"urdf", {".urdf", plugin("robot", "plugin = 'urdf'\nurdf = '@'")}},
      {"srdf", {".srdf", plugin("robot", "plugin = 'urdf'\nurdf = '$/arm.urdf'\nsrdf = '@'")}},
#endif
  };
  return all;
}

}  // namespace

std::vector<std::string> target_names() {
  std::vector<std::string> names;
  for (const auto& target : targets()) names.push_back(target.first);
  return names;
}

std::string load(const std::string& target, const std::string& bytes, const test::TempDir& folder) {
  const Target& chosen = targets().at(target);
  if (target == "ros_map") folder.write("room.pgm", "P2 2 2 9 9 9 0 5\n");
  try {
    chosen.load(folder.write(target + chosen.extension, bytes));
    return "";
  } catch (const Error& error) {
    if (error.status() != Status::bad_input) throw;
    return error.what();
  }
}

}  // namespace vernier::fuzz
