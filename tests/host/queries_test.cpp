#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/project.hpp"

namespace vernier::test {
namespace {

std::string spell_end(const host::Endpoint& end) {
  if (const auto* name = std::get_if<std::string>(&end)) return *name;
  if (const auto* state = std::get_if<State>(&end))
    return fmt::format("{}", fmt::join(*state, " "));
  std::vector<double> by_name;
  for (const auto& joint : std::get<2>(end)) by_name.push_back(joint.second);
  return spell_end(by_name);
}

/// "start > goal" or the fault, for each query of a file.
std::string read_all(const std::string& name, const std::string& content) {
  const TempDir folder;
  const auto source = host::QueryFiles().open(folder.write(name, content));
  std::vector<std::string> all;
  while (const auto task = source->next()) {
    all.push_back(task->fault.empty()
                      ? spell_end(task->query.start) + " > " + spell_end(task->query.goal)
                      : task->fault.substr(folder.path().size() + 1));
  }
  return host::join(all, " | ");
}

const std::string plain_request = R"(
start_state:
  joint_state: {name: [a, b], position: [1, 2]}
goal_constraints:
  - joint_constraints: [{position: 4, joint_name: b}, {joint_name: a, position: 3}]
)";

/// Plans the queries of a file, with the stranger's reader on the plugin path.
Outcome plan_trips(const std::string& name, const std::string& content, const std::string& flags) {
  const Project project;
  project.write(name, content);
  return project.run(
      fmt::format("VERNIER_PLUGIN_PATH='{}' vernier plan plan.toml --json --queries {} {}",
                  fixture("reader"), name, flags));
}

}  // namespace

TEST_CASE("CSV is read as spreadsheets write it") {
  const std::string saved = GENERATE(
      as<std::string>(), "start_x,start_y,goal_x,goal_y\n1.5,2,3,-4\n", "1.5,2,3,-4",
      "1.5\t2\t3\t-4\r\n", "1.5  2 3 -4\n", "1,5;2;3;-4\n", "sep=;\nsx;sy;gx;gy\n1,5;2;3;-4\n",
      "\"1,5\",2,3,-4\n",
      "Routes for Monday,,,\n\nGoal Y (m),id,Start X (m),Goal X (m),Start Y (m)\n-4,\"a, "
      "b\",15e-1,3,+2\n,,,,\n",
      "My routes\n1.5, 2, 3, -4\n", "# a comment\nstart_1,start_0,goal_0,goal_1\n2,1.5,3,-4\n",
      utf16("START_X\tSTART_Y\tGOAL_X\tGOAL_Y\r\n1.5\t2\t3\t-4\r\n"));
  CAPTURE(saved);
  CHECK(read_all("q.CSV", saved) == "1.5 2 > 3 -4");
}

TEST_CASE("CSV that could be read two ways is refused") {
  CHECK_THROWS_WITH(read_all("q.csv", "1,234;2;3;4\n"),
                    Mentions("decimal comma or a thousands separator"));
  CHECK_THROWS_WITH(read_all("q.csv", "7,1,2,3,4\n"), Mentions("add a header"));
  CHECK_THROWS_WITH(read_all("q.csv", "x0,x1,y0,y1\n1,2,3,4\n"), Mentions("q.csv:1: "));
  CHECK_THROWS_WITH(read_all("q.csv", "sx,sy,gx,gy,start_x\n1,2,3,4,5\n"), Mentions("twice"));
  CHECK_THROWS_WITH(read_all("q.csv", ""), Mentions("no queries"));
  CHECK_THAT(read_all("q.csv", "sx,sy,gx,gy\n1,5,2,5,3,5,4,5\n"), Mentions("decimal commas"));
  CHECK_THAT(read_all("q.csv", "0,5;2;3;4\n1.234;2;3;4\n"), Mentions("q.csv:2: '1.234'"));
}

TEST_CASE("a CSV row keeps its id, also when it is refused") {
  const TempDir folder;
  const auto source = host::QueryFiles().open(
      folder.write("q.csv", "id,sx,sy,gx,gy\n\"a\\\"\"<\",1,2,3,4\n5\" pipe,1,x,3,4\n"));
  CHECK(source->next()->query.id == host::QueryId("a\\\"<"));
  const auto refused = source->next();
  CHECK(refused->query.id == host::QueryId("5\" pipe"));
  CHECK_THAT(refused->fault, Mentions("q.csv:3: 'x'"));
}

TEST_CASE("a bad line costs one query in every format") {
  CHECK(read_all("q.csv", "1,2,3,4\n1,x,3,4\n5,6,7,8\n") ==
        "1 2 > 3 4 | q.csv:2: 'x' in column 2 is not a plain number | 5 6 > 7 8");
  CHECK(read_all("q.scen",
                 "version 1\n0 my map.map 9 9 1 2 3 4 2.8\n0 m 9\n\n0\tm\t9\t9\t5\t6\t7\t8\t2.8") ==
        "1 2 > 3 4 | q.scen:3: a scenario line has 9 columns, and this has 3 | 5 6 > 7 8");
  const std::string bad = GENERATE(
      as<std::string>(), "{", "[1]", R"({"start": [1, 2]})",
      R"({"start": [1, null], "goal": [1, 1]})", R"({"start": [1e999, 2], "goal": [1, 1]})",
      R"({"start": "a", "start": "b", "goal": "c"})",
      R"({"start": "a", "goal": "b", "changes": [{"box": [1], "cost": 1}]})",
      std::string(50000, '['));
  CHECK_THAT(read_all("q.jsonl", bad + "\n\n" + R"({"start": "home", "goal": [1, 2], "id": 7})"),
             Mentions("q.jsonl:1: ") && Mentions(" | home > 1 2"));
}

TEST_CASE("scenarios that were joined may keep their byte order marks") {
  CHECK(read_all("q.scen", "version 1\n0 m 9 9 1 2 3 4 5\n\xef\xbb\xbf\n0 m 9 9 5 6 7 8 5\n") ==
        "1 2 > 3 4 | 5 6 > 7 8");
}

TEST_CASE("a warning about a JSON file's encoding goes to the caller's log") {
  const TempDir folder;
  for (const char* name : {"q.json", "q.jsonl"}) {
    std::vector<std::string> warnings;
    host::QueryFiles files(host::CheckedConfig{host::ConfigNode{}},
                           {[&](const std::string& text) { warnings.push_back(text); }});
    files.read_all(
        folder.write(name, "{\"start\": [0, 0], \"goal\": [1, 1], \"id\": \"caf\xe9\"}\n"));
    CHECK(warnings.size() == 1);
  }
}

TEST_CASE("a scenario is read as editors save it") {
  const std::string saved = GENERATE(
      as<std::string>(), "\u00a0VERSION 1.0\u00a0\n0 m 9 9 1 2 3 4 2.8 \u00a0\n",
      "0 m 9 9 1 2 3 4 2.8\r\n\x1a\r\n", utf16("version 1\r\n0\tm\t9\t9\t1\t2\t3\t4\t2.8\r\n"));
  CHECK(read_all("q.SCEN", saved) == "1 2 > 3 4");
}

TEST_CASE("a JSON file may hold a list laid out over lines") {
  CHECK(read_all("q.json", "[\n {\"start\": [1, 2],\n  \"goal\": [3, 4]}\n]") == "1 2 > 3 4");
}

TEST_CASE("a MoveIt request is matched by joint name") {
  CHECK(
      read_all("r.yaml", plain_request + "path_constraints: {name: '', joint_constraints: []}\n") ==
      "1 2 > 3 4");
}

TEST_CASE("unsupported parts of a MoveIt request are refused by name") {
  const auto [more, words] = GENERATE(table<std::string, std::string>({
      {"    visibility_constraints: [{target_radius: 1}]\n", "visibility_constraints"},
      {"path_constraints: {joint_constraints: [{joint_name: a}]}\n",
       "joint_constraints along a path"},
      {"trajectory_constraints: {constraints: [{name: a}]}\n", "trajectory_constraints"},
      {"  - joint_constraints: []\n", "the goal has no joint_constraints"},
  }));
  CHECK_THROWS_WITH(read_all("r.yaml", plain_request + more),
                    Mentions("r.yaml:") && Mentions(words));
}

TEST_CASE("a stranger's reader is picked for the files that it recognises") {
  const std::string flags = GENERATE("", "--isolate");
  const std::string name = GENERATE("q.trips", "q.yaml", "q.json", "q.csv");
  CAPTURE(flags, name);
  const Outcome outcome = plan_trips(
      name, "trips\n" + json_query(0) + "fault\nwarn\n{\n" + json_query(1, R"(, "id": "last")"),
      flags);
  CHECK(statuses(outcome.out) == "solved invalid_query invalid_query solved");
  CHECK_THAT(outcome.out, Mentions(name + ":3: this is no trip") &&
                              Mentions(name + ":5: not valid JSON") && Mentions(R"("last")"));
  CHECK(outcome.err == "vernier: warning: mind the gap\n");
}

TEST_CASE("a stranger's reader leaves other files to the host and the shipped readers") {
  const std::string flags = GENERATE("", "--isolate");
  CHECK(statuses(plan_trips("q.csv", "0,0,3,3\n", flags).out) == "solved");
  CHECK(statuses(plan_trips("q.scen", "version 1\n0 m 10 5 0 0 3 3 4\n", flags).out) == "solved");
  CHECK_THAT(plan_trips("q.trips", "tours\n", flags).err, Mentions("queries must be in"));
}

TEST_CASE("a reader's failure ends the run with its cause") {
  const auto [line, flags, exit_code, words] =
      GENERATE(table<std::string, std::string, int, std::string>({
          {"refuse", "", 2, "q.trips: no trips today"},
          {"refuse", "--isolate", 2, "q.trips: no trips today"},
          {"warn", "", 2, "q.trips: it holds no queries"},
          {"throw", "", 3, "query 'trips' failed: the gears are loose"},
          {"crash", "--isolate", 3, "q.trips: its reader crashed"},
      }));
  const Outcome outcome = plan_trips("q.trips", "trips\n" + line, flags);
  CHECK(outcome.exit_code == exit_code);
  CHECK_THAT(outcome.err, Mentions(words));
}

TEST_CASE("a reader's own keys are checked") {
  const auto [keys, words] = GENERATE(table<std::string, std::string>({
      {R"(, "map_size": [1])", "'map_size' must be [width, height]"},
      {R"(, "request": {"path_regions": [{"region": [1]}]})", "'region' must hold 33 numbers"},
  }));
  CHECK_THAT(plan_trips("q.trips", "trips\n" + json_query(0, keys), "").out,
             Mentions("q.trips:2: " + words));
}

TEST_CASE("a scenario is read from a named pipe") {
  const Outcome outcome = Project().run(
      "mkfifo q.scen\nprintf 'version 1\\n0 m 10 5 0 0 3 3 4\\n' >q.scen &\n"
      "vernier plan plan.toml --json --queries q.scen");
  CHECK(statuses(outcome.out) == "solved");
}

TEST_CASE("keys and columns do not count towards the limit on joints") {
  const Project project("[planner]\nplugin = 'grid_search'\n[limits]\njoints = 2\n");
  project.write("q.jsonl", json_query(0, R"(, "id": 1, "tolerance": 0)"));
  project.write("q.csv", "a,b,c,d,e,f,sx,sy,gx,gy\n,,,,,,0,0,3,3\n");
  for (const std::string file : {"q.jsonl", "q.csv"})
    CHECK(statuses(project.run("vernier plan plan.toml --json --queries " + file).out) == "solved");
}

TEST_CASE("a JSON object may have any number of keys, but none twice") {
  std::string keys = R"({"inner": {"k7": 0, "inner": [{"k7": 0}]})";
  for (int i = 0; i < 5000; ++i) keys += fmt::format(R"(, "k{}": 0)", i);
  CHECK(host::parse_json(keys + "}", "here", {}).items.size() == 5001);
  CHECK_THROWS_WITH(host::parse_json(keys + R"(, "k7": 1})", "here", {}),
                    Mentions("'k7' is given twice"));
}

}  // namespace vernier::test
