// Queries that are given on the command line, ids, and faults that cross threads and processes.
#include "host/project.hpp"

namespace vernier::test {
namespace {

TEST_CASE("a map is planned on with no config") {
  const Project project;
  const Outcome outcome =
      project.run("vernier plan rooms.map --start 0,0 --goal '[9, 0]' -o a.png --json");
  CHECK(statuses(outcome.out) == "solved");
  CHECK_THAT(outcome.out, Mentions("[9, 0]]"));
  CHECK(project.read("a.png").starts_with("\x89PNG"));
  CHECK(statuses(project.run("vernier plan rooms.map --start -0.25,0 --goal 9,0 --radius 1 --json")
                     .out) == "no_path");
  CHECK_THAT(project.run("vernier plan rooms.map --start 0,0").err, Mentions("--goal is needed"));
  CHECK_THAT(project.run("vernier plan rooms.map --start '0 0' --goal 1,1").err,
             Mentions("commas"));
  CHECK_THAT(project.run("vernier plan rooms.map").err, Mentions("--start and --goal"));
}

TEST_CASE("ends on the command line replace those of a config, whatever that is named") {
  const Project project(
      "[planner]\nplugin = 'grid_search'\n[[query]]\nstart = [0, 0]\ngoal = [1, 0]\n"
      "[[query]]\nstart = [0, 1]\ngoal = [1, 0]\n");
  const auto lengths = [&](const std::string& options) {
    State all;
    for (const auto& result : json_lines(
             project.run("cp plan.toml plan.conf; vernier plan plan.conf --json " + options).out)) {
      all.push_back(result.entry("length").number);
    }
    return all;
  };
  CHECK(lengths("--goal 0,3") == State{3, 2});
  CHECK(lengths("--start 0,4 --goal 9,4") == State{9});
}

TEST_CASE("an end with a bracket left open is refused") {
  CHECK(Project().run("vernier plan plan.toml --start '[1,22' --goal 3,3").exit_code == 2);
}

TEST_CASE("neither an included config nor standard input is written over") {
  const Project project;
  project.write("base.csv", project.read("plan.toml") + short_query);
  project.write("top.toml", "include = 'base.csv'\n");
  project.write("in.jsonl", json_query(0));
  for (const char* command : {"vernier plan top.toml -o base.csv",
                              "vernier plan plan.toml --queries - -o in.jsonl < in.jsonl"}) {
    CHECK_THAT(project.run(command).err, Mentions("will not write over it"));
  }
}

TEST_CASE("limits on input do not apply to what the host sends its worker") {
  CHECK(Project()
            .run("vernier plan plan.toml --start 0,0 --goal 3,3 --isolate --set limits.nesting=1")
            .exit_code == 0);
}

TEST_CASE("a query's id comes back in its result, even a refused one") {
  const std::string queries = json_query(0, R"(, "id": 1766289312123456789)") +
                              json_query(4, R"(, "id": "a\"b")") +
                              R"({"id": 2.5})"
                              "\n" +
                              json_query(0);
  const std::string isolate = GENERATE("", " --isolate");
  const auto lines = host::split(
      Project().run("vernier plan plan.toml --queries - --json" + isolate, queries).out, '\n');
  CHECK_THAT(lines.at(0), Mentions(R"("id": 1766289312123456789,)"));
  CHECK_THAT(lines.at(1), Mentions(R"("id": "a\"b",)"));
  CHECK_THAT(lines.at(2), Mentions(R"("invalid_query", "id": 2.5,)"));
  CHECK_THAT(lines.at(3), !Mentions(R"("id")"));
}

TEST_CASE("bench never writes a report over one of its inputs") {
  const Project project(
      "[planner]\nplugin = 'grid_search'\n[[bench.problem]]\nqueries = 'q.csv'\n");
  project.write("q.csv", "0,0,3,3\n");
  REQUIRE(project.run("vernier bench plan.toml --results runs.jsonl").exit_code == 0);
  const std::string runs = project.read("runs.jsonl");
  for (const char* options :
       {"plan.toml -o ./q.csv", "plan.toml --results runs.jsonl -o runs.jsonl",
        "--merge runs.jsonl -o runs.jsonl"}) {
    const Outcome outcome = project.run(std::string("vernier bench ") + options);
    CHECK((outcome.exit_code == 2 && project.read("q.csv") == "0,0,3,3\n" &&
           project.read("runs.jsonl") == runs));
    CHECK_THAT(outcome.err, Mentions("will not write over it"));
  }
}

TEST_CASE("a log of ours has a total time beside one of OMPL's", "[slow]") {
  SKIP_WITHOUT_PROGRAM("ompl_benchmark_statistics");
  SKIP_WITHOUT_PROGRAM("sqlite3");
  const Project project("[planner]\nplugin = 'grid_search'\n" + short_query);
  project.write(
      "other.log",
      "OMPL version 1.5.2\nExperiment other\n0 experiment properties\nRunning on host\n"
      "Starting at 2026-01-01 00:00:00\n<<<|\n|>>>\n<<<|\n|>>>\n1 is the random seed\n1 seconds "
      "per run\n"
      "0 MB per run\n1 runs per planner\n1 seconds spent to collect the data\n1 planners\nother\n"
      "0 common properties\n3 properties for each run\ntime REAL\nsolved BOOLEAN\n"
      "simplification time REAL\n1 runs\n0.5; 1; 0.1; \n.\n");
  const Outcome outcome = project.run(
      "vernier bench plan.toml -o v.log >&2; PATH=/usr/bin:$PATH ompl_benchmark_statistics v.log "
      "other.log -v >&2\n"
      "sqlite3 benchmark.db 'select count(avg_total_time) from bestPlannerConfigs'");
  CHECK(outcome.out == "2\n");
}

std::string deep(const std::string& planner) {
  return "[planner]\n" + planner + "\n" + short_query;
}
const std::string with_deep = " --set plugin_path=" + fixture("deep");

// The sanitizers take over crashes and signal stacks.
TEST_CASE("a planner that overflows its stack is named, on any thread of a race", "[slow]") {
  const Project project(
      deep("plugin = 'race'\nwinner = 'best'\nplanners = ['grid_search', 'deep', 'deep']"));
  for (const std::string options : {"", " --isolate"}) {
    const Outcome outcome = project.run("vernier plan plan.toml" + with_deep + options);
    CHECK(outcome.exit_code == 3);
    CHECK_THAT(outcome.out + outcome.err, Mentions("planner 'deep'") && Mentions("signal 11"));
  }
}

TEST_CASE("a worker's crash is told as one even when SIGCHLD was ignored", "[slow]") {
  const Outcome outcome = Project(deep("plugin = 'deep'"))
                              .run("env --ignore-signal=CHLD '" + build_file("bin/vernier") +
                                   "' plan plan.toml --isolate" + with_deep);
  CHECK_THAT(outcome.out, Mentions("crashed with signal 11"));
  CHECK_THAT(outcome.err, Mentions("deep: planning"));
}

TEST_CASE("what a plugin prints in a worker reaches standard error once") {
  const Project project(deep("plugin = 'deep'\nrecurse = false"));
  CHECK(project.run("vernier plan plan.toml --isolate" + with_deep).err == "deep: planning\n");
}

}  // namespace
}  // namespace vernier::test
