#include "drive/driving.hpp"

#include <fmt/format.h>

#include <vernier/plugin.hpp>

#include "cells/regions.hpp"
#include "drive/crowd.hpp"
#include "drive/navigating.hpp"
#include "drive/replanning.hpp"
#include "run/escape.hpp"

namespace vernier::host {
namespace {

/// A robot with another radius.
class ResizedRobot final : public Robot {
 public:
  ResizedRobot(Space space, double radius) : space_(std::move(space)) { space_.radius = radius; }
  const Space& space() const override { return space_; }

 private:
  Space space_;
};

/// Returns a radius that, measured between the centres of cells, blocks all that the checker
/// blocks.
double radius_between_centres(const World& world) {
  const Value checker = world.parts().checker_choice->value();
  const double radius = world.space().radius;
  if (radius <= 0 || !checker.has("measure") || checker["measure"].text() != "edges") return radius;
  // This is the rule of plugins/lib/inflation/inflation.cpp, with its slack for rounding.
  // Find the farthest cell in each row that the disc touches from somewhere in its own cell.
  const Frame frame = world.grid()->frame();
  const double limit = radius * (1 + 1e-9);
  double farthest = 0;
  for (int gap = 0; gap < frame.height && gap * frame.cell_height() <= limit; ++gap) {
    const double rise = gap * frame.cell_height();
    const double run = std::floor(std::sqrt(limit * limit - rise * rise) / frame.cell_width());
    farthest = std::max(farthest, frame.length({0, 0}, {run + 1, gap + 1.0}));
  }
  return farthest;
}

/// Tells whether the ends are joined for the robot, but not with a real robot's margins to spare.
bool is_tight(const World& world, const Endpoints& ends, CallContext& call) {
  const Frame& frame = world.grid()->frame();
  const double radius = world.space().radius + 0.06 + 2 * frame.length({0, 0}, {1, 1});
  const auto connects = [&](const World& each) {
    return Regions()
        .label(each.planning_grid()->view())
        .connects(to_point(ends.start), to_point(ends.goal));
  };
  if (world.space().radius == 0 || !connects(world)) return false;
  // To a scanner, the map's edge is a wall.
  for (const State& end : {ends.start, ends.goal}) {
    const auto [x, y] = frame.to_grid(to_point(end));
    if (std::min({x, y, frame.width - x, frame.height - y}) * frame.cell_width() < radius)
      return true;
  }
  ResizedRobot wider(world.space(), radius);
  WorldParts parts = world.parts();
  parts.loaded.robot = Object(detail::lend_object(wider));
  CallContext quiet(quiet_hooks(), call.context().seed());
  return !connects(*world.rebuilt(parts, quiet));
}

class Driving final : public LocalRunner {
 public:
  Driving(CheckedConfig config, Hooks hooks)
      : LocalRunner(std::move(config), std::move(hooks)),
        options_(VERNIER_TYPE_TABLE, config_.root().entry("drive")),
        sensor_choice_(registry_.choose(config_.root().entry("sensor"), "sensor", "range_finder")) {
    check_table(
        config_.root().entry("drive"), drive_keys(), "[drive]",
        [&](const ConfigNode& slot, const std::string& kind, const ConfigNode*) {
          return registry_.choose(slot, kind);
        },
        options_);
    if (options().has("prior") && options().has("coarsen")) {
      options()["coarsen"].refuse("give either this or `prior`, not both");
    }
    if (&loader_.kind() != &grid_world_kind)
      config_.root().entry("map").refuse("a drive needs a map of cells");
    set_up([&](CallContext& call) { load(call); });
  }

 private:
  const Grid& truth() { return *world().grid(); }
  Value options() const { return options_.value(); }
  double option(const char* key, double standard) const {
    return options().has(key) ? options()[key].real() : standard;
  }

  void load(CallContext& call) {
    if (!world().joint_names().empty())
      config_.root().entry("robot").refuse("a drive is for a round robot; `plan` takes any other");
    if (world().direction_limits() != nullptr)
      config_.root().entry("map").refuse(
          "a drive cannot sense costs that depend on direction; `plan` takes this map");
    sensor_.emplace(*sensor_choice_, world().dependencies(), call);
    const bool is_navigator = planner_config_.planner->plugin->offers(VERNIER_NAVIGATOR_ID);
    for (const char* key : {"people", "drift", "door"}) {
      if (!options().has(key) || (key != std::string_view("door") && options()[key].real() == 0))
        continue;
      if (!is_navigator)
        options()[key].refuse("this key is for a navigator, such as sensor_roadmap");
      if (truth().frame().unit_x != 1)
        options()[key].refuse("this key is not for a map in degrees");
    }
    require_sound_doors(options(), truth().frame());
    if (is_navigator) {
      blind_ = {&loader_.files(), Object(), robot_for_navigator()};
      navigator_.emplace(*planner_config_.planner, blind_, call);
      if (!planner_config_.stages.empty() || options().has("prior") || options().has("coarsen")) {
        hooks_.warn(navigator_->title() +
                    " steers by scans alone, so stages and priors are not used");
      }
      return;
    }
    if (options().has("prior")) {
      const auto& choice = static_cast<const CheckedValue&>(*options()["prior"].raw());
      const Instance map(choice, Dependencies{&loader_.files()}, call);
      const auto grid = map.object().find<Grid>();
      if (!grid) options()["prior"].refuse("it must be a map of cells");
      if (!may_share_coordinates(grid->frame(), truth().frame()))
        call.context().warn(
            "drive.prior lies off the map, or has another EPSG code; it must be in the map's "
            "coordinates");
      file_prior_ = resampled_prior(grid->view(), truth().frame(), unknown_cost());
    }
    // Making the first trip's planner now reports its faults as faults of the config.
    prepare_trip(call);
  }

  /// A navigator has no checker, so the radius must tell it how much room the checker asks for. As
  /// on a real robot, it also covers the error in following a line.
  Object robot_for_navigator() {
    constexpr double longest_move = 2;
    const double radius =
        radius_between_centres(world()) + longest_move * options()["drift"].real();
    if (radius == world().space().radius) return world().dependencies().robot;
    return Object(detail::lend_object(resized_robot_.emplace(world().space(), radius)));
  }

  /// Configs written for the ideal sensor of release 1.1 must still arrive at their tightest goals.
  bool may_reveal_cells(const Endpoints& ends, CallContext& call) {
    const auto is_ideal = [&] {
      return sensor_->require<Sensor>()
                 ->scan({ends.start[0], ends.start[1], 0}, call.context())
                 .grain.step_x > 0;
    };
    return !sensor_choice_->value().has("ideal") && !options().has("door") &&
           options()["people"].integer() == 0 && options()["drift"].real() == 0 &&
           !call.invoke(sensor_->title(), is_ideal) && is_tight(world(), ends, call);
  }

  float unknown_cost() {
    return static_cast<float>(option("unknown_cost", truth().state().min_cost));
  }

  Prior prior() {
    if (file_prior_) return *file_prior_;
    const Grid& map = truth();
    if (!options().has("coarsen")) return blank_prior(map.frame(), unknown_cost());
    return coarsened_prior(map.view(), static_cast<int>(options()["coarsen"].integer()));
  }

  void prepare_trip(CallContext& call) {
    prepared_.reset();
    prepared_ =
        std::make_unique<Replanning>(world(), planner_config_, prior(), option("step", 0), call);
    prepared_revision_ = truth().state().revision;
  }

  void solve(Step& step, CallContext& call, Result& result) override {
    require_valid_start(step, world(), call);
    if (profile_.config.get() != &planner_config_ || step.time_limit != planner_config_.time_limit)
      throw Error(Status::invalid_query, "a drive's query can set only the seed");
    if (step.tolerance + step.yaw_tolerance > 0)
      throw Error(Status::invalid_query,
                  "a drive takes no 'tolerance', since the robot does not know what it can reach");
    if (!step.start_velocity.empty())
      throw Error(Status::invalid_query, "a drive has no speeds, so takes no 'start_velocity'");
    if (!step.is_plain())
      throw Error(Status::invalid_query, "a drive takes one goal, and no motion");
    const Endpoints ends{step.start, step.goals.front().state};
    world().require_valid(ends.goal, End::goal, call);
    drive(ends, call, result);
    result.goal_index = 0;
  }

  void drive(const Endpoints& ends, CallContext& call, Result& result) {
    Trace* const trace = hooks_.tracing ? &trace_ : nullptr;
    const std::int64_t max_steps = options()["max_steps"].integer();
    const auto steer = [&](const Instance& navigator, bool reveals_cells) {
      Trip trip(world(), *sensor_, ends, max_steps, call, result.path, trace);
      navigate(trip, navigator, {options(), planner_config_.time_limit, reveals_cells}, call);
    };
    if (navigator_) {
      try {
        return steer(*navigator_, /*reveals_cells=*/false);
      } catch (const Error& error) {
        const bool has_failed =
            error.status() == Status::no_path || error.status() == Status::invalid_path;
        if (!has_failed || !may_reveal_cells(ends, call)) throw;
        call.context().warn(
            fmt::format("with a real scanner this trip fails: {}. It has no room for a real "
                        "robot's margins, so it is driven again with an ideal sensor; sensor.ideal "
                        "= false prevents that",
                        error.what()));
      }
      result.path = {};
      trace_ = {};
      call.stats().clear();
      if (!ideal_navigator_) ideal_navigator_.emplace(*planner_config_.planner, blind_, call);
      return steer(*ideal_navigator_, /*reveals_cells=*/true);
    }

    if (!prepared_ || prepared_revision_ != truth().state().revision) prepare_trip(call);
    const std::unique_ptr<Replanning> replanning = std::move(prepared_);
    // Thousands of searches would bury the picture, so only one more at the end is traced.
    CallContext untraced(hooks_, call.context().seed(), cancellation_.flag());
    std::exception_ptr failure;
    try {
      Trip trip(world(), *sensor_, ends, max_steps, untraced, result.path, trace);
      replanning->drive(trip, untraced);
    } catch (const Error&) {
      failure = std::current_exception();
    }
    untraced.context().count("cells_sensed", replanning->cells_sensed());
    if (trace != nullptr) replanning->draw(ends, call);
    call.take_message();
    call.stats() = std::move(untraced.stats());
    if (failure) std::rethrow_exception(failure);
  }

  CheckedValue options_;
  std::shared_ptr<const CheckedValue> sensor_choice_;
  std::optional<Instance> sensor_;
  std::optional<ResizedRobot> resized_robot_;
  Dependencies blind_{};
  std::optional<Instance> navigator_;
  std::optional<Instance> ideal_navigator_;
  std::optional<Prior> file_prior_;
  std::unique_ptr<Replanning> prepared_;
  std::uint64_t prepared_revision_ = 0;
};

}  // namespace

std::unique_ptr<LocalRunner> make_driving(CheckedConfig config, Hooks hooks) {
  return std::make_unique<Driving>(std::move(config), std::move(hooks));
}

}  // namespace vernier::host
