#include "lib/search/queues.hpp"

#include <set>

#include "grid/fixtures.hpp"

namespace vernier::grid_test {
namespace {

/// Pushes keys around the last one taken, and compares each pop with a sorted set's.
template <class Queue>
bool keeps_order(Queue& queue, Dice& dice, int lowest_step) {
  std::multiset<double> keys;
  double last = 0;
  for (int round = 0; round < 3000; ++round) {
    for (int pushes = keys.empty() ? 1 : dice.below(3); pushes > 0; --pushes) {
      const double key = last + dice.between(lowest_step, 9) * (dice.chance(5) ? 1e3 : 0.25);
      queue.push({key, round});
      keys.insert(key);
    }
    last = queue.pop().key;
    if (last != *keys.begin()) return false;
    keys.erase(keys.begin());
    if (queue.empty() != keys.empty()) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("The bucket queue keeps exact order whatever its span") {
  Dice dice(1);
  search::BucketQueue<int> queue;
  for (const double span : {1e-9, 0.3, 4.0, 500.0, 1e9}) {
    queue.reset(0, span);
    CHECK(keeps_order(queue, dice, 0));
  }
}

TEST_CASE("The heap keeps exact order when keys fall as well as rise") {
  Dice dice(2);
  search::Heap<int> heap;
  CHECK(keeps_order(heap, dice, -2));
}

}  // namespace vernier::grid_test
