#include "host/project.hpp"

namespace vernier::test {

TEST_CASE("an isolated crash or hang costs one query and the map keeps its changes") {
  const auto [fault, status, words] = GENERATE(table<std::string, std::string, std::string>({
      {"crash", "plugin_error", "planner 'faulty' crashed with signal 11"},
      {"exit", "plugin_error", "planner 'faulty' ended the process with exit code 7"},
      {"hang", "timeout", "planner 'faulty' did not stop"},
  }));
  const Project project(faulty("time_limit = 0.5\nat_x = 1\nfault = '" + fault + "'"));
  const Outcome outcome = project.run(
      "vernier plan plan.toml --isolate --queries - --json -o out.svg",
      json_query(0) + json_query(1, R"(, "changes": [{"box": [0, 0, 0, 0], "cost": "blocked"}])") +
          json_query(2) + json_query(0));
  CHECK(statuses(outcome.out) == "solved " + status + " solved invalid_start");
  CHECK_THAT(outcome.out, Mentions(words));
  CHECK(outcome.exit_code == (fault == "hang" ? 1 : 3));
  CHECK_THAT(project.read("out.svg"), Mentions("2 of 4 solved"));
}

TEST_CASE("a stage that gives up or exits at its deadline is named") {
  const auto [action, words] = GENERATE(table<std::string, std::string>({
      {"throw", "timeout: stage 'slow_stage' gave no path when its time ran out"},
      {"exit", "stage 'slow_stage', beside planner 'faulty', ended the process with exit code 7"},
  }));
  const Project project(faulty("time_limit = 0.1") + short_query +
                        "[[stage]]\nplugin = 'slow_stage'\nwhen_stopped = '" + action + "'\n");
  const std::string command =
      "VERNIER_PLUGIN_PATH='" + fixture("slow_stage") + "' vernier plan plan.toml --isolate";
  CHECK_THAT(project.run(command).out, Mentions(words));
}

TEST_CASE("an isolated crash names the plugin in the slot") {
  const Project project(
      "[planner]\nplugin = 'fallback'\nplanners = [{plugin = 'faulty', fault = 'crash'}]\n" +
      short_query);
  const std::string command = GENERATE("plan", "drive");
  CHECK_THAT(project.run("vernier " + command + " plan.toml --isolate").out,
             Mentions("plugin_error: planner 'faulty', beside planner 'fallback'"));
}

TEST_CASE("a crash that is not isolated still names the plugin") {
  const Outcome outcome =
      Project(faulty("fault = 'crash'") + short_query).run("vernier plan plan.toml");
  CHECK(outcome.exit_code == 3);
  CHECK_THAT(outcome.err, Mentions("planner 'faulty' crashed") && Mentions("--isolate"));
}

TEST_CASE("an isolated setup fails as an ordinary one would") {
  const Project project(faulty("fault = 'crash_early'") + short_query);
  const Outcome crashed = project.run("vernier plan plan.toml --isolate");
  CHECK(crashed.exit_code == 3);
  CHECK_THAT(crashed.err, Mentions("'faulty' crashed") && Mentions("during setup"));
  CHECK(project.run("vernier plan plan.toml --isolate --set planner.fault=typo").exit_code == 2);
}

}  // namespace vernier::test
