#include "grid_world/disc_world.hpp"

#include <fmt/core.h>

#include "grid_world/diagnosis.hpp"
#include "grid_world/escape.hpp"
#include "io/escape.hpp"

namespace vernier::host {

DiscWorld::DiscWorld(const WorldParts& parts, CallContext& call) : GridWorld(parts, call) {
  const double unit = geography() != nullptr ? geography()->length_unit() : 1;
  const double radius = space().radius;
  if (unit == 1 || radius <= 0) return;
  call.context().warn(fmt::format(
      "the map's lengths are in {0}, and so is the robot's radius: {1} is {2:.4g} m; for {1} m, "
      "write {3:.4g}",
      std::abs(unit - 0.3048) < 1e-4 ? "feet" : fmt::format("units of {:.6g} m", unit), radius,
      radius * unit, radius / unit));
}

void DiscWorld::require_valid(const State& state, End end, CallContext& call) const {
  try {
    GridWorld::require_valid(state, end, call);
  } catch (const Error& error) {
    if (error.status() != Status::invalid_start) throw;
    throw Error(error.status(), error.what() + advice_on_escape(to_point(state)));
  }
}

std::string DiscWorld::advice_on_escape(Point start) const {
  if (map().state().sparse || !robot_option("escape")) return "";
  const Escape escape(map().view(), causes(), planning_grid().view(), start, space().radius);
  if (!escape.is_needed()) return "";
  if (escape.find_end())
    return may_escape() ? "; robot.escape is for `plan`, not a drive"
                        : "; robot.escape = true lets `plan` drive out of it";
  return may_escape()
             ? "; robot.escape finds no short, straight way out that leads away from obstacles"
             : "";
}

std::optional<State> DiscWorld::way_out(const Endpoints& ends) const {
  if (!may_escape()) return std::nullopt;
  const Escape escape(map().view(), causes(), planning_grid().view(), to_point(ends.start),
                      space().radius);
  if (!escape.is_needed()) return std::nullopt;
  // The nearest free cell may be in a pocket that leads nowhere.
  auto end =
      escape.find_end([&](Point point) { return regions().connects(point, to_point(ends.goal)); });
  if (!end) end = escape.find_end();
  return end ? std::optional(State{end->x, end->y}) : std::nullopt;
}

std::optional<State> DiscWorld::nearest_reachable(const Endpoints& ends, double tolerance) const {
  const auto end = regions().nearest(to_point(ends.start), to_point(ends.goal), tolerance);
  return end ? std::optional(State{end->x, end->y}) : std::nullopt;
}

double DiscWorld::radius_between_centres() const {
  const Value checker = parts_.checker_choice->value();
  const double radius = space().radius;
  if (radius <= 0 || !checker.has("measure") || checker["measure"].text() != "edges") return radius;
  // This is the rule of plugins/checkers/grid/inflation.cpp, with its slack for rounding.
  // Find the farthest cell in each row that the disc touches from somewhere in its own cell.
  const Frame frame = map().frame();
  const double limit = radius * (1 + 1e-9);
  double farthest = 0;
  for (int gap = 0; gap < frame.height && gap * frame.cell_height() <= limit; ++gap) {
    const double rise = gap * frame.cell_height();
    const double run = std::floor(std::sqrt(limit * limit - rise * rise) / frame.cell_width());
    farthest = std::max(farthest, frame.length({0, 0}, {run + 1, gap + 1.0}));
  }
  return farthest;
}

std::string DiscWorld::caution() const {
  const double overlap = has_inflated_grid() && space().radius > 0 ? greatest_overlap(*this) : 0;
  if (overlap <= 1e-9 * space().radius) return "";
  return fmt::format(R"(the robot's body may overlap blocked cells by up to {}{})",
                     spell_number(overlap),
                     parts_.checker_choice->value().has("measure")
                         ? R"(; checker.measure = "edges" keeps it off them)"
                         : "");
}

}  // namespace vernier::host
