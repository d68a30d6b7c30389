#include <unistd.h>

#include "host/project.hpp"

namespace vernier::test {
namespace {

/// Writes a page with a command, runs a script in it, and returns what reached the console.
std::string console_of(const std::string& command, const std::string& script) {
  const Project project;
  REQUIRE(project
              .run(fmt::format("vernier {} -o page.html",
                               host::replace_all(command, "@", source_file("configs/"))))
              .exit_code == 0);
  const std::string page = project.read("page.html");
  for (const char* outside : {"src=\"http", "href=\"http", "@import"})
    CHECK_THAT(page, !Mentions(outside));
  project.write("page.html", page + R"(<script>
    const byId = (id) => document.getElementById(id);
    const slide = (to) => { byId('time').value = to; byId('time').dispatchEvent(new Event('input')); };
    console.log(()" + script + ") ? 'as expected' : 'wrong');</script>");
  return project
      .run(fmt::format(
          "chromium --headless --disable-gpu --enable-unsafe-swiftshader --disable-quic "
          "--no-first-run "
          "--disable-background-networking --disable-component-update --disable-sync "
          "--user-data-dir=profile {} "
          "--enable-logging=stderr --dump-dom \"file://$PWD/page.html\" 2>&1 >/dev/null |\n"
          "grep -a :CONSOLE | grep -v 'GL Driver Message' | sed 's/[^\"]*\"//; s/\", source.*//'",
          geteuid() == 0 ? "--no-sandbox" : ""))
      .out;
}

}  // namespace

TEST_CASE("the map page zooms and hides layers", "[slow]") {
  SKIP_WITHOUT_PROGRAM("chromium");
  CHECK(console_of("plan @office.toml", R"((() => {
    const before = byId('map').viewBox.baseVal.width;
    byId('map').dispatchEvent(new WheelEvent('wheel', {deltaY: -1, clientX: 300, clientY: 300}));
    document.querySelector('input[data-layer=path]').click();
    return byId('map').viewBox.baseVal.width < before && document.querySelector('g[data-layer=path]').style.display === 'none';
  })())") == "as expected\n");
}

TEST_CASE("the drive page moves the robot with its slider", "[slow]") {
  SKIP_WITHOUT_PROGRAM("chromium");
  CHECK(console_of("drive @explore.toml", R"((() => {
    const end = byId('robot').getAttribute('cx');
    slide(0.3);
    return byId('robot').getAttribute('cx') !== end;
  })())") == "as expected\n");
}

TEST_CASE("the drive page moves people, and opens doors", "[slow]") {
  SKIP_WITHOUT_PROGRAM("chromium");
  CHECK(console_of("drive @among_people.toml --set 'drive.door=[{from=[0,0],to=[1,0],opens=5}]'",
                   R"((() => {
    const seen = () => [document.querySelector('.person').getAttribute('cx'), byId('doors').getAttribute('d')];
    const [lastPlace, lastDoor] = seen();
    slide(0);
    const [firstPlace, firstDoor] = seen();
    return firstPlace !== lastPlace && firstDoor !== '' && lastDoor === '';
  })())") == "as expected\n");
}

#if WITH_ARMS
TEST_CASE("the arm page draws the robot moving", "[slow]") {
  SKIP_WITHOUT_PROGRAM("chromium");
  CHECK(console_of("plan @press_brake.toml", R"((() => {
    const shown = () => document.querySelector('canvas').toDataURL();
    // The first picture may have been drawn before the page had its final layout.
    slide(0);
    const start = shown();
    slide(0.5);
    const middle = shown();
    slide(0);
    return middle !== start && shown() === start;
  })())") == "as expected\n");
}

TEST_CASE("the arm page shows a robot that is at its goal already", "[slow]") {
  SKIP_WITHOUT_PROGRAM("chromium");
  CHECK(console_of("plan @press_brake.toml --start home --goal home --set stage=retime",
                   "(slide(0.5), !byId('player').hidden)") == "as expected\n");
}

TEST_CASE("the arm page plays a whole job, and each query in its own scene", "[slow]") {
  SKIP_WITHOUT_PROGRAM("chromium");
  CHECK(console_of("plan @../tests/arm/six_queries.toml", R"((() => {
    const carries = (motion) => partsOf(motion).some((part) => part.role === 'carried');
    slide(1);
    return byId('query').value === 'the whole job' && byId('clock').textContent.startsWith('query 6') &&
      motions.map(carries).join() === 'false,false,true,true,true,false' &&
      surfaces.filter((surface) => surface.copies.length > 0).length === 1;
  })())") == "as expected\n");
}

TEST_CASE("the arm page plays a job step by step, and plots its speeds", "[slow]") {
  SKIP_WITHOUT_PROGRAM("chromium");
  CHECK(console_of("plan @pick_and_place.toml --set 'query.0.steps.5.id=</script><b>'", R"((() => {
    const carries = (motion) => partsOf(motion).some((part) => part.role === 'carried');
    const grasp = motions[1];
    const curves = () => [...document.querySelectorAll('#plots svg')].map((plot) => plot.querySelectorAll('.curve').length);
    slide(1);
    return byId('query').options.length === 7 && byId('clock').textContent.endsWith('step 5: <' + '/script><b>') &&
      motions.map(carries).join() === 'false,false,true,true,true,false' && curves().join() === '6,1' &&
      Math.abs(toolSpeed(grasp, sampleAt(grasp, 0.6)) - 0.15) < 0.003;
  })())") == "as expected\n");
}

TEST_CASE("the arm page colours a tool path by speed, and leaves out its approach", "[slow]") {
  SKIP_WITHOUT_PROGRAM("chromium");
  CHECK(console_of("plan @weld.toml",
                   "!isOnToolPath(motions[0], 0.01) && isOnToolPath(motions[0], 0.5) && "
                   "byId('speeds').textContent.includes('yellow at 0.02 m/s')") == "as expected\n");
}
#endif

TEST_CASE("the benchmark page has its charts", "[slow]") {
  SKIP_WITHOUT_PROGRAM("chromium");
  CHECK(console_of("bench @compare.toml --set 'bench.name=<i>A & B'",
                   "document.querySelectorAll('svg.chart').length === 5 && "
                   "document.querySelector('h1').textContent === '<i>A & B'") == "as expected\n");
}

}  // namespace vernier::test
