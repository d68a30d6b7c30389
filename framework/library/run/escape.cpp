#include "run/escape.hpp"

#include <vernier/block_causes.hpp>
#include <vernier/segment.hpp>

#include "run/final_check.hpp"
#include "run/motion_call.hpp"

namespace vernier::host {
namespace {

/// The map without the inflation that a costmap brings with it.
struct BareMap {
  explicit BareMap(const World& world)
      : map(world.grid()->view()),
        frame(map.frame),
        causes(world.dependencies().map.find<BlockCauses>()) {}

  float cost(Cell cell) const {
    const bool is_free = map.is_free(cell) || (causes && frame.contains(cell) &&
                                               causes->cause_at(cell) == BlockCause::inflation);
    return is_free ? 1 : blocked;
  }

  GridView map;
  Frame frame;
  std::shared_ptr<const BlockCauses> causes;
};

bool may_escape(const World& world) {
  const auto escape = world.grid() != nullptr ? world.robot_option("escape") : std::nullopt;
  return escape && escape->boolean();
}

bool starts_in_inflation(const Step& step, const World& world) {
  const GridPoint start = world.grid()->frame().to_grid(to_point(step.start));
  return !free_cell_at(world.planning_grid()->view(), start) && free_cell_at(BareMap(world), start);
}

std::optional<State> call_escape(Step step, const World& world, CallContext& call) {
  step.motion = "escape";
  AllowedContacts contacts(world, {}, call.context());
  const std::optional<MotionResult> made = MotionCall(step, world, contacts, call).generate();
  if (!made) return std::nullopt;
  const Path& path = made->path;
  const BareMap bare(world);
  if (path.size() != 2 || !segment_cost(bare, bare.frame.to_grid(to_point(path[0])),
                                        bare.frame.to_grid(to_point(path[1])))
                               .is_free())
    refuse_path(world.motion(step.motion, call).plugin(),
                "is not one straight motion that keeps off the obstacles");
  return State(path.back().begin(), path.back().end());
}

std::string advice_on_escape(const Step& step, const World& world, CallContext& call) {
  if (world.grid() == nullptr || world.grid()->state().sparse || step.start.size() != 2 ||
      !world.robot_option("escape") || !starts_in_inflation(step, world))
    return "";
  if (call_escape(step, world, call))
    return may_escape(world) ? "; robot.escape is for `plan`, not a drive"
                             : "; robot.escape = true lets `plan` drive out of it";
  return may_escape(world)
             ? "; robot.escape finds no short, straight way out that leads away from obstacles"
             : "";
}

}  // namespace

std::optional<State> find_way_out(const Step& step, const World& world, CallContext& call) {
  if (!may_escape(world) || !starts_in_inflation(step, world)) return std::nullopt;
  return call_escape(step, world, call);
}

void require_valid_start(const Step& step, const World& world, CallContext& call) {
  try {
    world.require_valid(step.start, End::start, call);
  } catch (const Error& error) {
    if (error.status() != Status::invalid_start) throw;
    throw Error(error.status(), error.what() + advice_on_escape(step, world, call));
  }
}

}  // namespace vernier::host
