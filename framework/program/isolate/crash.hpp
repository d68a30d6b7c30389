// Finds out which plugin was running when the process crashed, and where.
#pragma once

#include <array>
#include <csignal>
#include <cstddef>
#include <cstdint>
#include <string>

namespace vernier::host {

/// This signal is treated as a crash, so that a process which hangs can be asked where it is.
inline constexpr int where_are_you = SIGUSR1;

/// A Crash holds no pointers, so that it can lie in memory that a parent process sees.
struct Crash {
  struct Frame {
    std::array<char, 512> library{};
    /// This is the address within the library's file.
    std::uintptr_t offset = 0;
    /// The symbol is empty unless the library exports the function.
    std::array<char, 128> symbol{};
  };

  /// This is the title of the plugin that was running. It is empty if that is unknown.
  std::array<char, 256> culprit{};
  /// The innermost frame is first. The host's own frames are left out.
  std::array<Frame, 16> frames{};
  std::size_t frame_count = 0;
};

/// Makes the plugin that this thread is running the culprit, if it is running any.
void name_running_plugin(Crash& crash);

/// On a fatal signal, calls `blame` if a plugin was running. Then the signal takes its course.
void watch_for_crashes(void (*blame)(const Crash& crash, int signal));

/// Returns a line for each frame, each after a newline. If binutils' addr2line is installed, the
/// lines have the names of functions, and their source lines where a library has them.
std::string backtrace_of(const Crash& crash);

}  // namespace vernier::host
