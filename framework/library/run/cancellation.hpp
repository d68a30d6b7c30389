// A request to cancel, which may come from another thread just before its query has begun.
#pragma once

#include <atomic>
#include <thread>

namespace vernier::host {

class Cancellation {
 public:
  /// Safe from any thread or signal handler.
  void request() noexcept {
    requester_ = std::this_thread::get_id();
    flag_ = true;
  }
  const std::atomic<bool>* flag() const { return &flag_; }

  /// A request that is waiting applies to this query, with one exception. A thread that cancelled
  /// while the queries ran on another meant one of those, not the one that it now begins itself.
  void begin_query() {
    const std::thread::id self = std::this_thread::get_id();
    if (requester_ == self && last_runner_ != self && last_runner_ != std::thread::id())
      flag_ = false;
    last_runner_ = self;
  }
  void end_query() { flag_ = false; }

 private:
  std::atomic<bool> flag_ = false;
  std::atomic<std::thread::id> requester_{};
  std::thread::id last_runner_;
};

}  // namespace vernier::host
