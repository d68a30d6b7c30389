// Spreads independent pieces of work over the processor's cores.
#pragma once

#include <pthread.h>
#include <sched.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <latch>
#include <list>
#include <thread>

namespace vernier::base {

/// A Helper is a thread that starts on another core than its maker's. Left to itself, Linux often
/// queues a new thread behind its maker for some milliseconds, which is as long as a robot takes to
/// load.
class Helper {
 public:
  template <class Work>
  Helper(const cpu_set_t& cores, const Work& work) {
    std::packaged_task<void()> task([this, cores, work] {
      is_placed_.wait();
      sched_setaffinity(0, sizeof cores, &cores);
      work();
    });
    outcome_ = task.get_future();
    thread_ = std::jthread(std::move(task));
    cpu_set_t others = cores;
    CPU_CLR(sched_getcpu(), &others);
    pthread_setaffinity_np(thread_.native_handle(), sizeof others, &others);
    is_placed_.count_down();
  }

  /// Waits for the work, and throws what it has thrown.
  void finish() { outcome_.get(); }

 private:
  std::latch is_placed_{1};
  std::future<void> outcome_;
  std::jthread thread_;
};

/// Calls `work` once with each item, and returns when all the calls have ended. Items are begun in
/// their order, so put the longest first. If any call throws, this throws one of the exceptions.
template <class Items, class Work>
void for_each_in_parallel(Items& items, const Work& work) {
  constexpr std::size_t most_threads = 4;
  std::atomic<std::size_t> next = 0;
  const auto take_items = [&] {
    for (std::size_t i = next++; i < items.size(); i = next++) work(items[i]);
  };
  cpu_set_t cores{};
  sched_getaffinity(0, sizeof cores, &cores);
  const std::size_t threads =
      std::min({most_threads, items.size(), static_cast<std::size_t>(CPU_COUNT(&cores))});
  std::list<Helper> helpers;
  for (std::size_t i = 1; i < threads; ++i) helpers.emplace_back(cores, take_items);
  take_items();
  for (Helper& helper : helpers) helper.finish();
}

}  // namespace vernier::base
