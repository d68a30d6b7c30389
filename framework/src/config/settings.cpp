#include "config/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vernier/description.hpp>

#include "io/input.hpp"
#include "io/words.hpp"

namespace vernier::host {
namespace {

std::vector<double> read_numbers(const Setting& list, const std::string& what) {
  std::vector<double> numbers;
  for (const Setting& item : list.items) {
    if (!item.is_number() || !std::isfinite(item.number)) {
      item.refuse(fmt::format("'{}' must hold finite numbers, not {}", what, item.spelling()));
    }
    numbers.push_back(item.number);
  }
  return numbers;
}

const Setting& required_entry(const Setting& table, const std::string& owner, const char* key) {
  const Setting* entry = table.find(key);
  if (entry == nullptr) table.refuse(fmt::format("{} needs '{}'", owner, key));
  return *entry;
}

Endpoint read_endpoint(const Setting& end) {
  if (end.type == Setting::Type::text) return end.text;
  if (end.type == Setting::Type::list) return read_numbers(end, end.key);
  if (!end.is_table()) {
    end.refuse(
        fmt::format("'{}' must be a list of numbers, a state's name or a table of joints, not {}",
                    end.key, end.spelling()));
  }
  const std::vector<double> values = read_numbers(end, end.key);
  std::map<std::string, double> joints;
  for (std::size_t i = 0; i < values.size(); ++i) joints[end.items[i].key] = values[i];
  return joints;
}

Change read_change(const Setting& change) {
  require_known_keys(change, "a change", {"box", "cost"});
  const Setting& box = required_entry(change, "a change", "box");
  if (box.type != Setting::Type::list || box.items.size() != 4) {
    box.refuse("'box' must be [x0, y0, x1, y1]");
  }
  const std::vector<double> corners = read_numbers(box, "box");
  const Setting& cost = required_entry(change, "a change", "cost");
  const bool blocks = cost.type == Setting::Type::text && lower_case(cost.text) == "blocked";
  if (!blocks && !cost.is_number()) {
    cost.refuse("'cost' must be a number or \"blocked\", not " + cost.spelling());
  }
  return {{corners[0], corners[1]}, {corners[2], corners[3]}, blocks ? blocked : cost.number};
}

const Declarations& planner_keys() {
  return declare_once([](Parameters& keys) {
    keys.real("time_limit",
              fmt::format("Time for one query, or for one step of a drive; {} by default",
                          standard_time_limit))
        .above(0)
        .unit("s");
  });
}

const Declarations& robot_keys() {
  return declare_once([](Parameters& keys) {
    keys.real("start_tolerance", 1e-4,
              "How far outside its limits a joint may start. The path first moves it back inside")
        .at_least(1e-4)
        .unit("rad or m");
  });
}

}  // namespace

const Declarations& limit_keys() {
  return declare_once([](Parameters& keys) {
    for (const LimitInfo& limit : limit_table) {
      keys.integer(limit.name, static_cast<std::int64_t>(limit.standard), limit.help)
          .between(1, limit.most);
    }
  });
}

const Declarations& drive_keys() {
  return declare_once([](Parameters& keys) {
    keys.slot("prior", "map",
              "A map that the robot starts with: a file's path, or a table like [map]");
    keys.integer("coarsen",
                 "Start with the true map, averaged over squares of this many cells a side")
        .between(1, 1e6);
    keys.real("unknown_cost", "The cost assumed where nothing is known; the map's least by default")
        .between(1e-30, 1e30);
    keys.real("step", "How far a grid planner's robot moves between scans; one cell by default")
        .above(0)
        .unit("length");
    keys.integer("max_steps", 200000, "Scans after which a trip ends as a timeout").at_least(1);
  });
}

Declarations host_keys(std::string_view kind) {
  return kind == "planner" ? planner_keys() : kind == "robot" ? robot_keys() : Declarations();
}

Limits read_limits(const Setting& root) {
  const Setting table = root.entry("limits");
  Checked checked(VERNIER_TYPE_TABLE, table);
  check_table(table, limit_keys(), "[limits]", {}, checked);
  Limits limits;
  for (const Value& limit : checked.value().items()) limits.set(limit.key(), limit.real());
  return limits;
}

void require_known_keys(const Setting& table, const std::string& owner,
                        const std::vector<std::string>& known) {
  if (!table.is_table()) table.refuse(owner + " must be a table, not " + table.spelling());
  for (const Setting& entry : table.items) {
    if (std::find(known.begin(), known.end(), entry.key) != known.end()) continue;
    entry.refuse(fmt::format("{} has no key '{}'{}", owner, entry.key, suggest(entry.key, known)));
  }
}

Query read_query(const Setting& table) {
  // An `id` is the writer's own note; results come in the order of the queries.
  require_known_keys(table, "a query", {"start", "goal", "changes", "id"});
  Query query{read_endpoint(required_entry(table, "a query", "start")),
              read_endpoint(required_entry(table, "a query", "goal"))};
  if (const Setting* changes = table.find("changes")) {
    for (const Setting& change : changes->as_list()) query.changes.push_back(read_change(change));
  }
  return query;
}

Settings::Settings(Setting root) : root_(std::move(root)) {
  require_known_keys(root_, "the config",
                     {"map", "robot", "checker", "planner", "stage", "query", "sensor", "drive",
                      "bench", "limits", "plugin_path", "seed", "include"});
  if (const Setting* include = root_.find("include")) include->refuse("only a file can include");
  limits_ = read_limits(root_);

  Setting top{Setting::Type::table, "", root_.where};
  for (const char* key : {"seed", "plugin_path"}) {
    if (const Setting* entry = root_.find(key)) top.items.push_back(*entry);
  }
  Checked checked(VERNIER_TYPE_TABLE, top);
  const Declarations& top_keys = declare_once([](Parameters& keys) {
    keys.integer("seed", 0, "").at_least(0);
    keys.path("plugin_path", "").list().defaults_to("[]");
  });
  check_table(top, top_keys, "the config", {}, checked);
  seed_ = static_cast<std::uint64_t>(checked.value()["seed"].integer());
  for (const Value& folder : checked.value()["plugin_path"].items()) {
    plugin_path_.push_back(folder.text());
  }

  if (const Setting* queries = root_.find("query")) {
    for (const Setting& query : queries->as_list())
      tasks_.push_back({read_query(query), query.where});
  }
}

}  // namespace vernier::host
