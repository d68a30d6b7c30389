#include <fmt/format.h>

#include <array>
#include <vernier/host/query.hpp>

#include "io/words.hpp"

namespace vernier::host {
namespace {

template <class Items, class Spell>
std::string json_items(const Items& items, Spell spell) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : ", ") + spell(item);
  return text;
}

std::string json_rows(const std::vector<double>& values, std::size_t width) {
  std::string text = "[";
  for (std::size_t i = 0; i < values.size(); i += width) {
    fmt::format_to(std::back_inserter(text), "{}[{}]", i == 0 ? "" : ", ",
                   fmt::join(std::span(values).subspan(i, width), ", "));
  }
  return text + "]";
}

}  // namespace

std::string to_string(Status status) {
  static constexpr std::array names{
      "solved",       "no_path",       "timeout",      "cancelled",    "invalid_start",
      "invalid_goal", "invalid_query", "invalid_path", "plugin_error", "bad_input"};
  return names.at(static_cast<std::size_t>(status));
}

std::string to_json(const Result& result) {
  std::string text = R"({"status": ")" + to_string(result.status) + '"';
  const auto add = [&](const char* key, const std::string& value) {
    fmt::format_to(std::back_inserter(text), R"(, "{}": {})", key, value);
  };
  if (!result.solved()) add("message", json_string(result.message));
  add("planner", json_string(result.planner));
  if (!result.joints.empty()) add("joints", "[" + json_items(result.joints, json_string) + "]");
  const Path& path = result.path;
  if (!path.empty()) {
    add("path", json_rows(path.values, path.dimension));
    add("length", json_number(result.length));
    add("cost", json_number(result.cost));
  }
  if (!path.times.empty()) {
    add("times", "[" + json_items(path.times, json_number) + "]");
    add("velocities", json_rows(path.velocities, path.dimension));
    add("accelerations", json_rows(path.accelerations, path.dimension));
  }
  add("time_s", json_number(result.time_s));
  add("setup_s", json_number(result.setup_s));
  if (!result.stages.empty()) {
    add("stages", "[" + json_items(result.stages, [](const StageResult& stage) {
                    return fmt::format(R"({{"name": {}, "time_s": {}, "length": {}}})",
                                       json_string(stage.name), stage.time_s, stage.length);
                  }) + "]");
  }
  add("stats", "{" + json_items(result.stats, [](const auto& stat) {
                 return json_string(stat.first) + ": " + json_number(stat.second);
               }) + "}");
  return text + "}";
}

}  // namespace vernier::host
