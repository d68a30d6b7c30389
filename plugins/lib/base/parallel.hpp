// Spreads independent pieces of work over the processor's cores.
#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace vernier::base {

/// Calls `work` once with each item, and returns when all the calls have ended. Items are begun in
/// their order, so put the longest first. If any call throws, this throws one of the exceptions.
template <class Items, class Work>
void for_each_in_parallel(Items& items, const Work& work) {
  constexpr std::size_t most_threads = 4;
  std::atomic<std::size_t> next = 0;
  const auto take_items = [&] {
    for (std::size_t i = next++; i < items.size(); i = next++) work(items[i]);
  };
  const std::size_t threads =
      std::min({most_threads, items.size(), std::size_t{std::thread::hardware_concurrency()}});
  std::vector<std::future<void>> helpers;
  for (std::size_t i = 1; i < threads; ++i) helpers.push_back(std::async(take_items));
  take_items();
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace vernier::base
