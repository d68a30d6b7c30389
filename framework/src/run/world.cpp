#include "run/world.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace vernier::host {
namespace {

bool names_arm(const Setting& robot) {
  return robot.find("urdf") != nullptr || robot.find("srdf") != nullptr ||
         robot.find("group") != nullptr || robot.find("package_path") != nullptr;
}

/// The cells whose centres lie in a box of the world: one box, or one a row when the map is turned.
std::vector<Box> cells_within(const Frame& frame, const Change& change) {
  const auto [left, right] = std::minmax(change.from.x, change.to.x);
  const auto [bottom, top] = std::minmax(change.from.y, change.to.y);
  const auto first_centre = [](double at, int size) {
    return static_cast<int>(std::clamp<double>(std::ceil(at - 0.5 - grid_tolerance), 0, size));
  };
  const auto past_centre = [](double at, int size) {
    return static_cast<int>(std::clamp<double>(std::floor(at + 0.5 + grid_tolerance), 0, size));
  };
  std::vector<Box> boxes;
  if (frame.yaw == 0) {
    const GridPoint low = frame.to_grid({left, bottom});
    const GridPoint high = frame.to_grid({right, top});
    boxes.push_back({first_centre(low.x, frame.width), first_centre(low.y, frame.height),
                     past_centre(high.x, frame.width), past_centre(high.y, frame.height)});
  }
  for (int y = 0; y < frame.height && frame.yaw != 0; ++y) {
    const Point start = frame.to_world(GridPoint{0, y + 0.5});
    double low = 0;
    double high = frame.width;
    const auto keep_between = [&](double at, double per_cell, double least, double most) {
      const double slack = grid_tolerance * frame.step_x;
      const double one = (least - slack - at) / per_cell;
      const double other = (most + slack - at) / per_cell;
      low = std::max(low, std::min(one, other));
      high = std::min(high, std::max(one, other));
    };
    keep_between(start.x, std::cos(frame.yaw) * frame.step_x, left, right);
    keep_between(start.y, std::sin(frame.yaw) * frame.step_x, bottom, top);
    boxes.push_back({first_centre(low, frame.width), y, past_centre(high, frame.width), y + 1});
  }
  std::erase_if(boxes, is_empty);
  return boxes;
}

bool has_finite_box(const Change& change) {
  return std::isfinite(change.from.x + change.from.y + change.to.x + change.to.y);
}

void require_valid(const Change& change, const Frame& frame) {
  if (is_valid(change)) return;
  if (!has_finite_box(change)) throw Error(Status::invalid_query, "a change's box is not finite");
  const std::vector<Box> boxes = cells_within(frame, change);
  const std::string cell =
      boxes.empty() ? "" : fmt::format(" for cell ({}, {})", boxes[0].x0, boxes[0].y0);
  throw Error(Status::invalid_query,
              fmt::format("a change gives the cost {}{}; a cost must be above zero (from 1e-30 to "
                          "1e30), or \"blocked\"",
                          change.cost, cell));
}

}  // namespace

bool is_valid(const Change& change) {
  return has_finite_box(change) &&
         (change.cost == blocked || (change.cost >= 1e-30 && change.cost <= 1e30));
}

Presentation::Presentation(const Surroundings& map_and_robot, std::optional<Layout> layout)
    : robot_(map_and_robot.robot), map_(map_and_robot.map) {
  robot_.offer<Robot>(space_);
  if (!layout) {
    layout_.space = map_and_robot.robot.find<Robot>()->space();
    return;
  }
  layout_ = std::move(*layout);
  robot_.offer<Geometry>(links_);
  map_.offer<Geometry>(scene_);
}

Environment::Environment(const Checked& checker_choice, const Surroundings& map_and_robot,
                         Call& call, std::optional<Layout> layout)
    : presentation(map_and_robot, std::move(layout)),
      checker_instance(checker_choice,
                       {map_and_robot.files, presentation.map(), presentation.robot()}, call),
      surroundings{map_and_robot.files, presentation.map(), presentation.robot(),
                   checker_instance.object()},
      checker(checker_instance.require<Checker>()),
      map_grid(surroundings.map.find<Grid>()),
      inflated(surroundings.checker.find<Grid>()),
      links(surroundings.robot.find<Geometry>()) {}

void Environment::update(Call& call) const {
  call.invoke(checker_instance.title(), [&] { checker->update(call.context()); });
}

std::shared_ptr<Checked> choose_robot(const Settings& settings, Registry& registry) {
  const Setting robot = settings.root().entry("robot");
  const bool is_typo =
      std::any_of(robot.items.begin(), robot.items.end(),
                  [](const Setting& entry) { return entry.text.ends_with(".urdf"); });
  return registry.choose(robot, "robot", names_arm(robot) || is_typo ? "urdf" : "disc");
}

std::vector<std::shared_ptr<const Checked>> choose_stages(const Settings& settings,
                                                          Registry& registry) {
  std::vector<std::shared_ptr<const Checked>> stages;
  if (const Setting* listed = settings.root().find("stage")) {
    for (Setting& stage : listed->as_list()) {
      stage.key = "stage";
      stages.push_back(registry.choose(stage, "stage"));
    }
  }
  return stages;
}

World::World(const Settings& settings, Registry& registry, std::optional<Object> own_map)
    : registry_(registry),
      checker_table_(settings.root().entry("checker")),
      files_(settings.limits()),
      own_map_(own_map),
      robot_choice_(choose_robot(settings, registry)),
      limiters_(choose_stages(settings, registry)) {
  std::erase_if(limiters_,
                [](const auto& stage) { return !stage->plugin->offers(VERNIER_LIMITER_ID); });
  if (own_map_) return;
  const Setting map = settings.root().entry("map");
  const bool is_scene =
      robot_choice_->plugin->offers(VERNIER_GEOMETRY_ID) || map.find("object") != nullptr;
  if (!is_scene && settings.root().find("map") == nullptr) {
    settings.root().refuse("the config needs a [map] table");
  }
  map_choice_ = registry.choose(map, "map", is_scene ? "scene" : "");
}

void World::load(Call& call) {
  const bool is_grid = own_map_ || map_choice_->plugin->offers(VERNIER_GRID_ID);
  checker_choice_ = registry_.choose(checker_table_, "checker", is_grid ? "grid" : "fcl");

  Surroundings around{&files_};
  around.map = own_map_ ? *own_map_ : map_.emplace(*map_choice_, around, call).object();
  around.robot = robot_.emplace(*robot_choice_, around, call).object();
  const std::size_t dimension = robot_->require<Robot>()->space().dimension();
  if (dimension == 0)
    throw InputError(fmt::format("{}: the robot has no joint", robot_choice_->where));
  if (is_grid && (dimension != 2 || around.robot.find<Geometry>())) {
    throw InputError(
        fmt::format("{}: {} does not move in the plane of a map of cells; an arm needs "
                    "a 3-D scene",
                    robot_choice_->where, robot_->title()));
  }
  std::optional<Layout> layout;
  if (map_ && around.map.find<Geometry>() && around.robot.find<Geometry>()) {
    arrangement_ = workcell_.emplace(*robot_, *map_).standard();
    layout = workcell_->lay_out(arrangement_, call);
  }
  current_ = standard_ = make_environment(std::move(layout), call);
}

std::shared_ptr<Environment> World::make_environment(std::optional<Layout> layout,
                                                     Call& call) const {
  if (layout && !layout->scene.link_padding.empty() &&
      !checker_choice_->plugin->has(VERNIER_CLAIMS_LINK_PADDING)) {
    throw InputError(fmt::format("{}: the scene has link_padding, which {} cannot keep",
                                 checker_choice_->where, checker_choice_->plugin->title()));
  }
  const Surroundings around{&files_, own_map_ ? *own_map_ : map_->object(), robot_->object()};
  auto environment =
      std::make_shared<Environment>(*checker_choice_, around, call, std::move(layout));
  environment->workcell = workcell_ ? &*workcell_ : nullptr;
  environment->start_tolerance = robot_choice_->value()["start_tolerance"].real();

  std::vector<Joint>& joints = environment->presentation.space().joints;
  for (const auto& choice : limiters_) {
    const Instance stage(*choice, environment->surroundings, call);
    const auto limiter = stage.require<Limiter>();
    for (std::size_t i = 0; i < joints.size(); ++i) {
      Joint& joint = joints[i];
      const std::pair before{joint.lower, joint.upper};
      limiter->narrow(i, joint.lower, joint.upper);
      if (before != std::pair{joint.lower, joint.upper})
        environment->narrowed_by[joint.name] = stage.title();
    }
  }
  return environment;
}

std::shared_ptr<const Environment> World::arrange(const Query& query, Call& call) {
  if (!workcell_) return current_;
  Arrangement wanted = workcell_->arrange(query, call.context());
  if (wanted == arrangement_) return current_;

  // Laying out takes back the meshes that the last query brought.
  current_ = standard_;
  arrangement_ = workcell_->standard();
  if (wanted == arrangement_) return current_;
  Layout layout = workcell_->lay_out(wanted, call);
  if (!is_same_layout(layout, standard_->presentation.layout())) {
    current_ = make_environment(std::move(layout), call);
  }
  arrangement_ = std::move(wanted);
  return current_;
}

std::unique_ptr<Environment> World::on_other_map(Object map, Call& call) const {
  return std::make_unique<Environment>(
      *checker_choice_, Surroundings{&files_, map, standard_->surroundings.robot}, call);
}

void World::change(const std::vector<Change>& changes, Call& call) {
  if (changes.empty()) return;
  const auto editor = current_->surroundings.map.find<GridEditor>();
  if (!editor || !current_->map_grid) {
    throw Error(Status::invalid_query, "this map takes no changes: they are for maps of cells");
  }
  const Frame& frame = current_->map_grid->frame();
  for (const Change& change : changes) require_valid(change, frame);
  call.invoke("the map", [&] {
    for (const Change& change : changes) {
      for (const Box& box : cells_within(frame, change)) {
        editor->fill(box, static_cast<float>(change.cost), call.context());
      }
    }
  });
  current_->update(call);
}

}  // namespace vernier::host
