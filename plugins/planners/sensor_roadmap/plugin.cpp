#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <vernier/vernier.hpp>

#include "explorer.hpp"

namespace vernier::sensor_roadmap {
namespace {

Settings read_settings(const Setup& setup) {
  const auto given = [&](const char* name) {
    return setup.has(name) ? std::optional(setup[name].real()) : std::nullopt;
  };
  const Settings settings{setup["mode"].text() == "paper",
                          given("threshold"),
                          given("min_radius"),
                          given("max_radius"),
                          setup["resolution"].real(),
                          setup["patience"].integer()};
  if (settings.min_radius && settings.max_radius && settings.min_radius > settings.max_radius) {
    setup["min_radius"].refuse("must not be more than max_radius");
  }
  return settings;
}

Space read_robot(const Setup& setup) {
  Space robot = setup.space();
  if (robot.dimension() != 2 || robot.joints[0].angular || robot.joints[1].angular) {
    throw InputError(setup.parameters().where() + ": sensor_roadmap needs a robot in the plane");
  }
  return robot;
}

std::optional<StoredRoadmap> load(const Setup& setup) {
  if (!setup.has("roadmap")) return std::nullopt;
  const std::string path = setup["roadmap"].text();
  std::error_code ignored;
  if (std::filesystem::status(path, ignored).type() == std::filesystem::file_type::not_found) {
    const std::filesystem::path folder = std::filesystem::absolute(path, ignored).parent_path();
    if (std::filesystem::is_directory(folder, ignored)) return std::nullopt;
    setup["roadmap"].refuse("there is no folder '" + folder.string() + "' to save it in");
  }

  const Files files = setup.files();
  StoredRoadmap stored =
      from_graphml(files.read_text(path, setup.context()), path,
                   [&](double sites) { files.check_limit("cells", sites, path, setup.context()); });
  const double radius = setup.space().radius;
  if (std::abs(stored.robot_radius - radius) > 1e-9 * radius) {
    throw InputError(
        fmt::format("{}: the roadmap was made for a robot of radius {}, and this one has radius {}",
                    path, stored.robot_radius, radius));
  }
  return stored;
}

class SensorRoadmapPlugin final : public Navigator {
 public:
  static void describe(Description& about) {
    about.name = "sensor_roadmap";
    about.summary = "Builds a variable-resolution roadmap from range scans as it drives";
    about.choice(
        "mode", "default|paper",
        "The default closes loops, drops blocked links and explores every way to the goal; "
        "'paper' keeps to the paper's rules, which can miss a route");
    about.slot("searcher", "searcher", "The real-time searcher that chooses each next node")
        .defaults_to("'rta_star'");
    about.path("roadmap", "A GraphML file: loaded if it exists, and saved after every trip");
    about
        .real("threshold",
              "R_th: how far a cell's mean reach may fall short of its radius. By default 0.02, or "
              "0.2 map cells if that is more")
        .at_least(0)
        .unit("m");
    about
        .real("min_radius",
              "R_min: the least radius of a cell. By default 0.4, or 4 map cells if that is more")
        .above(0)
        .unit("m");
    about
        .real("max_radius",
              "R_max: the largest radius of a cell. By default 2, or 20 map cells if that is more")
        .above(0)
        .unit("m");
    about
        .real("resolution", Settings().resolution,
              "How finely scans are read. With an ideal sensor, the map's own cells replace it")
        .between(1e-4, 1e4)
        .unit("m");
    about.integer("patience", 0, "Steps to wait for a blocked way or goal before giving up")
        .at_least(0);
  }

  explicit SensorRoadmapPlugin(const Setup& setup)
      : files_(setup.files()),
        path_(setup.has("roadmap") ? setup["roadmap"].text() : ""),
        robot_(read_robot(setup)),
        explorer_(read_settings(setup), robot_, setup.create<RealtimeSearcher>(setup["searcher"]),
                  load(setup)) {}

  void begin(Point goal, Context context) override { explorer_.begin(goal, context); }

  std::optional<Pose> step(const Scan& scan, Context context) override {
    return explorer_.step(scan, context);
  }

  void correct_goal(Point goal, Context context) override { explorer_.correct_goal(goal, context); }
  const char* stop_reason() const override { return explorer_.stop_reason(); }

  void end(Context context) override {
    explorer_.end(context);
    const Survey* survey = explorer_.survey();
    if (path_.empty() || survey == nullptr) return;
    files_.write(path_, to_graphml(survey->roadmap, survey->walls.obstacles(), robot_.radius),
                 context);
  }

 private:
  Files files_;
  std::string path_;
  Space robot_;
  Explorer explorer_;
};

}  // namespace
}  // namespace vernier::sensor_roadmap

VERNIER_PLUGIN(vernier::sensor_roadmap::SensorRoadmapPlugin)
