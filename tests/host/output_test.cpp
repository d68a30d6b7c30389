#include <clocale>
#include <locale>

#include "config/checked_config.hpp"
#include "host/project.hpp"
#include "io/words.hpp"
#include "query/query_table.hpp"

namespace vernier::test {

TEST_CASE("results are written in each format") {
  const Project project(faulty(""));
  const Outcome outcome = project.run(
      "vernier plan plan.toml --queries - -o r.json -o r.CSV -o r.geojson -o r.svg -o r.png -o "
      "r.html",
      json_query(0) + json_query(4));
  CHECK(outcome.exit_code == 1);
  CHECK(host::parse_json(project.read("r.json"), "", {}).items.size() == 2);
  CHECK_THAT(project.read("r.CSV"),
             Mentions("query,status,x,y,t,length,cost,time_s,message\n1,solved,0,0,,4.24") &&
                 Mentions("\n1,solved,3,3,") && Mentions("\n2,invalid_start,,,,,,,\"the start"));
  const host::ConfigNode features =
      host::parse_json(project.read("r.geojson"), "", {}).entry("features");
  CHECK(
      features.items.at(0).entry("geometry").entry("coordinates").items.at(1).items.at(0).number ==
      3);
  CHECK_THAT(project.read("r.svg"),
             Mentions("faulty: 1 of 2 solved") && Mentions(R"(d="M30.00 30.00L210.00 210.00")"));
  CHECK(project.read("r.png").starts_with("\x89PNG"));
}

TEST_CASE("a trajectory of one state is written in every format") {
  const Project project("[planner]\nplugin = 'grid_search'\n[[stage]]\nplugin = 'retime'\n");
  const std::string outputs = " -o r.json -o r.csv -o r.yaml -o r.svg -o r.png -o r.html";
  CHECK(project.run("vernier plan plan.toml --start 1,1 --goal 1,1 -o r.geojson" + outputs)
            .exit_code == 0);
  const host::ConfigNode features =
      host::parse_json(project.read("r.geojson"), "", {}).entry("features");
  CHECK(features.items.at(0).entry("geometry").entry("coordinates").items.size() == 2);
#if WITH_ARMS
  CHECK(project
            .run("vernier plan '" + source_file("configs/press_brake.toml") +
                 "' --start home --goal home --set stage=retime" + outputs)
            .exit_code == 0);
#endif
}

TEST_CASE("names stay text in CSV and markup") {
  CHECK(host::csv_text("=SUM(A1)") == "'=SUM(A1)");
  CHECK(host::csv_text("a,\"b\"") == "\"a,\"\"b\"\"\"");
  CHECK(host::json_string("</script>\n\xff") == "\"\\u003c/script>\\u000a\xc3\xbf\"");
  const Project project;
  project.run("vernier plan plan.toml --queries - -o r.svg -o r.html",
              R"({"start": "<b>&", "goal": [1, 1]})");
  for (const char* page : {"r.svg", "r.html"})
    CHECK_THAT(project.read(page), Mentions("&lt;b&gt;&amp;") && !Mentions("<b>"));
}

TEST_CASE("a locale with decimal commas changes nothing", "[slow]") {
  const TempDir locales;
  if (shell("localedef -i de_DE -f UTF-8 '" + locales.file("de_DE.UTF-8") + "'").exit_code != 0) {
    WARN("skipped: the German locale cannot be built");
    return;
  }
  const auto answers = [] {
    std::string all;
    for (const std::string name : {"office", "terrain", "press_brake"}) {
      if (name == "press_brake" && !WITH_ARMS) continue;
      const host::Config config = host::Config::load(source_file("configs/" + name + ".toml"));
      host::Result result = host::Pipeline(config).plan(
          host::config_queries(host::CheckedConfig(config).root()).at(0).query);
      REQUIRE(result.solved());
      result.time_s = result.setup_s = 0;
      result.stats.clear();
      result.stages.clear();
      all += host::to_json(result);
    }
    return all;
  };
  const std::string plain = answers();
  setenv("LOCPATH", locales.path().c_str(), 1);
  const std::locale before = std::locale::global(std::locale("de_DE.UTF-8"));
  REQUIRE(*std::localeconv()->decimal_point == ',');
  const std::string german = answers();
  std::locale::global(before);
  CHECK(german == plain);
}

}  // namespace vernier::test
