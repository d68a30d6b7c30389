// The program's standard output, its progress line and its signals.
#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <string_view>

#include "loader/call_context.hpp"

namespace vernier::host {

/// The exit codes.
enum Exit { all_solved = 0, some_unsolved = 1, bad_input = 2, plugin_failed = 3 };

/// The program makes one Console before anything else. It keeps standard output for itself: what
/// plugins print there goes to standard error. The first Ctrl-C asks the work to stop, and the
/// second ends the program.
class Console {
 public:
  Console();

  /// Returns false once the reader has gone. Throws InputError for any other failure.
  bool print(std::string_view text);
  /// Writes a line to standard error.
  void report(const std::string& line);
  /// Shows progress only on a terminal, and only once the work has taken a while.
  void show_progress(std::size_t done, std::optional<std::size_t> total, double part_of_next = 0);
  void clear_progress();

  bool interrupted() const;
  /// Returns the hooks through which a runner gives warnings and learns of Ctrl-C.
  Hooks hooks();

 private:
  int output_;
  bool on_terminal_;
  bool progress_shown_ = false;
  std::optional<Stopwatch> work_clock_;
  std::size_t done_at_first_ = 0;
  double last_shown_ = 0.2;
};

}  // namespace vernier::host
