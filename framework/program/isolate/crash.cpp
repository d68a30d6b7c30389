#include "isolate/crash.hpp"

#include <dlfcn.h>
#include <execinfo.h>
#include <fmt/format.h>
#include <unistd.h>
#include <vernier/abi/plugin.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <span>
#include <utility>

#include "loader/call_context.hpp"
#include "loader/signal_stack.hpp"

namespace vernier::host {
namespace {

void (*blame_plugin)(const Crash&, int) = nullptr;

template <std::size_t size>
void copy_text(std::string_view text, std::array<char, size>& to) {
  to[text.copy(to.data(), size - 1)] = '\0';
}

using Title = decltype(Crash::culprit);

/// Writes the title of the plugin that a library holds, if it holds any. The heap may be corrupt,
/// so this makes no string.
void name_plugin_in(const char* file, Title& title) {
  void* library = dlopen(file, RTLD_NOLOAD | RTLD_NOW);
  void* entry = library != nullptr ? dlsym(library, "vernier_entry") : nullptr;
  if (entry == nullptr) return;
  const vernier_plugin* const* plugins =
      reinterpret_cast<const vernier_library* (*)()>(entry)()->plugins;
  // A library may hold several plugins, and a class may be of several kinds.
  const std::string_view running = Running::title() != nullptr ? Running::title() : "";
  for (const vernier_plugin* const* each = plugins; *each != nullptr; ++each) {
    Title name{};
    fmt::format_to_n(name.data(), name.size() - 1, " '{}'", (*each)->name);
    if (running.ends_with(name.data())) return copy_text(running, title);
  }
  if (plugins[1] == nullptr) {
    fmt::format_to_n(title.data(), title.size() - 1, "{} '{}'", plugins[0]->kind, plugins[0]->name);
  } else {
    fmt::format_to_n(title.data(), title.size() - 1, "a plugin in {}", file);
  }
}

void describe_crash(Crash& crash) {
  std::array<void*, 64> frames{};
  const int count = backtrace(frames.data(), frames.size());
  Dl_info host{};
  dladdr(reinterpret_cast<void*>(&watch_for_crashes), &host);
  Dl_info place{};
  const auto is_foreign = [&](void* frame) {
    return dladdr(frame, &place) != 0 && place.dli_fbase != host.dli_fbase;
  };
  // The handler's own frames end with the one that returns from a signal. That comes again if
  // another handler has passed the signal on.
  std::span<void* const> left = std::span(frames).first(static_cast<std::size_t>(count));
  const auto signal_return = std::ranges::find_if(left, is_foreign);
  if (signal_return != left.end())
    left = {std::find(left.rbegin(), left.rend(), *signal_return).base(), left.end()};
  bool is_innermost = true;
  bool is_in_python = false;
  const void* last = nullptr;
  for (void* const frame : left) {
    // A function that calls itself is listed once.
    if (std::exchange(last, frame) == frame || !is_foreign(frame)) continue;
    // A library that has called a plugin in Python is not to blame for it.
    is_in_python |=
        place.dli_sname != nullptr && std::string_view(place.dli_sname).starts_with("_PyEval");
    if (crash.culprit[0] == '\0' && !is_in_python) name_plugin_in(place.dli_fname, crash.culprit);
    if (crash.frame_count == crash.frames.size()) continue;
    Crash::Frame& noted = crash.frames[crash.frame_count++];
    copy_text(place.dli_fname, noted.library);
    copy_text(place.dli_sname != nullptr ? place.dli_sname : "", noted.symbol);
    // An outer frame holds the address after its call, which may belong to the next line.
    noted.offset = static_cast<char*>(frame) - static_cast<char*>(place.dli_fbase) -
                   (std::exchange(is_innermost, false) ? 0 : 1);
  }
  // A plugin in Python has no library of its own.
  if (crash.culprit[0] == '\0') name_running_plugin(crash);
}

/// These calls are not safe in a signal handler, but the process is lost anyway, and the alarm ends
/// any deadlock.
void on_fatal_signal(int signal) {
  // When several threads crash together, the others must not end the process before the first has
  // spoken.
  static std::atomic_flag is_handling;
  while (is_handling.test_and_set()) pause();
  alarm(1);
  static Crash crash;
  describe_crash(crash);
  if (crash.culprit[0] != '\0') blame_plugin(crash, signal);
  std::signal(signal, SIG_DFL);
  raise(signal);
}

}  // namespace

void name_running_plugin(Crash& crash) {
  if (Running::title() != nullptr) copy_text(Running::title(), crash.culprit);
}

void watch_for_crashes(void (*blame)(const Crash& crash, int signal)) {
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
