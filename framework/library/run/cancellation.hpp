// A request to cancel, which may come from another thread just before its query has begun.
#pragma once

#include <unistd.h>

#include <atomic>

namespace vernier::host {

class Cancellation {
 public:
  /// Safe from any thread or signal handler.
  void request() noexcept {
    requester_ = gettid();
    flag_ = true;
  }
  const std::atomic<bool>* flag() const { return &flag_; }

  /// A request that is waiting applies to this query, with one exception. A thread that cancelled
  /// while the queries ran on another meant one of those, not the one that it now begins itself.
  void begin_query() {
    const pid_t self = gettid();
    if (requester_ == self && last_runner_ != self && last_runner_ != 0) {
      flag_ = false;
      // Another thread may have asked in between.
      if (requester_ != self) flag_ = true;
    }
    last_runner_ = self;
  }
  void end_query() { flag_ = false; }

 private:
  std::atomic<bool> flag_ = false;
  // The kernel's ids, because a new thread often gets the std::thread::id of one that just ended.
  std::atomic<pid_t> requester_ = 0;
  pid_t last_runner_ = 0;
};

}  // namespace vernier::host
