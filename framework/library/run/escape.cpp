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

bool starts_in_inflation(const Step& step, const World& world) {
  const GridPoint start = world.grid()->frame().to_grid(to_point(step.start));
  return !free_cell_at(world.planning_grid()->view(), start) && free_cell_at(BareMap(world), start);
}

/// Returns the distance from a point to the nearest obstacle, or `most` if that is less.
double clearance_at(const BareMap& bare, GridPoint at, double most) {
  const auto reach = static_cast<int>(
      std::min(most / std::min(bare.frame.cell_width(), bare.frame.cell_height()) + 2, 1e9));
  const Cell cell{static_cast<int>(at.x), static_cast<int>(at.y)};
  const Box box = bare.frame.clip({cell.x - reach, cell.y - reach, cell.x + reach, cell.y + reach});
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      if (bare.cost({x, y}) < blocked ||
          (bare.causes && bare.causes->cause_at({x, y}) == BlockCause::unknown))
        continue;
      most = std::min(most, bare.frame.length(at, {std::clamp<double>(at.x, x, x + 1),
                                                   std::clamp<double>(at.y, y, y + 1)}));
    }
  }
  return most;
}

/// Returns the fault in a way out, as words to follow its name, or null.
const char* fault_in(const Path& path, const World& world) {
  const BareMap bare(world);
  const GridPoint from = bare.frame.to_grid(to_point(path.front()));
  const GridPoint to = bare.frame.to_grid(to_point(path.back()));
  if (path.size() != 2) return "is not one straight motion";
  if (!free_cell_at(world.planning_grid()->view(), to)) return "ends in the inflation";
  if (!segment_cost(bare, from, to).is_free()) return "is blocked";
  const double at_start = (1 - 1e-6) * clearance_at(bare, from, world.space().radius);
  const int steps = 1 + static_cast<int>(2 * std::hypot(to.x - from.x, to.y - from.y));
  for (int i = 1; i <= steps; ++i) {
    const GridPoint at{std::lerp(from.x, to.x, 1.0 * i / steps),
                       std::lerp(from.y, to.y, 1.0 * i / steps)};
    if (clearance_at(bare, at, at_start) < at_start)
      return "comes nearer to an obstacle than its start is";
  }
  return nullptr;
}

std::optional<State> call_escape(Step step, const World& world, CallContext& call) {
  step.motion = escape_motion;
  AllowedContacts contacts(world, {}, call.context());
  const std::optional<MotionResult> made = MotionCall(step, world, contacts, call).generate();
  if (!made) return std::nullopt;
  if (const char* fault = fault_in(made->path, world))
    refuse_path(world.motion(step.motion, call).plugin(), fault);
  return to_state(made->path.back());
}

std::string advice_on_escape(const Step& step, const World& world, CallContext& call) {
  if (world.is_vehicle() && world.robot_option("escape")) {
    if (world.may_escape()) return "; that overlap is too deep for robot.escape";
    return AllowedContacts(world, step.start, call.context(), /*escapes=*/true).has_overlap()
               ? "; robot.escape = true lets it drive away"
               : "";
  }
  if (world.grid() == nullptr || world.grid()->state().sparse || step.start.size() != 2 ||
      !world.robot_option("escape") || !starts_in_inflation(step, world))
    return "";
  // With the start as its goal, the motion need not find out where each way leads.
  if (call_escape({{step.start, {{step.start}}}}, world, call))
    return world.may_escape() ? "; robot.escape is for `plan`, not a drive"
                              : "; robot.escape = true lets `plan` drive out of it";
  return world.may_escape()
             ? "; robot.escape finds no short, straight way out that leads away from obstacles"
             : "";
}

}  // namespace

std::optional<State> find_way_out(const Step& step, const World& world, CallContext& call) {
  if (!world.may_escape() || world.is_vehicle() || !starts_in_inflation(step, world))
    return std::nullopt;
  return call_escape(step, world, call);
}

void require_valid_start(const Step& step, const World& world, CallContext& call) {
  try {
    world.require_valid(step.start, End::start, call);
  } catch (const Error& error) {
    if (error.status() != Status::invalid_start) throw;
    std::string advice;
    try {
      advice = advice_on_escape(step, world, call);
    } catch (const Error&) {
      throw Error(error);
    }
    throw Error(error.status(), error.what() + advice);
  }
}

}  // namespace vernier::host
