#include "grid_world/grid_world.hpp"

#include <fmt/core.h>

#include <vernier/segment.hpp>

#include "grid_world/cells.hpp"
#include "grid_world/map_view.hpp"

namespace vernier::host {
namespace {

bool is_cost(double cost) { return cost == blocked || (cost >= 1e-30 && cost <= 1e30); }

/// `cell` may be empty.
[[noreturn]] void refuse_cost(double cost, const std::optional<Cell>& cell) {
  throw Error(Status::invalid_query,
              fmt::format("a change gives the cost {}{}; a cost must be above zero (from 1e-30 to "
                          "1e30), or \"blocked\"",
                          cost, cell ? fmt::format(" for cell ({}, {})", cell->x, cell->y) : ""));
}

void check_change(const Change& change, const Frame& frame) {
  if (!std::isfinite(change.from.x + change.from.y + change.to.x + change.to.y)) {
    throw Error(Status::invalid_query, "a change's box is not finite");
  }
  if (is_cost(change.cost)) return;
  const std::vector<Box> boxes = cells_within(frame, change.from, change.to);
  refuse_cost(change.cost,
              boxes.empty() ? std::nullopt : std::optional(Cell{boxes[0].x0, boxes[0].y0}));
}

std::unique_ptr<World> make_grid_world(const WorldParts& parts, CallContext& call) {
  const Object robot = parts.loaded.robot;
  if (robot.find<Robot>()->space().dimension() != 2 || robot.find<Geometry>()) {
    throw InputError(
        fmt::format("{}: {} does not move in the plane of a map of cells; an arm needs a 3-D scene",
                    parts.robot_choice->where, parts.robot_choice->plugin->title()));
  }
  return std::make_unique<GridWorld>(parts, call);
}

}  // namespace

const WorldKind grid_world_kind{VERNIER_GRID_ID, nullptr, "disc", "grid", nullptr, make_grid_world};

GridWorld::GridWorld(const WorldParts& parts, CallContext& call)
    : World(parts, parts.loaded.robot.find<Robot>()->space()),
      map_grid_(parts.loaded.map.find<Grid>()) {
  if (!map_grid_)
    throw Error(Status::plugin_error, parts.map_title + " does not offer " VERNIER_GRID_ID);
  load_checker(call);
  inflated_ = dependencies().checker.find<Grid>();
  set_path_costs(*this);
}

std::unique_ptr<GridWorld> GridWorld::on_other_map(Object map, CallContext& call) const {
  return std::make_unique<GridWorld>(WorldParts{{parts_.loaded.files, map, dependencies().robot},
                                                parts_.robot_choice,
                                                parts_.checker_choice},
                                     call);
}

std::shared_ptr<GridEditor> GridWorld::editor() const {
  if (auto found = parts_.loaded.map.find<GridEditor>()) return found;
  throw Error(Status::invalid_query, "this map takes no changes");
}

void GridWorld::change(const Query& query, CallContext& call) {
  if (!query.scene_changes.empty() || !query.hold.empty()) {
    throw Error(Status::invalid_query,
                "a map of cells has no objects to change and no joints to hold; its changes have "
                "'box' and 'cost'");
  }
  const std::vector<Change>& changes = query.changes;
  if (changes.empty()) return;
  const auto target = editor();
  for (const Change& change : changes) check_change(change, map().frame());
  call.invoke("the map", [&] {
    for (const Change& change : changes) {
      for (const Box& box : cells_within(map().frame(), change.from, change.to)) {
        target->fill(box, static_cast<float>(change.cost), call.context());
      }
    }
  });
  update_checker(call);
}

void GridWorld::replace_costs(std::span<const float> costs, CallContext& call) {
  const auto target = editor();
  const Frame& frame = map().frame();
  if (costs.size() != frame.cell_count()) {
    throw Error(Status::invalid_query,
                fmt::format("there are {} costs, for {}", costs.size(), summary()));
  }
  if (const auto bad = std::ranges::find_if_not(costs, is_cost); bad != costs.end()) {
    const auto [y, x] = std::div(static_cast<int>(bad - costs.begin()), frame.width);
    refuse_cost(*bad, Cell{x, y});
  }
  // A plugin's map takes one cost at a time. Our own takes a patch of any costs as one change.
  const std::vector<Box> boxes =
      differing_cells(map().view(), costs, /*one_cost_each=*/!parts_.own_map);
  call.invoke("the map", [&] {
    for (const Box& box : boxes) {
      if (parts_.own_map) {
        parts_.own_map->copy(box, costs);
      } else {
        target->fill(box, costs[frame.index({box.x0, box.y0})], call.context());
      }
    }
  });
  if (!boxes.empty()) update_checker(call);
}

void GridWorld::require_valid(const State& state, End end, CallContext& call) const {
  // A checker with a grid speaks first, since it knows the nearest free point.
  if (!inflated_) require_within_limits(state, end);
  require_free(state, end, /*show_state=*/true, call);
  require_within_limits(state, end);
}

std::function<State(std::mt19937_64&)> GridWorld::sampler() const {
  std::vector<Cell> region = largest_region(planning_grid().view());
  if (region.empty()) throw Error(Status::invalid_query, "the robot is free nowhere");
  return [this, cells = std::move(region)](std::mt19937_64& random) {
    const Point point = map().frame().to_world(cells[random() % cells.size()]);
    return State{point.x, point.y};
  };
}

double GridWorld::cost(const Path& path, double length) const {
  // Only a checker that planned on this very grid is trusted to have kept off its blocked cells.
  if (const GridState state = planning_grid().state(); state.uniform() && inflated_) {
    return length * state.min_cost;
  }
  const GridView view = planning_grid().view();
  double sum = 0;
  GridPoint from = view.frame.to_grid(to_point(path.front()));
  for (std::size_t i = 1, count = path.size(); i < count; ++i) {
    const GridPoint to = view.frame.to_grid(to_point(path[i]));
    sum += segment_cost(view, from, to).cost;
    from = to;
  }
  return sum;
}

std::string GridWorld::summary() const {
  return fmt::format("a map of {} x {} cells", map().frame().width, map().frame().height);
}

View GridWorld::draw(const Subject& subject) const { return draw_map(*this, subject); }
std::string GridWorld::to_viewer(const Subject& subject) const {
  return map_viewer(*this, subject);
}

}  // namespace vernier::host
