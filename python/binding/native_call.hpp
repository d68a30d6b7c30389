// When Python asks the host for work, the work runs without the GIL, and Ctrl-C interrupts it.
#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>
#include <vernier/host/log.hpp>

namespace vernier::python {

/// A Caller makes the calls for one Python object, one at a time. It must outlive whatever holds
/// its log or its flag.
class Caller {
 public:
  /// Warnings wait until the call has ended, since a planner's threads do not have the GIL.
  host::Log log();
  const std::atomic<bool>& interrupt() const { return interrupt_; }

  /// Needs the GIL, and does the work without. Gives the warnings to Python's `warnings`, even if
  /// the work throws. Throws RuntimeError during another call.
  template <class Work>
  auto run(Work work) {
    if constexpr (std::is_void_v<decltype(work())>) {
      run_erased(work);
    } else {
      std::optional<decltype(work())> outcome;
      run_erased([&] { outcome.emplace(work()); });
      return std::move(*outcome);
    }
  }

  /// Has the call that this thread is in raise an exception once it ends. Returns false if there is
  /// none.
  static bool raise_later(const pybind11::error_already_set& raised);

 private:
  void run_erased(const std::function<void()>& work);
  void give_warnings();

  /// These two are guarded by the GIL.
  bool is_busy_ = false;
  std::exception_ptr to_raise_;
  std::atomic<bool> interrupt_ = false;
  std::mutex mutex_;
  std::vector<std::string> warnings_;
};

}  // namespace vernier::python
