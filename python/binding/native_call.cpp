#include "native_call.hpp"

#include <csignal>
#include <utility>

#include "conversion.hpp"
#include "exit_guard.hpp"

namespace vernier::python {
namespace {

/// While it lives on the main thread, Ctrl-C sets a flag too. Python's own handler only leaves a
/// note for the interpreter, which is not running during a call.
class CtrlCWatch {
 public:
  explicit CtrlCWatch(std::atomic<bool>& flag) {
    if (flag_ != nullptr || !is_main_thread()) return;
    sigaction(SIGINT, nullptr, &pythons_);
    if (pythons_.sa_handler == SIG_IGN || pythons_.sa_handler == SIG_DFL ||
        (pythons_.sa_flags & SA_SIGINFO) != 0)
      return;
    is_watching_ = true;
    flag_ = &flag;
    struct sigaction ours = pythons_;
    ours.sa_handler = handle;
    sigaction(SIGINT, &ours, nullptr);
  }
  CtrlCWatch(const CtrlCWatch&) = delete;
  CtrlCWatch& operator=(const CtrlCWatch&) = delete;
  ~CtrlCWatch() {
    if (!is_watching_) return;
    // A plugin may have set a handler of its own.
    struct sigaction present{};
    sigaction(SIGINT, nullptr, &present);
    if (present.sa_handler == handle) sigaction(SIGINT, &pythons_, nullptr);
    flag_ = nullptr;
  }

 private:
  static void handle(int signal) {
    if (std::atomic<bool>* const flag = flag_) *flag = true;
    pythons_.sa_handler(signal);
  }

  static inline std::atomic<std::atomic<bool>*> flag_ = nullptr;
  static inline struct sigaction pythons_{};
  bool is_watching_ = false;
};

thread_local Caller* present_caller = nullptr;

}  // namespace

host::Log Caller::log() {
  return [this](const std::string& message) {
    const std::scoped_lock lock(mutex_);
    warnings_.push_back(message);
  };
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

bool Caller::raise_later(const py::error_already_set& raised) {
  if (present_caller == nullptr) return false;
  present_caller->to_raise_ = std::make_exception_ptr(raised);
  present_caller->interrupt_ = true;
  return true;
}

void Caller::run_erased(const std::function<void()>& work) {
  if (is_busy_)
    throw std::runtime_error("the pipeline is in another call; give each thread one of its own");
  const ExitGuard guard(&interrupt_);
  is_busy_ = true;
  interrupt_ = false;
  Caller* const outer = std::exchange(present_caller, this);
  std::exception_ptr failure;
  {
    const CtrlCWatch watch(interrupt_);
    const py::gil_scoped_release without_gil;
    try {
      work();
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
  }
  present_caller = outer;
  is_busy_ = false;
  if (to_raise_) std::rethrow_exception(std::exchange(to_raise_, nullptr));
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  give_warnings();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace vernier::python
