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

  /// Asks the present query to stop early. It is as safe as `request`, but no later query sees it.
  void request_stop() noexcept { ++stops_; }
  const std::atomic<unsigned>* stops() const { return &stops_; }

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
    stops_ = 0;
  }
  void end_query() { flag_ = false; }

 private:
  std::atomic<bool> flag_ = false;
  std::atomic<unsigned> stops_ = 0;
  // The kernel's ids, because a new thread often gets the std::thread::id of one that just ended.
  std::atomic<pid_t> requester_ = 0;
  pid_t last_runner_ = 0;
};

}  // namespace vernier::host
