#include "native_call.hpp"

#include <unistd.h>

#include <chrono>
#include <thread>
#include <utility>

#include "conversion.hpp"

namespace vernier::python {
namespace {

// These three are guarded by the GIL.
std::vector<std::atomic<bool>*>& running_calls() {
  static auto* const flags = new std::vector<std::atomic<bool>*>;
  return *flags;
}
bool is_exiting = false;
bool has_keyboard_interrupt = false;

// Python's own handler only leaves a note for the interpreter, which is not running during a call.
// So ours stands in front of it for as long as the main thread is in one.
std::atomic<std::atomic<bool>*> flag_for_ctrl_c = nullptr;
struct sigaction pythons_handler;

void on_ctrl_c(int signal) {
  if (std::atomic<bool>* const flag = flag_for_ctrl_c) *flag = true;
  pythons_handler.sa_handler(signal);
}

bool is_main_thread() {
  thread_local pid_t known_in = 0;
  thread_local bool is_main = false;
  // A fork makes a main thread of the one that called it.
  if (const pid_t process = getpid(); std::exchange(known_in, process) != process)
    is_main = gettid() == process;
  return is_main;
}

bool catch_ctrl_c(std::atomic<bool>& flag) {
  if (flag_for_ctrl_c != nullptr || !is_main_thread()) return false;
  sigaction(SIGINT, nullptr, &pythons_handler);
  if (pythons_handler.sa_handler == SIG_IGN || pythons_handler.sa_handler == SIG_DFL ||
      (pythons_handler.sa_flags & SA_SIGINFO) != 0) {
    return false;
  }
  flag_for_ctrl_c = &flag;
  struct sigaction ours = pythons_handler;
  ours.sa_handler = on_ctrl_c;
  sigaction(SIGINT, &ours, nullptr);
  return true;
}

}  // namespace

host::Hooks Caller::hooks() {
  const auto keep = [this](const std::string& message) {
    const std::scoped_lock lock(mutex_);
    warnings_.push_back(message);
  };
  return {.log = keep, .interrupt = &interrupt_};
}

void Caller::give_warnings() {
  std::vector<std::string> messages;
  {
    const std::scoped_lock lock(mutex_);
    messages.swap(warnings_);
  }
  for (const std::string& message : messages)
    py::module_::import("vernier._errors").attr("warn")(to_text(message));
}

NativeCall::NativeCall(Caller& caller) : caller_(caller) {
  if (is_exiting && !is_main_thread()) {
    PyErr_SetNone(PyExc_SystemExit);
    throw py::error_already_set();
  }
  if (caller.is_busy_)
    throw std::runtime_error("it is in another call; give each thread an object of its own");
  running_calls().push_back(&caller.interrupt_);
  caller.is_busy_ = true;
  caller.interrupt_ = false;
  catches_ctrl_c_ = catch_ctrl_c(caller.interrupt_);
  thread_ = PyEval_SaveThread();
}

NativeCall::~NativeCall() {
  if (catches_ctrl_c_) {
    sigaction(SIGINT, &pythons_handler, nullptr);
    flag_for_ctrl_c = nullptr;
  }
  PyEval_RestoreThread(thread_);
  caller_.is_busy_ = false;
  std::erase(running_calls(), &caller_.interrupt_);
}

void NativeCall::note_keyboard_interrupt() { has_keyboard_interrupt = true; }

void NativeCall::raise_signals() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  if (!has_keyboard_interrupt || !is_main_thread()) return;
  has_keyboard_interrupt = false;
  PyErr_SetNone(PyExc_KeyboardInterrupt);
  throw py::error_already_set();
}

void NativeCall::end_all() {
  is_exiting = true;
  while (!running_calls().empty()) {
    for (std::atomic<bool>* const flag : running_calls()) *flag = true;
    const py::gil_scoped_release without_gil;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

void NativeCall::forget_all() { running_calls().clear(); }

}  // namespace vernier::python
