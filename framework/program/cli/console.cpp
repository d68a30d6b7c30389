#include "cli/console.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <system_error>
#include <utility>

#include "io/output_file.hpp"
#include "io/words.hpp"
#include "isolate/crash.hpp"

namespace vernier::host {
namespace {

std::atomic<bool> stop_requested = false;
pid_t main_process = 0;

void on_stop_signal(int signal) {
  // A worker hears one Ctrl-C twice: from the terminal and from its parent. Some tools, such as
  // `timeout`, send their one signal twice as well, so a repeat counts only after a pause.
  static timespec first{};
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  if (!stop_requested.exchange(true)) first = now;
  const auto milliseconds =
      (now.tv_sec - first.tv_sec) * 1000 + (now.tv_nsec - first.tv_nsec) / 1000000;
  if (milliseconds > 200 && getpid() == main_process) _exit(128 + signal);
}

void report_crash(const Crash& crash, int signal) {
  write_all(STDERR_FILENO, fmt::format("vernier: {} crashed with signal {} ({}); with --isolate "
                                       "that costs one query, and you get a backtrace\n",
                                       crash.culprit.data(), signal, strsignal(signal)));
  _exit(plugin_failed);
}

}  // namespace

Console::Console()
    : output_(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3)), on_terminal_(isatty(STDERR_FILENO) != 0) {
  dup2(STDERR_FILENO, STDOUT_FILENO);
  // What a plugin prints must not wait in a buffer that a crash, or the end of a worker, would
  // lose.
  std::setvbuf(stdout, nullptr, _IONBF, 0);
  // A parent may have had SIGCHLD ignored, and then nothing would be learnt of how a worker ended.
  std::signal(SIGCHLD, SIG_DFL);
  main_process = getpid();
  watch_for_crashes(report_crash);
  // SA_RESTART is left out, so that a signal also ends a wait for the next query.
  struct sigaction action{};
  action.sa_handler = on_stop_signal;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // A closed pipe or a file size limit is then an error that can be handled.
  action.sa_handler = SIG_IGN;
  sigaction(SIGPIPE, &action, nullptr);
  sigaction(SIGXFSZ, &action, nullptr);
}

bool Console::print(std::string_view text) {
  if (progress_shown_ && isatty(output_) != 0) clear_progress();
  const int error = write_all(output_, text);
  if (error == 0 || error == EPIPE) return error == 0;
  throw InputError("cannot write to standard output: " + std::generic_category().message(error));
}

void Console::report(const std::string& line) {
  clear_progress();
  write_all(STDERR_FILENO, "vernier: " + line + "\n");
}

void Console::show_progress(std::size_t done, std::optional<std::size_t> total,
                            double part_of_next) {
  if (!on_terminal_) return;
  if (!work_clock_) {
    work_clock_.emplace();
    done_at_first_ = done;
  }
  const double now = work_clock_->seconds();
  if (now < last_shown_ + 0.1) return;
  last_shown_ = now;
  std::string line = fmt::format("{} done", done);
  if (total) {
    constexpr std::size_t width = 30;
    const double reached = static_cast<double>(done) + part_of_next;
    const double share = std::clamp(reached / static_cast<double>(*total), 0.0, 1.0);
    const double rate = (reached - static_cast<double>(done_at_first_)) / now;
    line =
        fmt::format("[{:<{}}] {} of {}", std::string(static_cast<std::size_t>(share * width), '#'),
                    width, done, *total);
    if (rate > 0)
      line +=
          ", " + spell_seconds(std::ceil((static_cast<double>(*total) - reached) / rate)) + " left";
  }
  write_all(STDERR_FILENO, "\r" + line + "\x1b[K");
  progress_shown_ = true;
}

void Console::clear_progress() {
  if (std::exchange(progress_shown_, false)) write_all(STDERR_FILENO, "\r\x1b[K");
}

bool Console::interrupted() const { return stop_requested; }

Hooks Console::hooks() {
  return {.log = [this](const std::string& message) { report("warning: " + message); },
          .interrupt = &stop_requested};
}

}  // namespace vernier::host
