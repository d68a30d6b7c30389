// A folder with a map and a config in it, as a user would have.
#pragma once

#include <fmt/format.h>

#include <filesystem>

#include "config/json.hpp"
#include "io/words.hpp"
#include "query/source.hpp"
#include "support/catch.hpp"

namespace vernier::test {

inline const Drawing two_rooms{
    "....#.....",  //
    "....#.....",  //
    "....#.....",  //
    "....#.....",  //
    "..........",
};

inline std::string fixture(const std::string& name) {
  return build_file("fixtures/" + name + "/" + name + ".so");
}

class Project : public TempDir {
 public:
  /// `tables` follows the [map] table in plan.toml.
  explicit Project(const std::string& tables = "[planner]\nplugin = 'grid_search'\n",
                   const Drawing& map = two_rooms) {
    write("rooms.map", movingai_text(map));
    write("plan.toml",
          "plugin_path = '" + fixture("faulty") + "'\n[map]\nfile = 'rooms.map'\n" + tables);
  }

  host::Config config() const { return host::Config::load(file("plan.toml")); }
  host::Pipeline pipeline() const {
    return host::Pipeline(config(), [](const std::string&) {});
  }
  Outcome run(const std::string& command, const std::string& input = "") const {
    return shell("cd '" + path() + "'\n" + command, input);
  }
  std::string read(const std::string& name) const { return read_file(file(name)); }
  std::size_t file_count() const {
    const std::filesystem::directory_iterator files(path());
    return static_cast<std::size_t>(std::distance(begin(files), end(files)));
  }
};

inline std::string faulty(const std::string& keys) {
  return "[planner]\nplugin = 'faulty'\n" + keys + "\n";
}

inline const std::string short_query = "[query]\nstart = [0, 0]\ngoal = [3, 3]\n";

inline std::string json_query(int start_x, const std::string& more = "") {
  return fmt::format(R"({{"start": [{}, 0], "goal": [3, 3]{}}})", start_x, more) + "\n";
}

/// Throws unless every line is JSON.
inline std::vector<host::ConfigNode> json_lines(const std::string& text) {
  std::vector<host::ConfigNode> lines;
  for (const std::string& line : host::split(host::trimmed(text), '\n')) {
    lines.push_back(host::parse_json(line, "output", host::Limits()));
  }
  return lines;
}

/// The status of each result, with spaces between.
inline std::string statuses(const std::string& text) {
  std::vector<std::string> all;
  for (const host::ConfigNode& line : json_lines(text)) all.push_back(line.entry("status").text);
  return host::join(all, " ");
}

inline std::string utf16(const std::string& ascii, bool with_mark = true) {
  std::string bytes = with_mark ? "\xff\xfe" : "";
  for (const char c : ascii) bytes += {c, '\0'};
  return bytes;
}

/// Leaves a test, visibly, when a program that it drives is not installed.
#define SKIP_WITHOUT_PROGRAM(name)                               \
  if (vernier::test::shell("command -v " name).exit_code != 0) { \
    WARN("skipped: " name " is not installed");                  \
    return;                                                      \
  }

}  // namespace vernier::test
