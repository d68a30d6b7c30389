#include "exit_guard.hpp"

#include <pybind11/pybind11.h>
#include <unistd.h>

#include <chrono>
#include <thread>
#include <utility>
#include <vector>

namespace vernier::python {
namespace {

/// It is never destroyed, since a static may hold a pipeline.
std::vector<const ExitGuard*>& live_guards() {
  static auto* const guards = new std::vector<const ExitGuard*>;
  return *guards;
}
bool is_closed = false;

}  // namespace

bool is_main_thread() {
  thread_local pid_t known_in = 0;
  thread_local bool is_main = false;
  // A fork makes a main thread of the one that called it.
  if (const pid_t process = getpid(); std::exchange(known_in, process) != process)
    is_main = gettid() == process;
  return is_main;
}

ExitGuard::ExitGuard(std::atomic<bool>* interrupt) : interrupt_(interrupt) {
  if (!may_enter()) {
    PyErr_SetNone(PyExc_SystemExit);
    throw pybind11::error_already_set();
  }
  live_guards().push_back(this);
}

ExitGuard::~ExitGuard() { std::erase(live_guards(), this); }

bool ExitGuard::may_enter() { return !is_closed || is_main_thread(); }

void ExitGuard::close() {
  constexpr int most_milliseconds = 3000;
  is_closed = true;
  for (int waited = 0; waited < most_milliseconds && !live_guards().empty(); ++waited) {
    for (const ExitGuard* guard : live_guards()) {
      if (guard->interrupt_ != nullptr) *guard->interrupt_ = true;
    }
    const pybind11::gil_scoped_release without_gil;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

void ExitGuard::forget_threads() { live_guards().clear(); }

}  // namespace vernier::python
