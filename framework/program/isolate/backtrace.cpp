// Turns the frames of a crash into names and lines. It runs in the parent, which is sound.
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <boost/core/demangle.hpp>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <span>
#include <vector>

#include "io/words.hpp"
#include "isolate/crash.hpp"

namespace vernier::host {
namespace {

/// Returns what addr2line prints for a frame: a function and a place, then the same for each
/// function that it was inlined into. It is empty if there is no such program.
std::vector<std::string> look_up(const Crash::Frame& frame) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> output(std::tmpfile(), std::fclose);
  if (!output) return {};
  std::array<std::string, 4> words{"addr2line", "-Cfise", frame.library.data(),
                                   fmt::format("{:#x}", frame.offset)};
  const std::array<char*, 5> pointers{words[0].data(), words[1].data(), words[2].data(),
                                      words[3].data(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), stream);
  pid_t child = 0;
  int status = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0 || waitpid(child, &status, 0) < 0 || status != 0) return {};
  std::string text(1 << 16, '\0');
  text.resize(std::max<ssize_t>(pread(fileno(output.get()), text.data(), text.size(), 0), 0));
  return split(trimmed(text), '\n');
}

}  // namespace

std::string backtrace_of(const Crash& crash) {
  std::string text;
  for (const Crash::Frame& frame :
       std::span(crash.frames).first(std::min(crash.frame_count, crash.frames.size()))) {
    const std::string address = fmt::format(
        "{}+{:#x}", std::filesystem::path(frame.library.data()).filename().string(), frame.offset);
    std::vector<std::string> lines = look_up(frame);
    if (lines.size() < 2) lines = {"??", "??"};
    for (std::size_t i = 0; i + 1 < lines.size(); i += 2) {
      const std::string name =
          lines[i] != "??" ? lines[i] : boost::core::demangle(frame.symbol.data());
      // The rest is the host's side of the call.
      if (name.starts_with("vernier::detail::Bridge") || name.starts_with("__libc_start"))
        return text;
      const bool has_line = !lines[i + 1].starts_with("??") && !lines[i + 1].ends_with(":?");
      text += fmt::format("\n  at {:.160}{}({})", name, name.empty() ? "" : " ",
                          has_line ? lines[i + 1] : address);
    }
  }
  return text;
}

}  // namespace vernier::host
