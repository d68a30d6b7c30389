// A spare stack, on which a signal handler can run after a plugin has overflowed its thread's own.
#pragma once

namespace vernier::host {

/// Gives the calling thread one for as long as it lives. It does nothing if the thread has one, or
/// if the process has no handler for crashes that would use it.
void provide_signal_stack();

}  // namespace vernier::host
