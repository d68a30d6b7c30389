#include "host/project.hpp"

namespace vernier::test {

TEST_CASE("every shipped plugin passes verify", "[slow]") {
  int count = 0;
  for (const auto& library :
       std::filesystem::directory_iterator(build_file("lib/vernier/plugins"))) {
    const Outcome outcome = shell("vernier verify '" + library.path().string() + "'");
    CAPTURE(outcome.out, outcome.err);
    CHECK(outcome.exit_code == 0);
    CHECK_THAT(outcome.out, !Mentions("--config"));
    ++count;
  }
  CHECK(count >= 20);
}

TEST_CASE("each faulty plugin fails verify for its own reason", "[slow]") {
  const auto [fault, check, words] = GENERATE(table<std::string, std::string, std::string>({
      {"wall", "paths", "is blocked at"},
      {"hang", "deadline", "did not return for 6 s"},
      {"throw", "paths", "the gears are loose"},
      {"crash", "paths", "crashed with signal 11"},
      {"nan", "paths", "NaN"},
      {"dice", "repeatability", "different paths"},
  }));
  const Outcome outcome =
      shell(fmt::format("vernier verify '{}' --set planner.fault={} --seed 3 --only {}",
                        fixture("faulty"), fault, check));
  CHECK(outcome.exit_code == 3);
  CHECK_THAT(outcome.out,
             Mentions("FAIL  " + check) && Mentions(words) && Mentions("--seed 3 --only " + check));
}

TEST_CASE("verify tells a stage that stops from one that does not", "[slow]") {
  const std::string check = GENERATE("deadline", "cancellation");
  const std::string command = "vernier verify '" + fixture("slow_stage") + "' --only " + check;
  const Outcome sound = shell(command);
  CHECK(sound.exit_code == 0);
  CHECK_THAT(sound.out, Mentions("ok    " + check) && Mentions("0 skipped"));
  const Outcome heedless = shell(command + " --set stage.0.when_stopped=go_on");
  CHECK(heedless.exit_code == 3);
  CHECK_THAT(heedless.out,
             Mentions("FAIL  " + check + ": it went on") && Mentions("best path so far"));
  for (const char* seconds : {"1", "0"}) {
    const Outcome half =
        shell(command + " --set stage.0.when_stopped=halve --set stage.0.seconds=" + seconds);
    CHECK(half.exit_code == 3);
    CHECK_THAT(half.out, Mentions("when it was stopped, the path from stage 'slow_stage' ends at"));
  }
}

TEST_CASE("verify passes a sound plugin and fails one for another ABI", "[slow]") {
  CHECK(shell("vernier verify '" + fixture("faulty") + "'").exit_code == 0);
  const Outcome outcome = shell("vernier verify '" + fixture("newer_abi") + "'");
  CHECK(outcome.exit_code == 3);
  CHECK_THAT(outcome.out, Mentions("FAIL  loading") && Mentions("ABI 2.0"));
}

}  // namespace vernier::test
