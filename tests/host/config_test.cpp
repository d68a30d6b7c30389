#include "host/project.hpp"

namespace vernier::test {

TEST_CASE("a fault in a config is named with its file and line") {
  const auto [tables, line, words] = GENERATE(table<std::string, int, std::string>({
      {"[planer]\nplugin = 'grid_search'", 4, "no key 'planer'; did you mean 'planner'?"},
      {"[planner]\nplugin = 'grid_serch'", 5, "did you mean 'grid_search'?"},
      {"[planner]\nplugn = 'grid_search'", 5, "did you mean 'plugin'?"},
      {"[planner]\nplugin = 'astar'", 5, "that is a searcher"},
      {"[planner]\nplugin = 'grid_search'\ntime_limt = 1", 6, "did you mean 'time_limit'?"},
      {"[planner]\nplugin = 'grid_search'\ntime_limit = true", 6,
       "'time_limit' of planner 'grid_search' must be a number above 0, not true"},
      {"[planner]\nplugin = 'grid_search'\ntime_limit = nan", 6, "not nan"},
      {"[planner]\nplugin = 'grid_search'\ntime_limit = '5'", 6, "not \"5\""},
      {"[planner]\nplugin = 'grid_search'\ntime_limit = 0", 6, "above 0"},
      {"[planner]\nplugin = 'grid_search'\n[planner.searcher]\nwieght = 2", 7,
       "did you mean 'weight'?"},
      {"[planner]\nplugin = 'cfa_star'\nblock_size = 2.5", 6, "must be an integer"},
      {"[planner]\nplugin = 'cfa_star'\nmode = 'papr'", 6, "did you mean 'paper'?"},
      {"[planner]\nplugin = 'grid_search'\n[robot]\nradius = -1", 7, "'radius' of robot 'disc'"},
      {"[planner]\nplugin = 'grid_search'\n[[stage]]\nplugin = 'shortcat'", 7,
       "did you mean 'shortcut'?"},
      {"[planner]\nplugin = 'grid_search'\n[query]\nstart = [0, 0]\ngaol = [1, 1]", 8,
       "did you mean 'goal'?"},
      {"[planner]\nplugin = 'grid_search'\n[query]\nstart = [0, inf]\ngoal = [1, 1]", 7, "finite"},
      {"[planner]\nplugin = 'grid_search'\n[query]\nstart = [0]\ngoal = [1, 1]", 6,
       "has 1 values, but the robot takes 2"},
      {"[planner\n", 4, "not valid TOML"},
      {"[planner]\nplugin = \"maps\\office\"", 5, "'single quotes'"},
      {"[limits]\ncels = 5", 5, "did you mean 'cells'?"},
  }));
  CAPTURE(tables);
  const Project project(tables);
  CHECK_THROWS_WITH(project.pipeline(),
                    Mentions(fmt::format("plan.toml:{}: ", line)) && Mentions(words));
}

TEST_CASE("whole numbers and decimals stand for each other") {
  CHECK_NOTHROW(
      Project(
          "[robot]\nradius = 0\n[planner]\nplugin = 'cfa_star'\nblock_size = 4.0\ntime_limit = 1e1")
          .pipeline());
}

TEST_CASE("set reaches nested keys and takes bare text") {
  const Project project;
  const host::Config config = project.config()
                                  .with("planner.searcher=astar")
                                  .with("planner.searcher.weight = 2")
                                  .with("stage.0.plugin=shortcut")
                                  .with("stage[1]=resample");
  const host::Result result = host::Pipeline(config).plan({State{0, 0}, State{9, 0}});
  REQUIRE(result.stages.size() == 3);
  CHECK(result.stages[2].name == "resample");
  CHECK_THROWS_WITH(host::Pipeline(config.with("planner.searcher.weight=x")),
                    Mentions("--set planner.searcher.weight=x: "));
  CHECK_THROWS_WITH(config.with("stage.5.plugin=smooth"), Mentions("index from 0 to 2"));
  CHECK_THROWS_WITH(config.with("planner"), Mentions("KEY=VALUE"));
}

TEST_CASE("replacing a plugin drops the keys that only the old one had") {
  const Project project("[planner]\nplugin = 'cfa_star'\nblock_size = 2");
  const host::Config config = project.config().with("planner.plugin=grid_search");
  CHECK(host::Pipeline(config).plan({State{0, 0}, State{9, 0}}).planner == "grid_search");
  CHECK_THROWS_WITH(host::Pipeline(config.with("planner.block_size=3")),
                    Mentions("no key 'block_size'"));
}

TEST_CASE("an included file keeps its own folder and yields to its includer") {
  const TempDir folder;
  folder.write("site/rooms.map", movingai_text(two_rooms));
  folder.write("site/base.toml",
               "[map]\nfile = 'rooms.map'\n[robot]\nradius = 5\n[planner]\nplugin = 'grid_search'");
  const std::string main =
      folder.write("main.toml", "include = 'site/base.toml'\n[robot]\nradius = 0");
  CHECK(host::Pipeline(host::Config::load(main)).plan({State{0, 0}, State{9, 0}}).solved());

  folder.write("site/base.toml",
               "[map]\nfile = 'rooms.map'\n[planner]\nplugin = 'grid_search'\nspeed = 1");
  CHECK_THROWS_WITH(host::Pipeline(host::Config::load(main)), Mentions("site/base.toml:5: "));
  folder.write("site/base.toml", "include = ['../main.toml']");
  CHECK_THROWS_WITH(host::Config::load(main), Mentions("includes itself"));
}

TEST_CASE("limits refuse by name and can be raised") {
  const TempDir folder;
  for (int i = 0; i < 20; ++i)
    folder.write(fmt::format("{}.toml", i), fmt::format("include = '{}.toml'", i + 1));
  folder.write("20.toml", "");
  CHECK_THROWS_WITH(host::Config::load(folder.file("0.toml")), Mentions("limits.include_depth"));
  CHECK_NOTHROW(host::Config::load(
      folder.write("0.toml", "include = '1.toml'\n[limits]\ninclude_depth = 30")));

  std::string deep = "a";
  for (int i = 0; i < 100000; ++i) deep += ".a";
  CHECK_THROWS_WITH(host::Config::parse(deep + " = 1"), Mentions("limits.nesting"));
  CHECK_THROWS_WITH(host::Config::parse("a = " + std::string(100000, '[')), Mentions("config:1: "));
  CHECK_THROWS_WITH(host::Pipeline(Project().config().with("limits.cells=49")),
                    Mentions("limits.cells"));
}

}  // namespace vernier::test
