#include "host/project.hpp"

namespace vernier::test {

TEST_CASE("a result has the keys of the contract") {
  const Outcome outcome =
      Project(faulty("fault = 'chatter'") + short_query).run("vernier plan plan.toml --json");
  CHECK(outcome.exit_code == 0);
  CHECK_THAT(
      outcome.out,
      Mentions(
          R"({"status": "solved", "planner": "faulty", "path": [[0, 0], [3, 3]], "length": 4.24)"));
  const host::ConfigNode result = json_lines(outcome.out).at(0);
  for (const char* key : {"cost", "time_s", "setup_s", "stats"}) CHECK(result.find(key) != nullptr);
  CHECK(outcome.err == "working\n");
}

TEST_CASE("exit codes tell unsolved from bad input from a failed plugin") {
  const auto [arguments, code] = GENERATE(table<std::string, int>({
      {"plan plan.toml", 0},
      {"check plan.toml", 0},
      {"plugins", 0},
      {"plugins cfa_star", 0},
      {"--help", 0},
      {"plan plan.toml --set 'query.goal=[9,0]'", 1},
      {"plan plan.toml --set 'query.goal=[4,0]'", 1},
      {"plan plan.toml --set planner.fault=nan", 1},
      {"", 2},
      {"plan", 2},
      {"plan missing.toml", 2},
      {"plan plan.toml --jsn", 2},
      {"plugins nothing", 2},
      {"plan plan.toml -o out.xyz", 2},
      {"plan plan.toml -o no/folder.json", 2},
      {"plan plan.toml --queries no.csv", 2},
      {"check plan.toml --set map.file=no.map", 2},
      {"new gadget x", 2},
      {"new planner ../x", 2},
      {"plan plan.toml --set planner.fault=throw", 3},
  }));
  CAPTURE(arguments);
  const Project project(faulty("") + short_query);
  const Outcome outcome = project.run("vernier " + arguments);
  CHECK(outcome.exit_code == code);
  CHECK(outcome.err.empty() == (code != 2));
  CHECK(project.file_count() == 2);
}

TEST_CASE("the final check refuses a wrong path and names its author") {
  const auto [fault, words] = GENERATE(table<std::string, std::string>(
      {{"wall", "is blocked at (4, 0)"}, {"nan", "NaN"}, {"short", "not at the goal"}}));
  const host::Result result =
      Project(faulty("fault = '" + fault + "'\n[[stage]]\nplugin = 'resample'"))
          .pipeline()
          .plan({State{0, 0}, State{fault == "wall" ? 9.0 : 3.0, 0}});
  CHECK(result.status == Status::invalid_path);
  CHECK_THAT(result.message, Mentions("planner 'faulty'") && Mentions(words));
  CHECK(result.path.empty());
}

TEST_CASE("changes last and a bad line does not end the stream") {
  const Outcome outcome = Project().run(
      "vernier plan plan.toml --queries - --json",
      json_query(0, R"(, "changes": [{"box": [0, 1, 3, 1], "cost": "blocked"}])") + "nonsense\n" +
          json_query(1) +
          json_query(
              0,
              R"(, "changes": [{"box": [0, 1, 0, 1], "cost": 1}, {"box": [2, 2, 2, 2], "cost": -1}])") +
          json_query(0) +
          json_query(3, R"(, "changes": [{"box": [3.4, 1.4, 2.6, 0.6], "cost": 9}])"));
  CHECK(statuses(outcome.out) == "no_path invalid_query no_path invalid_query no_path solved");
  CHECK_THAT(outcome.out, Mentions("standard input:2: ") && Mentions("cell (2, 2)"));
  CHECK(json_lines(outcome.out).back().entry("cost").number == Approx(11));
  CHECK(outcome.exit_code == 1);
}

TEST_CASE("each line of a stream is answered before the next is sent") {
  const Outcome outcome = Project().run(R"(
    coproc vernier plan plan.toml --queries - --json
    while read -r query; do
      echo "$query" >&"${COPROC[1]}"
      read -r -t 60 answer <&"${COPROC[0]}" && echo "$answer"
    done)",
                                        json_query(0) + json_query(4));
  CHECK(statuses(outcome.out) == "solved invalid_start");
}

TEST_CASE("Ctrl-C cancels the query and keeps the finished results") {
  const std::string option = GENERATE("", "--isolate");
  const Project project(faulty("fault = 'wait'\nat_x = 1"));
  project.write("q.jsonl", json_query(0) + json_query(1) + json_query(2));
  const Outcome outcome = project.run(
      "vernier plan plan.toml --queries q.jsonl --json -o out.jsonl 2>log " + option + R"( &
    until grep -q working log; do sleep 0.01; done
    kill -INT $!; wait $!)");
  CHECK(outcome.exit_code == 1);
  CHECK(statuses(outcome.out) == "solved cancelled");
  CHECK(project.read("out.jsonl") == outcome.out);
}

TEST_CASE("a closed pipe ends the run and the file keeps the finished results") {
  const Project project;
  const Outcome outcome =
      project.run("yes '" + std::string(host::trimmed(json_query(0))) +
                  "' | vernier plan plan.toml --queries - --json -o out.json | head -1");
  CHECK(statuses(outcome.out) == "solved");
  CHECK(outcome.err.empty());
  CHECK(host::parse_json(project.read("out.json"), "out.json", {})
            .as_list()
            .at(0)
            .entry("status")
            .text == "solved");
}

TEST_CASE("a full disk leaves the old file and says so") {
  const Project project(faulty("") + short_query);
  project.write("out.svg", "old");
  const Outcome outcome = project.run("ulimit -f 1; vernier plan plan.toml -o out.svg -o out.json");
  CHECK(outcome.exit_code == 2);
  CHECK_THAT(outcome.err, Mentions("out.svg: cannot write it"));
  CHECK(project.read("out.svg") == "old");
  CHECK(statuses(project.read("out.json")) == "solved");
  CHECK(project.file_count() == 4);
  CHECK(project.run("vernier plan plan.toml >/dev/full").exit_code == 2);
}

TEST_CASE("an output never replaces an input") {
  const std::string arguments =
      GENERATE("-o q.csv --queries q.csv", "-o ./map.png", "-o map.png --isolate");
  const Project project(faulty("") + short_query);
  const std::string image = "P2 1 1 1 1";
  project.write("q.csv", "0,0,3,3");
  project.write("map.png", image);
  project.write("map.yaml",
                "{image: map.png, resolution: 5, origin: [0, 0, 0], negate: 0, occupied_thresh: "
                "0.6, free_thresh: 0.1}");
  const Outcome outcome =
      project.run("vernier plan plan.toml --set map.file=map.yaml " + arguments);
  CHECK(outcome.exit_code == 2);
  CHECK_THAT(outcome.err, Mentions("will not write over it"));
  CHECK(project.read("q.csv") + project.read("map.png") == "0,0,3,3" + image);
}

TEST_CASE("a scenario for a map of another size gets a warning") {
  const Project project;
  project.write("q.scen", "version 1\n0 m.map 49 49 0 0 3 3 4.2\n");
  CHECK_THAT(project.run("vernier plan plan.toml --queries q.scen").err,
             Mentions("49 x 49") && Mentions("10 x 5"));
}

TEST_CASE("a long batch shows progress on a terminal") {
  SKIP_WITHOUT_PROGRAM("script");
  const Project project(faulty("fault = 'wait'\ntime_limit = 0.2"));
  project.write("q.csv", "0,0,3,3\n0,0,3,3\n0,0,3,3\n0,0,3,3\n");
  CHECK_THAT(project.run("script -qc 'vernier plan plan.toml --queries q.csv' /dev/null").out,
             Mentions("] 3 of 4, "));
}

TEST_CASE("the parameter reference is current") {
  if (WITH_ARMS + WITH_OMPL < 2) {
    WARN("skipped: some plugins are left out of this build");
    return;
  }
  INFO("Run: build/bin/vernier plugins --markdown > docs/parameters.md");
  CHECK(shell("VERNIER_PLUGIN_PATH= vernier plugins --markdown | diff - '" +
              source_file("docs/parameters.md") + "'")
            .out.empty());
}

TEST_CASE("every shipped config solves its queries", "[slow]") {
  const std::string command =
      GENERATE("plan office", "plan terrain", "drive traverse", "drive explore", "drive office",
               "plan press_brake", "plan pick_and_place", "plan palletise", "plan weld");
  if (command.find('_') != std::string::npos && !WITH_ARMS) return;
  const std::vector<std::string> words = host::split(command, ' ');
  const Outcome outcome = Project().run(
      fmt::format("vernier {} '{}.toml'", words[0], source_file("configs/" + words[1])));
  CAPTURE(command, outcome.out);
  CHECK(outcome.exit_code == 0);
  CHECK(outcome.err.empty());
}

}  // namespace vernier::test
