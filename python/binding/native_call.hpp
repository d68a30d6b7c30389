// Work in the host that Python has asked for. It runs without the GIL, and Ctrl-C or the end of the
// interpreter stops it.
#pragma once

#include <pybind11/pybind11.h>
#include <signal.h>

#include <atomic>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "loader/call_context.hpp"

namespace vernier::python {

/// What one of Python's objects shares with the host's that it owns. It must outlive those.
class Caller {
 public:
  /// Warnings wait until the call has ended, since a planner's threads do not have the GIL.
  host::Hooks hooks();

  /// Needs the GIL. Gives the warnings to Python's `warnings`, even if the work throws.
  template <class Work>
  auto run(Work work);

 private:
  friend class NativeCall;
  void give_warnings();

  /// Guarded by the GIL.
  bool is_busy_ = false;
  std::atomic<bool> interrupt_ = false;
  std::mutex mutex_;
  std::vector<std::string> warnings_;
};

/// While it lives, this thread is without the GIL. Throws RuntimeError if the caller is in a call
/// already.
class NativeCall {
 public:
  explicit NativeCall(Caller& caller);
  NativeCall(const NativeCall&) = delete;
  NativeCall& operator=(const NativeCall&) = delete;
  ~NativeCall();

  /// For a KeyboardInterrupt that a Python plugin has met, and that the program must still get.
  static void note_keyboard_interrupt();
  /// Throws it, or whatever Python's handlers of signals raise.
  static void raise_signals();
  /// Cancels the calls of other threads, and waits for them. Python would end such a thread when it
  /// asked for the GIL again, which C++ does not survive.
  static void end_all();
  /// In the child of a fork, which has none of the other threads.
  static void forget_all();

 private:
  Caller& caller_;
  bool catches_ctrl_c_ = false;
  PyThreadState* thread_;
};

template <class Work>
auto Caller::run(Work work) {
  std::optional<decltype(work())> outcome;
  std::exception_ptr failure;
  {
    const NativeCall call(*this);
    try {
      outcome.emplace(work());
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
  }
  NativeCall::raise_signals();
  give_warnings();
  if (failure) std::rethrow_exception(failure);
  return std::move(*outcome);
}

}  // namespace vernier::python
