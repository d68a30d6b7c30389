// The command `check`.
#include <fmt/format.h>

#include "cli/commands.hpp"
#include "query/change_table.hpp"
#include "run/escape.hpp"
#include "run/motion_call.hpp"

namespace vernier::host {
namespace {

/// Lists the queries with each job as its steps, which go on from one another.
std::vector<QueryRecord> with_jobs_as_steps(const std::vector<QueryRecord>& records) {
  std::vector<QueryRecord> all;
  for (const auto& record : records) {
    const Query& query = record.query;
    if (query.steps.empty()) {
      all.push_back(record);
      continue;
    }
    all.push_back({changes_of(query), record.where});
    std::size_t index = 0;
    for (Query& step : steps_of(query)) {
      step.start = {};
      all.push_back({step, record.where + ": " + step_title(index++, step)});
    }
  }
  return all;
}

/// Without planning, throws as a query would for a start that is blocked, or goals that all are.
/// The step need not have a start. Returns a state that meets a goal, or none if it cannot tell.
State check_ends(Step step, const World& world, CallContext& call) {
  const Space& space = world.space();
  const State start =
      step.start.empty() ? State() : find_way_out(step, world, call).value_or(step.start);
  AllowedContacts contacts(world, start, call.context(), world.may_escape());
  step.start = start;
  step.motion = default_motion;
  if (!start.empty()) {
    require_valid_start(step, world, call);
  } else {
    // Any state serves as a first guess, but not for joints that a pose leaves where they start.
    const auto needs_start = [&](const MotionGoal& goal) {
      return std::ranges::any_of(goal.poses, [&](const PoseRegion& pose) {
        return world.arm()->joints_moving(pose.link).size() < space.dimension();
      });
    };
    if (step.tolerance > 0 || std::ranges::any_of(step.goals, needs_start)) return {};
    for (const Joint& joint : space.joints)
      step.start.push_back(std::clamp(0.0, joint.lower, joint.upper));
  }
  MotionCall motion(std::move(step), world, contacts, call);
  if (!start.empty()) motion.require_start_inside();
  const std::optional<MotionResult> made = motion.generate();
  return made ? to_state(made->path.back()) : State();
}

/// Makes each query's changes, and warns of a start or a goal that is blocked.
void check_all_ends(const std::vector<QueryRecord>& records, LocalRunner& runner,
                    const Hooks& hooks) {
  // Nothing is planned, so some state at each query's goal stands in for where its path would end.
  Endpoint last_goal;
  for (const QueryRecord& record : with_jobs_as_steps(records)) {
    Query changing = record.query;
    if (is_absent(changing.start)) changing.start = last_goal;
    if (is_absent(changing.start) && !changing.scene_changes.empty()) {
      return hooks.warn(
          record.where +
          ": this query and those after it are not checked, since it is not known where it starts");
    }
    try {
      runner.change(changing);
      if (!has_goal(changing)) {
        last_goal = changing.start;
        continue;
      }
      runner.prepare(record.query);
      CallContext call(hooks);
      last_goal = check_ends(runner.world().resolve_again(record.query), runner.world(), call);
    } catch (const Error& error) {
      if (error.status() == Status::invalid_query || error.status() == Status::bad_input)
        throw InputError(record.where + ": " + error.what());
      hooks.warn(record.where + ": " + error.what());
    }
  }
}

/// Makes paths absolute, since the files of a merged config lie in several folders. Only a plugin
/// knows which of its keys are paths, so this goes by how the text looks.
void spell_out_paths(ConfigNode& node, bool is_path) {
  is_path = is_path || node.key == "plugin_path" || node.key == "package_path";
  for (ConfigNode& item : node.items) spell_out_paths(item, is_path);
  if (node.type != ConfigNode::Type::text || node.key == "name" || node.key == "id") return;
  const bool has_folder_or_type = node.text.find_first_of("./") != std::string::npos;
  const bool is_pattern = node.text.find('*') != std::string::npos;
  if (!is_path && !(has_folder_or_type && (is_pattern || path_exists(node.path())))) return;
  // A link may lead elsewhere than its `..` suggests.
  const std::filesystem::path path = std::filesystem::absolute(node.path());
  node.text = std::filesystem::weakly_canonical(path.parent_path()) / path.filename();
}

}  // namespace

Exit print_config(const ConfigOptions& options, Console& console) {
  ConfigNode root = options.load();
  Registry(CheckedConfig(root), console.hooks().log).drop_left_overs(root);
  spell_out_paths(root, /*is_path=*/false);
  console.print(to_toml(root));
  return all_solved;
}

Exit check_config(const ConfigOptions& options, Console& console) {
  const CheckedConfig config(options.load());
  const ConfigNode& root = config.root();
  if (root.find("bench") != nullptr) return check_benchmark(config, options.file, console);
  Registry registry(config, [](const std::string&) {});
  const ConfigNode planner = root.entry("planner");
  const auto plugin =
      registry.find("planner", planner.is_table() ? planner.entry("plugin").text : planner.text);
  const bool drives = root.find("drive") != nullptr || root.find("sensor") != nullptr ||
                      (plugin && !plugin->offers(VERNIER_PLANNER_ID));
  const auto runner = make_runner(drives ? Mode::drive : Mode::plan, config, console.hooks());

  const Hooks hooks = console.hooks();
  const std::vector<QueryRecord> records = config_queries(root);
  check_all_ends(records, *runner, hooks);
  const std::size_t count = records.size();
  console.print(fmt::format("{} is valid: {}, {}, {} {}\n", options.file,
                            runner->blank_result().planner, runner->world().summary(), count,
                            count == 1 ? "query" : "queries") +
                caution_line(*runner));
  return all_solved;
}

}  // namespace vernier::host
