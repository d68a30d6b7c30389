#include "query/query_table.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "config/checked_config.hpp"
#include "io/words.hpp"

namespace vernier::host {
namespace {

std::vector<double> read_numbers(const ConfigNode& list, const std::string& what) {
  std::vector<double> numbers;
  for (const ConfigNode& item : list.items) {
    if (!item.is_number() || !std::isfinite(item.number)) {
      item.refuse(fmt::format("'{}' must hold finite numbers, not {}", what, item.spelling()));
    }
    numbers.push_back(item.number);
  }
  return numbers;
}

const ConfigNode& required_entry(const ConfigNode& table, const std::string& owner,
                                 const char* key) {
  const ConfigNode* entry = table.find(key);
  if (entry == nullptr) table.refuse(fmt::format("{} needs '{}'", owner, key));
  return *entry;
}

Endpoint read_endpoint(const ConfigNode& end) {
  if (end.type == ConfigNode::Type::text) return end.text;
  if (end.type == ConfigNode::Type::list) return read_numbers(end, end.key);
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

Change read_change(const ConfigNode& change) {
  require_known_keys(change, "a change", {"box", "cost"});
  const ConfigNode& box = required_entry(change, "a change", "box");
  if (box.type != ConfigNode::Type::list || box.items.size() != 4) {
    box.refuse("'box' must be [x0, y0, x1, y1]");
  }
  const std::vector<double> corners = read_numbers(box, "box");
  const ConfigNode& cost = required_entry(change, "a change", "cost");
  const bool blocks = cost.type == ConfigNode::Type::text && lower_case(cost.text) == "blocked";
  if (!blocks && !cost.is_number()) {
    cost.refuse("'cost' must be a number or \"blocked\", not " + cost.spelling());
  }
  return {{corners[0], corners[1]}, {corners[2], corners[3]}, blocks ? blocked : cost.number};
}

}  // namespace

QueryId read_id(const ConfigNode& table) {
  const ConfigNode* id = table.find("id");
  if (id == nullptr) return {};
  if (id->type == ConfigNode::Type::real) return id->number;
  if (id->type == ConfigNode::Type::text) return id->text;
  if (id->type != ConfigNode::Type::integer) return id->full_spelling();
  // The digits are exact where the number is not, as for a time in nanoseconds.
  std::int64_t whole = 0;
  const char* const end = id->digits.data() + id->digits.size();
  const auto [stop, error] = std::from_chars(id->digits.data(), end, whole);
  return stop == end && error == std::errc() ? QueryId(whole) : QueryId(id->digits);
}

Query read_query(const ConfigNode& table) {
  require_known_keys(table, "a query", {"start", "goal", "changes", "id"});
  Query query{read_endpoint(required_entry(table, "a query", "start")),
              read_endpoint(required_entry(table, "a query", "goal"))};
  if (const ConfigNode* changes = table.find("changes")) {
    for (const ConfigNode& change : changes->as_list())
      query.changes.push_back(read_change(change));
  }
  query.id = read_id(table);
  return query;
}

std::vector<QueryRecord> config_queries(const ConfigNode& root) {
  std::vector<QueryRecord> records;
  if (const ConfigNode* queries = root.find("query")) {
    for (const ConfigNode& query : queries->as_list())
      records.push_back({read_query(query), query.where});
  }
  return records;
}

}  // namespace vernier::host
