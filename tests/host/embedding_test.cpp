// What a program can give a pipeline beside a config, and get from it.
#include <atomic>
#include <future>
#include <numeric>
#include <random>
#include <vernier/vernier.hpp>

#include "host/project.hpp"
#include "query/serialisation.hpp"

namespace vernier::test {
namespace {

/// Goes straight, and counts the cells of the map that have been logged as changed since last time.
class ChangeCounter final : public Planner {
 public:
  static void describe(Description& about) {
    about.name = "counter";
    about.summary = "Counts changes";
  }
  explicit ChangeCounter(const Setup& setup) : map_(setup.map().find<Grid>()) {}

  std::optional<Path> plan(const Query& query, Context context) override {
    context.warn("counting");
    context.count("cells", 0);
    map_->catch_up(revision_,
                   [&](Box box) { context.count("cells", (box.x1 - box.x0) * (box.y1 - box.y0)); });
    const std::span costs(map_->costs(), map_->frame().cell_count());
    context.count("sum", std::accumulate(costs.begin(), costs.end(), 0.0));
    Path path;
    path.add(query.start);
    path.add(query.goal);
    return path;
  }

 private:
  std::shared_ptr<const Grid> map_;
  std::uint64_t revision_ = 0;
};

host::Config counting(const host::Config& config) {
  return config.with("planner=counter").with_plugins(library_of<ChangeCounter>());
}

const host::Query across{State{0, 0}, State{9, 0}};

TEST_CASE("a pipeline plans on a map from memory, and each has a copy of its own") {
  const host::Config config =
      host::Config::parse("planner = 'cfa_star'").with_map(*draw_grid(two_rooms));
  host::Pipeline first(config);
  host::Pipeline second(config.with("robot.radius=0"));
  first.change({{4, 4}, {4, 4}});
  CHECK(first.plan(across).status == Status::no_path);
  CHECK(second.plan(across).length == Approx(Project().pipeline().plan(across).length));
  CHECK(host::Simulation(config).drive(across).solved());
}

TEST_CASE("a whole new array of costs is logged only where it differs") {
  const Drawing open(12, std::string(17, '.'));
  const Project project("", open);
  const host::Config from_file = counting(project.config());
  host::Pipeline pipeline(GENERATE(false, true) ? from_file.with_map(*draw_grid(open)) : from_file,
                          [](const std::string&) {});
  std::mt19937 random(1);
  std::vector<float> costs(12 * 17, 1);
  for (unsigned round = 0; round < 200; ++round) {
    const std::vector<float> before = costs;
    for (float& cost : costs)
      cost = random() % 10 < round % 10 ? 1.0F + static_cast<float>(random() % 3) : cost;
    pipeline.update(costs);
    const host::Result result = pipeline.plan(across);
    REQUIRE(result.stats.at("sum") == std::accumulate(costs.begin(), costs.end(), 0.0));
    REQUIRE(result.stats.at("cells") == std::inner_product(costs.begin(), costs.end(),
                                                           before.begin(), 0, std::plus(),
                                                           std::not_equal_to()));
  }
  costs.front() = 9;
  costs.back() = std::nanf("");
  CHECK_THROWS_WITH(pipeline.update(costs), Mentions("cell (16, 11)"));
  CHECK_THROWS_WITH(pipeline.update(std::span(costs).first(5)), Mentions("17 x 12"));
  CHECK(pipeline.plan(across).stats.at("cells") == 0);
}

/// As one written for release 1.0 may be, which had no host's keys in [robot].
struct Escaper : Robot {
  static void describe(Description& about) {
    about.name = "escaper";
    about.summary = "Has parameters by the names of the host's keys";
    about.real("escape", 0, "Its radius");
    about.text("start_tolerance", "Words");
  }
  explicit Escaper(const Setup& setup) {
    own.joints = {{"x", -1, 11}, {"y", -1, 11}};
    own.radius = setup["escape"].real();
  }
  const Space& space() const override { return own; }
  Space own;
};

TEST_CASE("a robot keeps parameters of its own that have the names of the host's keys") {
  host::Pipeline pipeline(
      host::Config::parse("planner = 'grid_search'\n"
                          "robot = { plugin = 'escaper', escape = 1.5, start_tolerance = 'tight' }")
          .with_map(*draw_grid({"#.........", "..........", ".........."}))
          .with_plugins(library_of<Escaper>()));
  CHECK(pipeline.plan({State{5, 1}, State{9, 1}}).solved());
  // Within the radius of the obstacle, from where the host's `escape` would drive it out.
  CHECK(pipeline.plan({State{1, 1}, State{9, 1}}).status == Status::invalid_start);
}

TEST_CASE("a log that throws does not end the program or the query") {
  host::Pipeline pipeline(counting(Project().config().with_map(*draw_grid({".........."}))),
                          [](const std::string&) { throw std::runtime_error("full"); });
  CHECK(pipeline.plan(across).solved());
}

TEST_CASE("a cancel that comes just before a query ends that one and no other") {
  host::Pipeline pipeline = Project().pipeline();
  const auto on_another_thread = [&] {
    return std::async(std::launch::async, [&] { return pipeline.plan(across); }).get();
  };
  for (int i = 0; i < 2; ++i) {
    pipeline.cancel();
    CHECK(pipeline.plan(across).status == Status::cancelled);
  }
  for (int i = 0; i < 2; ++i) {
    pipeline.cancel();
    CHECK(on_another_thread().status == Status::cancelled);
  }
  CHECK(on_another_thread().solved());
  // This one was meant for the query above, which was already done.
  pipeline.cancel();
  CHECK(pipeline.plan(across).solved());
}

TEST_CASE("a cancel is kept when each call has a short-lived thread of its own") {
  host::Pipeline pipeline = Project().pipeline();
  CHECK(pipeline.plan(across).solved());
  std::async(std::launch::async, [&] { pipeline.cancel(); }).get();
  CHECK(std::async(std::launch::async, [&] { return pipeline.plan(across); }).get().status ==
        Status::cancelled);
}

TEST_CASE("a result is not saved over the map") {
  const Project project;
  std::filesystem::create_symlink("rooms.map", project.file("link.svg"));
  host::Pipeline pipeline = project.pipeline();
  CHECK_THROWS_AS(pipeline.save(project.file("link.svg"), across, pipeline.plan(across)),
                  InputError);
  CHECK(project.read("rooms.map") == movingai_text(two_rooms));
}

TEST_CASE("a program reads queries and saves results in the formats of the command line") {
  const Project project;
  host::Pipeline pipeline = project.pipeline();
  const host::Query query =
      host::read_queries(project.write("q.csv", "id,sx,sy,gx,gy\n=a,0,0,9,0\n")).at(0);
  const host::Result result = pipeline.plan(query);
  for (const char* name : {"a.svg", "a.csv", "a.geojson"})
    pipeline.save(project.file(name), query, result);
  CHECK_THAT(project.read("a.svg"), Mentions("grid_search: solved"));
  CHECK_THAT(project.read("a.csv"), Mentions("message,id\n") && Mentions("'=a"));
  CHECK_THAT(project.read("a.geojson"), Mentions(R"("id": "=a")"));
}

TEST_CASE("queries and results come back whole from their JSON") {
  const host::Query query{host::JointValues{{"a\"b", 0.1}},
                          std::string("home"),
                          {{{1, 2}, {3, 4}, blocked}, {{0, 0}, {1e-9, 5}, 2.5}},
                          std::int64_t{1766289312123456789}};
  const host::Query read = host::query_from_json(to_json(query), {});
  CHECK((read.start == query.start && read.goal == query.goal && read.id == query.id));
  CHECK((read.changes.at(0).cost == blocked && read.changes.at(1).to == Point{1e-9, 5}));

  const host::Result result{Status::timeout,
                            "late\n",
                            "p",
                            {"x"},
                            {1, {0.1, 1.0 / 3}, {0, 1}, {2, 3}, {4, 5}},
                            6,
                            7,
                            8,
                            9,
                            {{"n", 10}},
                            {{"s", 11, 12}},
                            "pick"};
  const host::Result back = host::result_from_json(to_json(result));
  CHECK(to_json(back) == to_json(result));
  CHECK((back.path.values == result.path.values && back.path.accelerations == State{4, 5} &&
         back.id == result.id));
}

TEST_CASE("a pipeline shows its space, its map and where it last ended") {
  host::Pipeline pipeline = Project().pipeline();
  CHECK(pipeline.space().dimension() == 2);
  CHECK(pipeline.last_end() == host::Endpoint());
  pipeline.plan(across);
  pipeline.plan({State{0, 0}, State{4, 0}});
  CHECK(pipeline.last_end() == across.goal);
  const GridView map = pipeline.grid()->view();
  CHECK((map.frame.width == 10 && map.cost({4, 0}) == blocked && map.cost({4, 4}) == 1));
  pipeline.change({{4, 4}, {4, 4}, 3});
  CHECK(map.cost({4, 4}) == 3);
}

TEST_CASE("a pipeline's checker sees a query's changes, which are all made or none") {
  host::Pipeline pipeline = Project().pipeline();
  const auto is_gap_open = [&] {
    bool is_open = false;
    pipeline.ask_checker([&](const Checker& checker, Context context) {
      is_open = checker.is_free(State{0, 4}, State{9, 4}, context);
    });
    return is_open;
  };
  const host::Change door{{4, 4}, {4, 4}, blocked};
  CHECK_THROWS_AS(pipeline.make_changes({.changes = {door, {{0, 0}, {1, 1}, -1}}}), Error);
  CHECK(is_gap_open());
  pipeline.make_changes({.changes = {door}});
  CHECK_FALSE(is_gap_open());
  const std::string refusal = pipeline.plan({State{4, 0}, State{0, 0}}).message;
  pipeline.ask_checker([&](const Checker& checker, Context context) {
    CHECK_THAT(refusal, Mentions(checker.why_blocked(State{4, 0}, context)));
  });
}

TEST_CASE("every query is cancelled for as long as the interrupt is set") {
  const Project project("[planner]\nplugin = 'grid_search'\n[sensor]\nplugin = 'range_finder'\n");
  std::atomic<bool> interrupt = false;
  host::Pipeline pipeline(project.config(), {}, interrupt);
  host::Simulation simulation(project.config(), {}, interrupt);
  interrupt = true;
  for (int i = 0; i < 2; ++i) {
    CHECK(pipeline.plan(across).status == Status::cancelled);
    CHECK(simulation.drive(across).status == Status::cancelled);
  }
  interrupt = false;
  CHECK(pipeline.plan(across).solved());
  const host::Result trip = simulation.drive(across);
  CHECK((trip.solved() && simulation.last_end() == across.goal));
  CHECK(simulation.space().dimension() == 2);
  simulation.save(project.file("trip.svg"), across, trip);
  CHECK_THAT(project.read("trip.svg"), Mentions("solved"));
}

TEST_CASE("a pipeline gives its config's queries, and reads a file under its limits") {
  const Project project("[planner]\nplugin = 'grid_search'\n[limits]\nnesting = 3\n" + short_query);
  const host::Pipeline pipeline = project.pipeline();
  CHECK(pipeline.queries().at(0).goal == host::Endpoint(State{3, 3}));
  CHECK(pipeline.queries(project.write("two.jsonl", json_query(0) + json_query(1))).size() == 2);
  const std::string deep = project.write("deep.jsonl", json_query(0, R"(, "id": [[[1]]])"));
  CHECK(host::read_queries(deep).size() == 1);
  CHECK_THROWS_WITH(pipeline.queries(deep), Mentions("nesting"));
}

TEST_CASE("a query is read from a program's own table") {
  const auto value = [](std::int32_t type, const char* key, const char* text) {
    return vernier_value{sizeof(vernier_value), type, key, "my table", 0, text, nullptr, 0};
  };
  vernier_value goal = value(VERNIER_TYPE_TEXT, "goal", "home");
  const vernier_value id = value(VERNIER_TYPE_INTEGER, "id", "1766289312123456789");
  const std::array<const vernier_value*, 2> entries{&goal, &id};
  vernier_value table = value(VERNIER_TYPE_TABLE, "", "");
  table.items = entries.data();
  table.count = entries.size();
  CHECK(to_json(host::query_from_json(to_json(host::query_from_table(Value(&table))))) ==
        to_json(host::Query{.goal = "home", .id = std::int64_t{1766289312123456789}}));
  goal.key = "gaol";
  CHECK_THROWS_WITH(host::query_from_table(Value(&table)),
                    Mentions("my table: ") && Mentions("gaol"));
}

TEST_CASE("a result is saved without its pipeline, unless the format shows the map") {
  const Project project;
  const host::Result result = project.pipeline().plan(across);
  host::save_result(project.file("a.json"), across, result);
  CHECK(host::result_from_json(project.read("a.json")).path.values == result.path.values);
  CHECK_THROWS_WITH(host::save_result(project.file("a.svg"), across, result),
                    Mentions("Pipeline::save"));
  CHECK_FALSE(std::filesystem::exists(project.file("a.svg")));
}

TEST_CASE("text that is not a result is refused") {
  const std::string solved = R"({"status": "solved", )";
  for (const std::string& text :
       {std::string("{}"), std::string(100000, '['), solved + R"("tool": {}})",
        solved + R"("path": [[1, 2], [3]]})", solved + R"("path": [[1]], "times": [0]})",
        solved + R"("times": [0]})"})
    CHECK_THROWS_AS(host::result_from_json(text), InputError);
}

TEST_CASE("a program lists the plugins that its config can name, with their parameters") {
  const auto plugins = host::list_plugins(counting(host::Config::parse("")));
  const host::PluginInfo& own = plugins.at(0);
  CHECK((own.kind == "planner" && own.name == "counter" && own.summary == "Counts changes"));
  CHECK((own.parameters.at(0).name == "time_limit" && own.parameters.at(0).unit == "s"));
  CHECK(std::ranges::count(plugins, "grid_search", &host::PluginInfo::name) == 1);
}

TEST_CASE("a plugin's own interface reaches the planner that holds it in a slot") {
  const Outcome outcome = shell(fmt::format(
      "vernier plan '{}' --json --set \"plugin_path=['{}', '{}']\"",
      source_file("examples/own_interface/config.toml"), fixture("direct"), fixture("likeliest")));
  const auto results = json_lines(outcome.out);
  CHECK(statuses(outcome.out) == "solved solved");
  CHECK(results.at(0).entry("stats").entry("chosen").number == 2);
  CHECK(results.at(1).entry("stats").entry("chosen").number == 1);
}

TEST_CASE("libvernier exports only what its headers declare") {
  SKIP_WITHOUT_PROGRAM("nm");
  const std::string symbols =
      shell("nm -DC --defined-only '" + build_file("lib/libvernier.so") + "' | cut -c20-").out;
  std::string headers;
  for (const char* name : {"config", "pipeline", "query"}) {
    headers += read_file(source_file(fmt::format("framework/include/vernier/host/{}.hpp", name)));
  }
  for (const std::string& symbol : host::split(host::trimmed(symbols), '\n')) {
    if (symbol.starts_with("typeinfo") || symbol.starts_with("__")) continue;
    const std::string qualified = symbol.substr(0, symbol.find_first_of("[("));
    CHECK_THAT(headers, Mentions(qualified.substr(qualified.rfind(':') + 1) + "("));
  }
  CHECK_THAT(symbols, Mentions("Pipeline::update") && Mentions("read_queries") &&
                          Mentions("to_json") && !Mentions("Parts"));
}

}  // namespace
}  // namespace vernier::test
