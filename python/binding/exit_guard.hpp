// Keeps other threads out of this module while the interpreter shuts down.
//
// From then on, Python ends any other thread that asks for the GIL by unwinding its stack, which
// C++ frames that hold Python's objects do not survive. All of this needs the GIL.
#pragma once

#include <atomic>

namespace vernier::python {

bool is_main_thread();

/// Marks a thread as inside this module.
class ExitGuard {
 public:
  /// Raises SystemExit unless `may_enter`. `interrupt` is set to make the thread leave.
  explicit ExitGuard(std::atomic<bool>* interrupt = nullptr);
  ExitGuard(const ExitGuard&) = delete;
  ExitGuard& operator=(const ExitGuard&) = delete;
  ~ExitGuard();

  static bool may_enter();
  /// For `atexit`. Interrupts the threads inside, and waits a while for them to leave. One that
  /// stays longer is in a plugin that is blocked, and so is not about to ask for the GIL.
  static void close();
  /// For the child of a fork, which has none of the other threads.
  static void forget_threads();

 private:
  std::atomic<bool>* interrupt_;
};

}  // namespace vernier::python
