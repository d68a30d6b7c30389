#include "host/project.hpp"

namespace vernier::test {
namespace {

/// Declared before any plugin is loaded, so it is destroyed after their statics are.
std::optional<host::Pipeline> held_in_a_static;

host::Config frozen_config(const std::string& name) {
  return host::Config::parse(
      fmt::format("plugin_path = ['{1}', '{2}']\nmap.plugin = '{0}'\nrobot = '{0}'\nchecker = "
                  "'{0}'\nstage = '{0}'\nsensor = '{0}'\n"
                  "planner = {{plugin = '{0}', amount = 5}}",
                  name, fixture("frozen_first"), fixture("frozen_second")));
}

}  // namespace

TEST_CASE("a broken library gets one line and the rest still load") {
  const auto [making, words] = GENERATE(table<std::string, std::string>({
      {"cp " + fixture("newer_abi") + " lib/bad.so", "built for plugin ABI 2.0"},
      {"cp " + fixture("unresolved") + " lib/bad.so", "undefined symbol: defined_nowhere"},
      {"cp " + fixture("no_entry") + " lib/bad.so", "not a Vernier plugin"},
      {"head -c 6000 " + fixture("faulty") + " >lib/bad.so", "truncated"},
      {"echo hello >lib/bad.so", "not a shared library"},
  }));
  const Outcome outcome =
      Project(faulty("") + short_query)
          .run("mkdir lib; " + making + "\nVERNIER_PLUGIN_PATH=lib vernier plan plan.toml");
  CHECK(outcome.exit_code == 0);
  CHECK_THAT(outcome.err, Mentions("lib/bad.so: ") && Mentions(words));
  CHECK(std::count(outcome.err.begin(), outcome.err.end(), '\n') == 1);
}

TEST_CASE("a stripped library loads under any file name but never from the working directory") {
  const Project project(faulty("") + short_query);
  REQUIRE(project.run("strip -s -o other.so " + fixture("faulty")).exit_code == 0);
  CHECK(project.run("vernier plan plan.toml --set plugin_path=.").exit_code == 0);
  CHECK(project
            .run("cp other.so faulty.so; VERNIER_PLUGIN_PATH=: vernier plan plan.toml --set "
                 "'plugin_path=[]'")
            .exit_code == 2);
}

TEST_CASE("a grid job loads none of the heavy libraries") {
  const Outcome outcome =
      shell("LD_DEBUG=files vernier plan '" + source_file("configs/office.toml") + "'");
  CHECK_THAT(outcome.err, Mentions("cfa_star.so"));
  for (const char* heavy : {"libfcl", "liburdfdom", "libompl", "libtiff", "libhwy"})
    CHECK_THAT(outcome.err, !Mentions(heavy));
}

TEST_CASE("a pipeline outlives its config and may be held in a static") {
  held_in_a_static = Project().pipeline();
  CHECK(held_in_a_static->plan({State{0, 0}, State{9, 0}}).solved());
}

TEST_CASE("plugins built against ABI 1.0 run and do not share their helpers") {
  host::Pipeline first(frozen_config("first"));
  host::Pipeline second(frozen_config("second"));
  const host::Query query{State{0.5, 1.5}, "dock"};
  const host::Result result = first.plan(query);
  CHECK(result.cost == 12);
  CHECK(result.stats == decltype(result.stats){{"first", 5}, {"states", 2}});
  CHECK(second.plan(query).stats.contains("second"));
  CHECK_THAT(first.plan({State{1, 2.5}, "dock"}).message, Mentions("is off the strip"));
  CHECK(host::Simulation(frozen_config("first")).drive(query).length == Approx(6));
}

TEST_CASE("a searcher in C drops into both slots of cfa_star") {
  const Project project(
      "[planner]\nplugin = 'cfa_star'\nblock_size = 2\ncoarse = 'label_correcting'\nfine = "
      "'label_correcting'");
  host::Pipeline pipeline(project.config().with("plugin_path=" + fixture("label_correcting")));
  CHECK(pipeline.plan({State{3, 0}, State{5, 0}}).length == Approx(10));
}

TEST_CASE("the ABI differs from each frozen copy only by growing", "[slow]") {
  SKIP_WITHOUT_PROGRAM("clang-19");
  const std::string version = GENERATE("1.0", "1.1", "1.2");
  const auto [edit, verdict] = GENERATE(table<std::string, std::string>({
      {"", "hold"},
      {"s/^} vernier_query;/  double extra;\\n&/", "hold"},
      {"s/^  size_t dimension;/  int extra;\\n&/", "struct vernier_query has changed"},
      {"s/^} vernier_cell;/  int32_t z;\\n&/", "struct vernier_cell has changed"},
      {"s/^} vernier_shape;/  uint32_t extra;\\n&/", "in its old padding"},
      {"s/size >= offsetof/size > offsetof/", "VERNIER_HAS has changed"},
      {"s/VERNIER_TIMEOUT = 2/VERNIER_TIMEOUT = 20/", "VERNIER_TIMEOUT has changed"},
      {"s/(\\*forget)(void\\* self)/(*forget)(void* self, int all)/", "has changed"},
  }));
  const Outcome outcome =
      Project().run(fmt::format("cp -r '{0}/sdk/include' now; sed -i '{1}' now/vernier/abi/*.h\n"
                                "'{0}/tools/check_abi.py' '{0}/tests/abi/{2}' now",
                                source_file(""), edit, version));
  CHECK_THAT(outcome.out, Mentions(verdict));
  CHECK(outcome.exit_code == (verdict == "hold" ? 0 : 1));
}

}  // namespace vernier::test
