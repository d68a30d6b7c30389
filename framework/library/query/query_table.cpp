#include "query/query_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "config/checked_config.hpp"
#include "io/words.hpp"
#include "query/change_table.hpp"
#include "query/pose_table.hpp"
#include "query/tool_path_table.hpp"

namespace vernier::host {
namespace {

/// `End` is Endpoint or AnyGoal, and `key` names it in messages.
template <class End>
End read_state(const ConfigNode& end, const std::string& key) {
  if (end.type == ConfigNode::Type::text) return end.text;
  if (end.type == ConfigNode::Type::list) {
    if (key == "goal" && !end.items.empty() && !end.items[0].is_number() &&
        end.items[0].type != ConfigNode::Type::boolean) {
      end.refuse(
          fmt::format("'goal' must hold finite numbers, not {}; for a choice of goals, use 'goals'",
                      end.items[0].spelling()));
    }
    if (end.items.empty()) end.refuse(fmt::format("'{}' has 0 values", key));
    return read_numbers(end, key);
  }
  if (!end.is_table()) {
    end.refuse(
        fmt::format("'{}' must be a list of numbers, a state's name or a table of joints, not {}",
                    key, end.spelling()));
  }
  const std::vector<double> values = read_numbers(end, key);
  JointValues joints;
  for (std::size_t i = 0; i < values.size(); ++i) joints[end.items[i].key] = values[i];
  return joints;
}

bool holds_poses(const ConfigNode& end) {
  return is_pose_table(end) ||
         (end.type == ConfigNode::Type::list && std::ranges::any_of(end.items, is_pose_table));
}

AnyGoal read_goal(const ConfigNode& goal, const std::string& key) {
  if (!holds_poses(goal)) return read_state<AnyGoal>(goal, key);
  PoseGoals poses;
  for (const ConfigNode& pose : goal.as_list()) poses.push_back(read_pose(pose));
  return poses;
}

void read_goals(const ConfigNode& table, const std::string& owner, Query& query) {
  if (const ConfigNode* through = table.find("through")) {
    if (table.find("goal") != nullptr || table.find("goals") != nullptr)
      through->refuse("a tool path ends at its last pose, so 'through' takes no goal");
    query.through = read_tool_path(*through);
    return;
  }
  if (table.entry("motion").text == "follow")
    required_entry(table, "the motion 'follow'", "through");
  if (const ConfigNode* goals = table.find("goals")) {
    if (table.find("goal") != nullptr) goals->refuse("give 'goal' or 'goals', not both");
    if (goals->type != ConfigNode::Type::list || goals->items.empty() ||
        goals->items[0].is_number()) {
      goals->refuse("'goals' must be a list of one or more goals, each written as 'goal' is");
    }
    for (const ConfigNode& goal : goals->items) query.goals.push_back(read_goal(goal, "goals"));
    return;
  }
  const ConfigNode& goal = required_entry(table, owner, "goal");
  if (holds_poses(goal)) {
    query.goals = {read_goal(goal, "goal")};
  } else {
    query.goal = read_state<Endpoint>(goal, "goal");
  }
}

void read_motion(const ConfigNode& motion, Query& query) {
  if (motion.type != ConfigNode::Type::text || motion.text.empty())
    motion.refuse(R"('motion' must be a motion's name, such as "linear", not )" +
                  motion.spelling());
  query.linear = lower_case(motion.text) == "linear";
  if (!query.linear && lower_case(motion.text) != "free") query.motion = motion.text;
}

JointValues read_hold(const ConfigNode& hold) {
  if (!hold.is_table())
    hold.refuse("'hold' must be a table of joints and their values, not " + hold.spelling());
  return std::get<JointValues>(read_state<Endpoint>(hold, "hold"));
}

Endpoint read_rates(const ConfigNode& table, const std::string& key) {
  const ConfigNode* rates = table.find(key);
  if (rates == nullptr) return {};
  if (rates->type != ConfigNode::Type::list && !rates->is_table()) {
    rates->refuse(fmt::format("'{}' must be a list of numbers or a table of joints, not {}", key,
                              rates->spelling()));
  }
  if (table.find("start") == nullptr)
    rates->refuse(fmt::format("'{}' needs 'start', which says where the robot is now", key));
  return read_state<Endpoint>(*rates, key);
}

Setting read_setting(const ConfigNode& value, const std::string& key) {
  using enum ConfigNode::Type;
  if (value.type == boolean) return value.number != 0;
  if (value.is_number()) return value.number;
  if (value.type == text) return value.text;
  if (std::ranges::all_of(value.items, &ConfigNode::is_number)) return read_numbers(value, key);
  std::vector<std::string> texts;
  for (const ConfigNode& item : value.items) {
    if (item.type != text)
      item.refuse(fmt::format("set: '{}' must list only numbers or only text", key));
    texts.push_back(item.text);
  }
  return texts;
}

/// A table inside `set` stands for the dotted keys of all that it holds.
void read_settings(const ConfigNode& table, const std::string& prefix, Settings& settings) {
  if (!table.is_table())
    table.refuse(R"('set' must be a table, such as { "checker.padding" = 0 }, not )" +
                 table.spelling());
  for (const ConfigNode& value : table.items) {
    const std::string key = prefix + value.key;
    if (value.is_table()) {
      read_settings(value, key + ".", settings);
    } else if (!settings.emplace(key, read_setting(value, key)).second) {
      value.refuse(fmt::format("set: '{}' is given twice", key));
    }
  }
}

/// Reads the keys that a query and a step share, but for the goals.
void read_options(const ConfigNode& table, Query& query) {
  if (const ConfigNode* motion = table.find("motion")) read_motion(*motion, query);
  if (const ConfigNode* keep = table.find("keep")) {
    for (const ConfigNode& cone : keep->as_list()) query.keep.push_back(read_cone(cone));
  }
  if (const ConfigNode* speed = table.find("tool_speed")) query.tool_speed = read_number(*speed);
  if (const ConfigNode* tolerance = table.find("tolerance"))
    query.tolerance = read_number(*tolerance);
  if (const ConfigNode* tolerance = table.find("yaw_tolerance"))
    query.yaw_tolerance = read_number(*tolerance);
  if (const ConfigNode* changes = table.find("changes")) {
    for (const ConfigNode& change : changes->as_list()) read_change(change, query);
  }
  if (const ConfigNode* hold = table.find("hold")) query.hold = read_hold(*hold);
  if (const ConfigNode* blend = table.find("blend")) query.blend = read_number(*blend);
  if (const ConfigNode* set = table.find("set")) read_settings(*set, "", query.set);
  if (const ConfigNode* via = table.find("via")) {
    if (!via->is_table()) via->refuse("'via' must be a pose, such as { position = [x, y, z] }");
    query.via = read_pose(*via);
  }
  query.id = read_id(table);
}

bool has_goal_key(const ConfigNode& table) {
  return table.find("goal") != nullptr || table.find("goals") != nullptr ||
         table.find("through") != nullptr;
}

void refuse_keys_of_through(const ConfigNode& table) {
  for (const char* key : {"unit", "frame", "approach", "breaks"}) {
    if (const ConfigNode* value = table.find(key);
        value != nullptr && table.find("through") != nullptr)
      value->refuse(
          fmt::format("'{0}' belongs inside 'through', as in {{ file = ..., {0} = ... }}", key));
  }
}

Query read_step(const ConfigNode& table) {
  refuse_keys_of_through(table);
  for (const char* key : {"start", "start_velocity", "start_acceleration"}) {
    if (const ConfigNode* start = table.find(key))
      start->refuse(
          fmt::format("a step begins where the one before it ends; give '{}' beside 'steps'", key));
  }
  require_known_keys(table, "a step",
                     {"goal", "goals", "motion", "keep", "tool_speed", "changes", "hold",
                      "tolerance", "yaw_tolerance", "id", "blend", "set", "through", "via"});
  Query step;
  read_options(table, step);
  if (has_goal_key(table) || !has_changes(step)) read_goals(table, "a step", step);
  return step;
}

}  // namespace

void look_for_files_in(const std::string& folder, ConfigNode& table) {
  for (const char* key : {"changes", "through"}) {
    if (ConfigNode* value = table.find(key)) value->relocate(table.where, {folder});
  }
  if (ConfigNode* steps = table.find("steps")) {
    for (ConfigNode& step : steps->items) look_for_files_in(folder, step);
  }
}

std::vector<ConfigNode*> changes_in(ConfigNode& table) {
  std::vector<ConfigNode*> lists{table.find("changes")};
  if (ConfigNode* steps = table.find("steps")) {
    for (ConfigNode& step : steps->items) lists.push_back(step.find("changes"));
  }
  std::erase(lists, nullptr);
  return lists;
}

QueryId read_id(const ConfigNode& table) {
  const ConfigNode* id = table.find("id");
  if (id == nullptr) return {};
  if (id->type == ConfigNode::Type::real) return id->number;
  if (id->type == ConfigNode::Type::text) return id->text;
  if (id->type != ConfigNode::Type::integer) return id->full_spelling();
  // The digits are exact where the number is not, as for a time in nanoseconds.
  const auto whole = text::parse<std::int64_t>(id->digits);
  return whole ? QueryId(*whole) : QueryId(id->digits);
}

Query read_query(const ConfigNode& table) {
  refuse_keys_of_through(table);
  if (const ConfigNode* blend = table.find("blend"))
    blend->refuse("'blend' is for one of a query's 'steps', since a query ends at rest");
  require_known_keys(table, "a query",
                     {"start", "goal", "goals", "motion", "keep", "tool_speed", "changes", "hold",
                      "tolerance", "yaw_tolerance", "id", "steps", "set", "through", "via",
                      "start_velocity", "start_acceleration"});
  Query query;
  if (const ConfigNode* start = table.find("start")) {
    if (holds_poses(*start))
      start->refuse("'start' must be a state of the joints, since a pose has many");
    query.start = read_state<Endpoint>(*start, "start");
  }
  query.start_velocity = read_rates(table, "start_velocity");
  query.start_acceleration = read_rates(table, "start_acceleration");
  const ConfigNode* steps = table.find("steps");
  if (steps == nullptr || has_goal_key(table)) read_goals(table, "a query", query);
  read_options(table, query);
  if (steps == nullptr) return query;
  if (steps->type != ConfigNode::Type::list || steps->items.empty())
    steps->refuse("'steps' must be a list of one or more tables, such as [[query.steps]]");
  query.steps.reserve(steps->items.size());
  for (const ConfigNode& step : steps->items) {
    try {
      query.steps.push_back(read_step(step));
    } catch (const InputError& error) {
      // A job in JSON Lines is all on one line.
      throw InputError(fmt::format("{} (in step {})", error.what(), query.steps.size()));
    }
  }
  return query;
}

std::vector<QueryRecord> config_queries(const ConfigNode& root) {
  std::vector<QueryRecord> records;
  if (const ConfigNode* queries = root.find("query")) {
    for (const ConfigNode& query : queries->as_list()) {
      records.push_back({read_query(query), query.where});
      if (records.size() == 1) required_entry(query, "the first query", "start");
    }
  }
  return records;
}

}  // namespace vernier::host
