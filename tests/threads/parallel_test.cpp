#include "lib/base/parallel.hpp"

#include <catch2/catch.hpp>
#include <stdexcept>
#include <vector>

namespace vernier::test {
namespace {

cpu_set_t own_cores() {
  cpu_set_t cores{};
  sched_getaffinity(0, sizeof cores, &cores);
  return cores;
}

TEST_CASE("parallel work is done once, and leaves every thread free to use its cores",
          "[threads]") {
  const cpu_set_t before = own_cores();
  const auto has_all_cores = [&] {
    const cpu_set_t now = own_cores();
    return CPU_EQUAL(&now, &before) != 0;
  };
  for (std::size_t count = 0; count < 200; ++count) {
    std::vector<int> calls(count);
    base::for_each_in_parallel(calls, [&](int& each) { each += has_all_cores() ? 1 : 100; });
    REQUIRE(calls == std::vector(count, 1));
    REQUIRE(has_all_cores());
  }
}

TEST_CASE("an exception in parallel work reaches the caller", "[threads]") {
  std::vector<int> items(1000);
  items[GENERATE(0, 1, 999)] = 1;
  const auto work = [](int item) {
    if (item == 1) throw std::runtime_error("bad item");
  };
  CHECK_THROWS_WITH(base::for_each_in_parallel(items, work), "bad item");
  // The caller's own thread may have taken that item.
  base::Helper helper(own_cores(), [&] { work(1); });
  CHECK_THROWS_WITH(helper.finish(), "bad item");
}

}  // namespace
}  // namespace vernier::test
