#include "bench/results.hpp"
#include "host/project.hpp"

namespace vernier::test {
namespace {

const std::string small_bench = R"(
[bench]
seeds = 2
[[bench.planner]]
name = "=A* <&>"
plugin = "grid_search"
sweep = { searcher.weight = [1, 2] }
[[bench.planner]]
plugin = "faulty"
[[bench.problem]]
random = 10
)";

/// The CSV without its columns of time and memory.
const std::string steady_columns = "cut -d, -f1-5,8,9 ";

}  // namespace

TEST_CASE("a benchmark gives each warning once, whichever planner or problem it comes from") {
  const Project project(R"(
[bench]
planner = [{ plugin = "grid_search" }, { plugin = "grid_search", name = "lost", set.plugin_path = "nowhere" }]
problem = [{ random = 2 }, { random = 3 }]
)");
  const Outcome outcome =
      project.run("vernier bench plan.toml -j 2 2>&1 | grep -c 'nowhere does not'");
  CHECK(outcome.out == "1\n");
}

TEST_CASE("checking a benchmark loads each of its maps") {
  const Project project(short_query + R"(
[bench]
planner = [{ plugin = "grid_search" }]
problem = [{ map = "rooms.map" }, { map = "other.map", set.plugin_path = "nowhere" }]
)");
  project.write("other.map", movingai_text(two_rooms));
  const Outcome sound = project.run("TMPDIR=absent vernier check plan.toml");
  CHECK(sound.exit_code == 0);
  CHECK_THAT(sound.err, Mentions("nowhere does not"));
  project.write("other.map", "type octile\n");
  const Outcome broken = project.run("vernier check plan.toml");
  CHECK(broken.exit_code == 2);
  CHECK_THAT(broken.err, Mentions("other.map"));
}

TEST_CASE("checking a benchmark allows a later map that only some planners take") {
  const Project project(R"(
[bench]
planner = [{ plugin = "grid_search" }, { plugin = "lazy_grid" }]
problem = [{ random = 1 }, { random = 1, map = "scene.yaml", set.robot.urdf = "arm.urdf" }]
)");
  for (const std::string name : {"scene.yaml", "arm.urdf"})
    project.write(name, read_file(source_file("framework/program/verify/samples/" + name)));
  const Outcome outcome = project.run("vernier check plan.toml");
  CAPTURE(outcome.err);
  CHECK(outcome.exit_code == 0);
}

TEST_CASE("a benchmark runs planners by sweeps by problems by seeds") {
  const Project project(small_bench);
  const Outcome outcome =
      project.run("vernier bench plan.toml -o runs.csv -o report.html --results saved.jsonl");
  CHECK(outcome.exit_code == 1);
  CHECK_THAT(outcome.out,
             Mentions("60 of 60 runs") && Mentions("=A* <&> searcher.weight=2   20/20"));
  CHECK_THAT(project.read("runs.csv"),
             Mentions("\n'=A* <&> searcher.weight=1,rooms,rooms.map#1,0,solved,"));
  CHECK_THAT(project.read("report.html"),
             Mentions("=A* &lt;&amp;&gt;") && !Mentions("<&>") && Mentions("<td>no_path</td>"));

  const host::Results results = host::read_results(project.file("saved.jsonl"));
  REQUIRE(results.rows.size() == 60);
  CHECK(results.rows[0].planner != results.rows[10].planner);
  CHECK(results.rows[30].seed == 1);
}

TEST_CASE("a killed benchmark resumes to the same rows") {
  const Project project(small_bench);
  project.write("q.csv", "0,0,3,3\n2,0,3,3\n1,0,3,3\n3,0,3,3\n");
  const std::string bench =
      "vernier bench plan.toml --set 'bench.problem=[{queries=\"q.csv\"}]' "
      "--set 'bench.planner.1={fault=\"wait\", at_x=1, time_limit=0.4}' ";
  const Outcome outcome =
      project.run(bench + "-o whole.csv --results whole.jsonl >/dev/null 2>&1\n" + bench +
                  R"(-o cut.csv 2>log &
    until grep -q working log; do sleep 0.01; done
    kill -KILL $!; wait $!
    test ! -e cut.csv && printf '{"run": 11, "plan' >>$(ls plan-*.runs.jsonl)
    )" + bench + "-o cut.csv >/dev/null\ndiff <(" +
                  steady_columns + "whole.csv) <(" + steady_columns + "cut.csv) && wc -l <cut.csv");
  CHECK_THAT(outcome.err, Mentions("resuming: 10 of 24 runs"));
  CHECK(outcome.out == "25\n");
}

TEST_CASE("shards under GNU parallel merge to the same rows") {
  SKIP_WITHOUT_PROGRAM("parallel");
  const Project project(small_bench);
  const Outcome outcome = project.run(
      "vernier bench plan.toml -j 2 -o whole.csv --results whole.jsonl >/dev/null\n"
      "PARALLEL_HOME=. parallel --will-cite vernier bench plan.toml --shard {}/3 ::: 1 2 3 "
      ">/dev/null\n"
      "vernier bench --merge plan-*.runs.jsonl plan-*.1-of-3.runs.jsonl -o merged.csv >/dev/null\n"
      "diff <(" +
      steady_columns + "whole.csv) <(" + steady_columns + "merged.csv) && wc -l <merged.csv");
  CHECK(outcome.out == "61\n");
  CHECK_THAT(project.run("vernier bench --merge plan-*.2-of-3.runs.jsonl").err,
             Mentions("42 runs are missing"));
}

TEST_CASE("a crashing plugin is one failed row") {
  const Project project(faulty("fault = 'crash'\nat_x = 1") +
                        "[[bench.problem]]\nqueries = '*.csv'");
  project.write("q.csv", "0,0,3,3\n1,0,3,3\n2,0,3,3\n");
  CHECK(project.run("vernier bench plan.toml -o runs.csv").exit_code == 3);
  CHECK(project.run("cut -d, -f5 runs.csv | xargs").out == "status solved plugin_error solved\n");
}

TEST_CASE("the OMPL database agrees with the CSV") {
  SKIP_WITHOUT_PROGRAM("ompl_benchmark_statistics");
  const Outcome outcome = Project(small_bench).run(R"sh(
    vernier bench plan.toml -o runs.csv -o runs.log >/dev/null
    ompl_benchmark_statistics runs.log -d runs.db >/dev/null
    sqlite3 runs.db '.import --csv runs.csv ours' "select count(*) from runs r join plannerConfigs p on p.id = r.plannerid
      join ours o on ltrim(o.planner, '''') = p.name and o.problem = r.problem and o.seed + 0 = r.run_seed
      where o.time_s + 0 = r.time and (o.status = 'solved') = r.solved and o.length + 0 = ifnull(r.solution_length, 0)
        and o.expansions + 0 = ifnull(r.stat_expansions, 0)" 'select count(*) from runs')sh");
  CHECK(outcome.out == "60\n60\n");
}

TEST_CASE("query files find their maps by name") {
  const TempDir folder;
  folder.write("a.map", movingai_text({"...."}));
  folder.write("ab.map", movingai_text({".#.."}));
  for (const char* name : {"a.map.scen", "ab-even-1.scen"})
    folder.write(name, "version 1\n0 m 4 1 0 0 3 0 3\n");
  folder.write("b.toml",
               "planner = {plugin = 'grid_search'}\n[[bench.problem]]\nqueries = '*.scen'");
  CHECK(shell("cd '" + folder.path() +
              "'; vernier bench b.toml -o r.csv >/dev/null; cut -d, -f2,5 r.csv | xargs")
            .out == "group,status a,solved ab,no_path\n");
}

TEST_CASE("results of version 1 open and other files are left alone") {
  const std::string stored = read_file(source_file("tests/host/version_1.jsonl"));
  const host::Results results = host::read_results(source_file("tests/host/version_1.jsonl"));
  CHECK(results.rows.size() == 2);
  CHECK(results.rows.at(0).stats.at("expansions") == 4);
  CHECK(host::to_json_lines(results) == stored);

  const auto [content, words] = GENERATE_COPY(table<std::string, std::string>({
      {stored, "another benchmark"},
      {host::replace_all(stored, R"("version": 1)", R"("version": 2)"), "format version is 2"},
      {host::replace_all(stored, R"("seed": 0)", R"("seed": "x")"), "saved.jsonl:2: "},
      {"my notes", "saved.jsonl:1: "},
  }));
  const Project project(small_bench);
  project.write("saved.jsonl", content);
  const Outcome outcome = project.run("vernier bench plan.toml --results saved.jsonl --fresh");
  CHECK(outcome.exit_code == 2);
  CHECK_THAT(outcome.err, Mentions(words));
  CHECK(project.read("saved.jsonl") == content);
}

}  // namespace vernier::test
