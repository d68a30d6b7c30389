#include "loader/instance.hpp"

#include <fmt/format.h>

#include <vernier/directed_costs.hpp>
#include <vernier/planner.hpp>
#include <vernier/steering.hpp>
#include <vernier/subcontext.hpp>

#include "config/checked_config.hpp"
#include "io/words.hpp"
#include "loader/facade.hpp"
#include "loader/registry.hpp"
#include "loader/signal_stack.hpp"

namespace vernier::host {

/// Holds a planner in another's slot to its own `time_limit`, and names it when it fails. It always
/// takes goal sets. Its other interfaces are offered as they are.
class Instance::InnerPlanner final : public Planner, public GoalSetPlanner {
 public:
  InnerPlanner(const Instance& instance, const Dependencies& dependencies, double time_limit)
      : title_(instance.title()),
        planner_(instance.require<Planner>()),
        goal_set_planner_(instance.goal_set_planner(dependencies)),
        time_limit_(time_limit),
        facade_(instance.object()) {
    facade_.offer<Planner>(*this);
    facade_.offer<GoalSetPlanner>(*this);
  }

  Object object() { return facade_.object(); }

  std::optional<Path> plan(const vernier::Query& query, Context context) override {
    return supervise(context, [&](Context inner) { return planner_->plan(query, inner); });
  }
  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override {
    return supervise(context, [&](Context inner) {
      return goal_set_planner_->plan_to_any(start, goals, inner);
    });
  }

 private:
  template <class Plan>
  std::optional<Path> supervise(Context context, Plan run) const {
    // The outer planner may have made this thread.
    provide_signal_stack();
    const Running running(title_);
    const Subcontext inner(context, time_limit_);
    try {
      auto path = run(inner.context());
      if (!path) context.explain(inner.message());
      return path;
    } catch (const Error& error) {
      throw failure_of(title_, error, inner);
    }
  }

  std::string title_;
  std::shared_ptr<Planner> planner_;
  std::shared_ptr<GoalSetPlanner> goal_set_planner_;
  double time_limit_;
  Facade facade_;
};

struct Instance::Construction {
  Instance& parent;
  const Dependencies& dependencies;
  CallContext& call;
};

bool offers(Object object, const char* interface_id) {
  const vernier_object raw = object.raw();
  return raw.find != nullptr && raw.find(raw.self, interface_id).table != nullptr;
}

bool follows_scene(const CheckedValue& choice) {
  // A searcher sees only the graph that its planner shows it.
  if (choice.plugin && choice.plugin->kind != "searcher" &&
      !choice.plugin->has(VERNIER_CLAIMS_FOLLOWS_SCENE))
    return false;
  return std::ranges::all_of(choice.owned(), [](const auto& item) { return follows_scene(*item); });
}

namespace {

/// Says why a plugin would ignore the robot's footprint or its steering, or the map's costs by
/// direction. Returns null if it fits.
const char* misfit_of(const Plugin& plugin, const Dependencies& dependencies) {
  if (plugin.kind == "planner" && !plugin.has(VERNIER_CLAIMS_DIRECTED) &&
      find_directed_costs(dependencies.map))
    return "cannot plan on this map, whose costs and limits depend on a motion's direction";
  const Object robot = dependencies.robot;
  const bool makes_paths = plugin.kind == "planner" || plugin.kind == "stage";
  if (offers(robot, VERNIER_VEHICLE_ID)) {
    if (plugin.has(VERNIER_CLAIMS_VEHICLES)) return nullptr;
    if (plugin.kind == "checker" || (makes_paths && plugin.has(VERNIER_NEEDS_GRID)))
      return "is not for a robot with a footprint and a heading";
  }
  if (!makes_paths || (plugin.has(VERNIER_CLAIMS_STEERING) && offers(robot, VERNIER_STEERING_ID)))
    return nullptr;
  return find_steering(robot) ? "does not keep to this robot's steering" : nullptr;
}

void require_fit(const CheckedValue& choice, const Dependencies& dependencies) {
  const Plugin& plugin = *choice.plugin;
  const char* const cause = misfit_of(plugin, dependencies);
  if (cause == nullptr) return;
  std::vector<std::string> fitting;
  for (const auto& other :
       dependencies.registry != nullptr ? dependencies.registry->all() : Plugins()) {
    // A planner that only runs others would not help.
    const bool has_slot = std::ranges::count(declarations(other->raw->parameters),
                                             VERNIER_TYPE_SLOT, &vernier_parameter::type) > 0;
    if (other->kind == plugin.kind && !has_slot && misfit_of(*other, dependencies) == nullptr)
      fitting.push_back(other->name);
  }
  throw InputError(fmt::format("{}: {} {}{}", choice.where, plugin.title(), cause,
                               fitting.empty() ? "" : "; use " + join(fitting, " or ")));
}

void require_needs(const CheckedValue& choice, const Dependencies& dependencies) {
  const Plugin& plugin = *choice.plugin;
  const char* missing = nullptr;
  if (plugin.has(VERNIER_NEEDS_GRID) && !offers(dependencies.map, VERNIER_GRID_ID)) {
    missing = "a map of cells, such as a ROS map, a Moving AI map or a raster";
  }
  if (plugin.has(VERNIER_NEEDS_SCENE)) {
    if (!offers(dependencies.robot, VERNIER_GEOMETRY_ID))
      missing = "a robot with links: set robot.urdf";
    if (!offers(dependencies.map, VERNIER_GEOMETRY_ID)) missing = "a 3-D scene as its map";
  }
  if (missing != nullptr) {
    throw InputError(fmt::format("{}: {} needs {}", choice.where, plugin.title(), missing));
  }
}

}  // namespace

Instance::Instance(const CheckedValue& choice, const Dependencies& dependencies, CallContext& call)
    : plugin_(choice.plugin), title_(plugin_->title()), destroy_(plugin_->raw->destroy) {
  require_needs(choice, dependencies);
  require_fit(choice, dependencies);
  dependencies.files->note_paths(choice.value());
  dependencies.files->note_plugin(*plugin_);
  Construction construction{*this, dependencies, call};
  const vernier_setup setup{
      sizeof setup,
      call.context().raw(),
      &choice,
      dependencies.files->raw(),
      dependencies.map.raw(),
      dependencies.robot.raw(),
      dependencies.checker.raw(),
      &construction,
      [](void* self, const vernier_value* slot, vernier_object* child) noexcept {
        const auto& made = detail::as<Construction>(self);
        return detail::guarded(made.call.context().raw(), [&] {
          *child = made.parent.create_child(*static_cast<const CheckedValue*>(slot), made);
        });
      }};
  try {
    call.invoke(title_, [&] { detail::raise(plugin_->raw->create(&setup, &raw_)); });
  } catch (const Error& error) {
    // A refusal that names no file is placed at the plugin's table.
    const std::string_view message = error.what();
    if (error.status() != Status::bad_input || message.find(": ") != std::string_view::npos) throw;
    throw InputError(fmt::format("{}: {}: {}", choice.where, title_, message));
  }
}

Instance::~Instance() { destroy_(raw_.self); }

std::shared_ptr<GoalSetPlanner> Instance::goal_set_planner(const Dependencies& dependencies) const {
  if (auto own = object().find<GoalSetPlanner>(); own && own->takes_goal_sets()) return own;
  // The slots of a map are filled before there is a robot.
  const auto robot = dependencies.robot.find<Robot>();
  return std::make_shared<GoalsInTurn>(require<Planner>(), robot ? robot->space() : Space(),
                                       dependencies.costs);
}

vernier_object Instance::create_child(const CheckedValue& slot, const Construction& construction) {
  if (!slot.plugin) {
    throw Error(Status::plugin_error, fmt::format("'{}' is not declared as a slot", slot.key));
  }
  const Instance& child = *children_.emplace_back(
      std::make_unique<Instance>(slot, construction.dependencies, construction.call));
  if (!child.plugin().offers(VERNIER_PLANNER_ID)) return child.raw_;
  const Value parameters = slot.value();
  for (const char* key : {"improve_for", "improve_threads"}) {
    if (parameters.has(key) && !takes_over(*child.plugin().raw, key))
      parameters[key].refuse("it belongs in [planner] itself, since it judges the final result");
  }
  const double time_limit = parameters.has("time_limit") ? parameters["time_limit"].real()
                                                         : std::numeric_limits<double>::infinity();
  return inner_planners_
      .emplace_back(std::make_unique<InnerPlanner>(child, construction.dependencies, time_limit))
      ->object()
      .raw();
}

}  // namespace vernier::host
