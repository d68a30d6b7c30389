#include "loader/signal_stack.hpp"

#include <csignal>
#include <memory>

namespace vernier::host {
namespace {

class SignalStack {
 public:
  SignalStack() {
    const stack_t stack{memory_.get(), 0, size};
    sigaltstack(&stack, nullptr);
  }
  SignalStack(const SignalStack&) = delete;
  SignalStack& operator=(const SignalStack&) = delete;
  ~SignalStack() {
    const stack_t none{nullptr, SS_DISABLE, 0};
    sigaltstack(&none, nullptr);
  }

 private:
  static constexpr std::size_t size = 1 << 18;
  std::unique_ptr<char[]> memory_ = std::make_unique_for_overwrite<char[]>(size);
};

}  // namespace

void provide_signal_stack() {
  struct sigaction on_crash{};
  stack_t present{};
  sigaction(SIGSEGV, nullptr, &on_crash);
  sigaltstack(nullptr, &present);
  if ((on_crash.sa_flags & SA_ONSTACK) == 0 || (present.ss_flags & SS_DISABLE) == 0) return;
  thread_local const SignalStack stack;
}

}  // namespace vernier::host
