#include "fuzz/targets.hpp"

#include <zip.h>

#include <fstream>
#include <functional>
#include <map>

#include "bench/results.hpp"
#include "io/input.hpp"
#include "io/output_file.hpp"
#include "io/words.hpp"
#include "query/source.hpp"
#include "replay/record_reader.hpp"
#include "report/summary.hpp"
#include "run/loaded_planner.hpp"
#include "run/world_loader.hpp"
#include "scene_world/tool_path.hpp"

namespace vernier::fuzz {
namespace {

using Loader = std::function<void(const std::string& path)>;

/// A tiny world for plugins to be made in, kept for the whole run.
host::StandaloneWorld& tiny_world() {
  // The limits keep honest input inside the fuzzer's bounds on time and memory.
  static auto* const world = new host::StandaloneWorld(host::CheckedConfig(
      host::Config::parse("map.file = 'room.yaml'\nlimits = {cells = 1000000, "
                          "triangles = 100000, file_bytes = 1000000}",
                          test::source_file("framework/program/verify/samples"))));
  return *world;
}

void read_queries(const std::string& path) {
  // Its registry keeps the readers loaded for the whole run.
  static auto* const files = new host::QueryFiles;
  const auto source = files->open(path);
  for (bool more = true; more;) more = source->next().has_value();
}

void read_tool_path_file(const std::string& path) {
  host::StandaloneWorld& loaded = tiny_world();
  host::ToolPathFiles().read(path, loaded.world.dependencies(), loaded.call.context());
}

/// Holds the tables against the plugins, without opening any file that they name.
void read_config(const std::string& path) {
  host::ConfigNode root =
      host::parse_toml(host::read_lines(path, {}), path, host::directory_of(path), {});
  root.erase("plugin_path");
  const host::CheckedConfig config(root);
  host::Registry& registry = tiny_world().registry;
  const host::PlannerConfig planner(config, registry);
  host::config_queries(root);
  host::choose_robot(config, registry);
}

void read_results(const std::string& path) {
  const host::Results results = host::read_results(path);
  for (const auto render : {host::to_text, host::to_csv, host::to_ompl_log, host::to_html})
    render(results);
}

/// Returns a zip file that holds the parts of a text. Form feeds separate the parts, and the first
/// line of each is its name. Changes to a zip file itself would seldom pass its checksums.
std::string zip_parts(const std::string& path) {
  const std::vector<std::string> parts = host::split(test::read_file(path), '\f');
  zip_t* const zip = zip_open((path + ".zip").c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  for (const std::string& part : parts) {
    const std::size_t end = part.find('\n');
    if (end == std::string::npos) continue;
    zip_source_t* const source = zip_source_buffer(zip, &part[end + 1], part.size() - end - 1, 0);
    if (zip_file_add(zip, part.substr(0, end).c_str(), source, 0) < 0) zip_source_free(source);
  }
  if (zip_close(zip) != 0) zip_discard(zip);
  return path + ".zip";
}

/// Unpacks and reads a whole record, without planning.
void read_record(const std::string& path) {
  host::RecordReader record(test::read_file(path).starts_with("PK") ? path : zip_parts(path),
                            tiny_world().loader.files().limits());
  record.plugins();
  record.config({});
  while (record.next_changes() || record.next()) continue;
}

/// Makes a plugin from its table, in which @ stands for the file, and $ for the samples' folder.
Loader plugin(const std::string& kind, const std::string& table) {
  return [=](const std::string& path) {
    const std::string samples = test::source_file("framework/program/verify/samples");
    const std::string toml = host::replace_all(host::replace_all(table, "$", samples), "@", path);
    host::StandaloneWorld& loaded = tiny_world();
    const host::Instance instance(
        *loaded.registry.choose(host::parse_toml(toml, kind, ".", {}), kind),
        loaded.world.dependencies(), loaded.call);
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

/// Keep-out zones, over a map of four by four cells.
void read_zones(const std::string& path) {
  const std::string yaml = path + ".yaml";
  if (!host::path_exists(yaml)) {
    host::write_file(path + ".pbm", "P1 4 4 0000 0000 0010 0000");
    host::write_file(yaml, "{image: '" + path +
                               ".pbm', resolution: 0.5, origin: [0, 0, 0], negate: 0, "
                               "occupied_thresh: 0.6, free_thresh: 0.1}");
  }
  plugin("map", "plugin = 'ros_map'\nfile = '@.yaml'\nkeepout = '@'")(path);
}

/// A world file, which also stands in for the .prj beside the same raster.
[[maybe_unused]] void read_sidecars(const std::string& path) {
  const std::string stem = path.substr(0, path.rfind('.'));
  std::ofstream(stem + ".prj") << test::read_file(path);
  std::ofstream(stem + ".tif") << test::read_file(
      test::source_file("tests/fuzz/corpus/geotiff/good.tif"));
  plugin("map", "plugin = 'raster'\nfile = '@'")(stem + ".tif");
}

/// The first byte picks the format.
[[maybe_unused]] void read_mesh(const std::string& path) {
  const std::string bytes = test::read_file(path);
  const std::string named = path + (bytes.starts_with('<')   ? ".dae"
                                    : bytes.starts_with('v') ? ".obj"
                                    : bytes.starts_with('p') ? ".ply"
                                    : bytes.starts_with('{') ? ".gltf"
                                    : bytes.starts_with('g') ? ".glb"
                                                             : ".stl");
  std::ofstream(named) << bytes;
  plugin("map", "plugin = 'scene'\nobject = [{mesh = '@'}]")(named);
}

/// Adds the file to a scene, so that the checker too builds on whatever it holds.
[[maybe_unused]] Loader sensed(const std::string& keys) {
  return [=](const std::string& path) {
    static auto* const arm = new host::StandaloneWorld(host::CheckedConfig(host::Config::parse(
        "robot.urdf = 'arm.urdf'\nlimits = {points = 100000, file_bytes = 1000000}",
        test::source_file("framework/program/verify/samples"))));
    arm->world.change({.scene_changes = {host::SceneChange::add(
                           "name = 'scan'\n" + host::replace_all(keys, "@", path))}},
                      arm->call);
    arm->world.update_checker(arm->call);
    arm->world.checker().is_free(State{-1, 0}, State{1, 0}, arm->call.context());
  };
}

struct Target {
  const char* file_name;
  Loader load;
};

const std::map<std::string, Target>& targets() {
  static const std::map<std::string, Target> all{
      {"config", {"input.toml", read_config}},
      {"csv", {"input.csv", read_queries}},
      {"tool_path", {"input.csv", read_tool_path_file}},
      {"scen", {"input.scen", read_queries}},
      {"jsonl", {"input.jsonl", read_queries}},
      {"request", {"input.yaml", read_queries}},
      {"results", {"input.jsonl", read_results}},
      {"record", {"input", read_record}},
      {"image", {"input.pgm", read_image}},
      {"ros_map", {"input.yaml", plugin("map", "plugin = 'ros_map'\nfile = '@'")}},
      {"geojson", {"input.geojson", read_zones}},
      {"movingai", {"input.map", plugin("map", "plugin = 'movingai'\nfile = '@'")}},
      {"joint_limits", {"input.yaml", plugin("stage", "plugin = 'retime'\njoint_limits = '@'")}},
      {"roadmap", {"input.graphml", plugin("planner", "plugin = 'sensor_roadmap'\nroadmap = '@'")}},
#if WITH_RASTER
      {"hgt", {"N44W072.hgt", plugin("map", "plugin = 'raster'\nfile = '@'")}},
      {"sidecars", {"placed.tfw", read_sidecars}},
      {"esri_ascii", {"input.asc", plugin("map", "plugin = 'raster'\nfile = '@'")}},
      {"geotiff", {"input.tif", plugin("map", "plugin = 'raster'\nfile = '@'")}},
      {"vrt", {"input.vrt", plugin("map", "plugin = 'raster'\nfile = '@'")}},
#endif
#if WITH_ARMS
      {"mesh", {"input", read_mesh}},
      {"pcd", {"input.pcd", sensed("cloud = '@'")}},
      {"ply_cloud", {"input.ply", sensed("cloud = '@'")}},
      {"xyz", {"input.xyz", sensed("cloud = '@'")}},
      {"scene", {"input.yaml", plugin("map", "plugin = 'scene'\nfile = '@'")}},
      {"scene_text", {"input.scene", plugin("map", "plugin = 'scene'\nfile = '@'")}},
      {"urdf", {"input.urdf", plugin("robot", "plugin = 'urdf'\nurdf = '@'")}},
      {"srdf", {"input.srdf", plugin("robot", "plugin = 'urdf'\nurdf = '$/arm.urdf'\nsrdf = '@'")}},
#endif
#if WITH_ARMS && WITH_OCTOMAP
      {"octomap", {"input.bt", sensed("octomap = '@'\nunknown = 'blocked'")}},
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
    chosen.load(folder.write(chosen.file_name, bytes));
    return "";
  } catch (const Error& error) {
    // A fault in a tool path's file fails only the query that names it.
    const Status refusal = target == "tool_path" ? Status::invalid_query : Status::bad_input;
    if (error.status() != refusal) throw;
    return error.what();
  }
}

}  // namespace vernier::fuzz
