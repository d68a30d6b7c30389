#include "isolate/crash.hpp"

#include <dlfcn.h>
#include <execinfo.h>
#include <fmt/core.h>
#include <unistd.h>
#include <vernier/abi/plugin.h>

#include <array>
#include <atomic>

#include "loader/signal_stack.hpp"

namespace vernier::host {
namespace {

void (*blame_plugin)(const char*, int) = nullptr;

/// These calls are not safe in a signal handler, but the process is lost anyway, and the alarm ends
/// any deadlock.
void on_fatal_signal(int signal) {
  // When several threads crash together, the others must not end the process before the first has
  // spoken.
  static std::atomic_flag is_handling;
  while (is_handling.test_and_set()) pause();
  alarm(1);
  std::array<void*, 64> frames{};
  const int count = backtrace(frames.data(), frames.size());
  for (int i = 0; i < count; ++i) {
    Dl_info place{};
    if (dladdr(frames[static_cast<std::size_t>(i)], &place) == 0) continue;
    void* library = dlopen(place.dli_fname, RTLD_NOLOAD | RTLD_NOW);
    void* entry = library != nullptr ? dlsym(library, "vernier_entry") : nullptr;
    if (entry == nullptr) continue;
    const vernier_plugin* const* plugins =
        reinterpret_cast<const vernier_library* (*)()>(entry)()->plugins;
    std::array<char, 256> title{};
    if (plugins[1] == nullptr) {
      fmt::format_to_n(title.data(), title.size() - 1, "{} '{}'", plugins[0]->kind,
                       plugins[0]->name);
    } else {
      fmt::format_to_n(title.data(), title.size() - 1, "a plugin in {}", place.dli_fname);
    }
    blame_plugin(title.data(), signal);
    break;
  }
  std::signal(signal, SIG_DFL);
  raise(signal);
}

}  // namespace

void watch_for_crashes(void (*blame)(const char* title, int signal)) {
  blame_plugin = blame;
  struct sigaction action{};
  action.sa_handler = on_fatal_signal;
  action.sa_flags = SA_ONSTACK;
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, where_are_you}) {
    sigaction(signal, &action, nullptr);
  }
  provide_signal_stack();
}

}  // namespace vernier::host
