// Finds out which plugin was running when the process crashed.
#pragma once

#include <csignal>

namespace vernier::host {

/// This signal is treated as a crash, so that a process which hangs can be asked where it is.
inline constexpr int where_are_you = SIGUSR1;

/// On a fatal signal, calls `blame` with the title of the innermost plugin on the stack, if there
/// is one. Then the signal takes its course.
void watch_for_crashes(void (*blame)(const char* title, int signal));

}  // namespace vernier::host
