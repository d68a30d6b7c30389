#include "lib/formats/models/xacro.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <utility>

#include "text/text.hpp"

namespace vernier::models {
namespace {

/// Collects what a child process writes to one of its streams.
class Pipe {
 public:
  Pipe() {
    if (pipe2(ends_.data(), O_CLOEXEC) != 0) throw std::runtime_error("cannot make a pipe");
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    for (const int end : ends_) {
      if (end >= 0) close(end);
    }
  }

  /// -1 once the child has closed its end.
  int read_end() const { return ends_[0]; }
  int write_end() const { return ends_[1]; }
  void close_write_end() { close(std::exchange(ends_[1], -1)); }

  void read_some() {
    std::array<char, 1 << 16> chunk;
    const ssize_t count = read(ends_[0], chunk.data(), chunk.size());
    if (count > 0) {
      text.append(chunk.data(), static_cast<std::size_t>(count));
    } else if (count == 0 || errno != EINTR) {
      close(std::exchange(ends_[0], -1));
    }
  }

  std::string text;

 private:
  std::array<int, 2> ends_{};
};

/// Returns 0, or the number of the error.
int spawn(std::vector<std::string> words, Pipe& out, Pipe& err, pid_t& child) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  // Standard input may carry the queries.
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, out.write_end(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, err.write_end(), STDERR_FILENO);
  const int error = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  out.close_write_end();
  err.close_write_end();
  return error;
}

/// Whether it succeeded. In a process that ignores SIGCHLD the status is lost, and counts as good.
bool wait_for(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status == 0;
}

struct Printed {
  std::string out;
  /// The start of what the program wrote to standard error.
  std::string complaint;
};

[[noreturn]] void refuse_expansion(const std::string& path, const std::string& complaint) {
  throw InputError(fmt::format("{}: xacro failed: {}", path,
                               complaint.empty() ? "it gave no cause" : complaint));
}

/// Returns nullopt if there is no xacro on PATH. Throws InputError if it fails.
std::optional<Printed> run_xacro(const std::string& path, const std::vector<std::string>& arguments,
                                 Files files, Context context) {
  // An absolute path cannot be mistaken for an option.
  std::vector<std::string> words{"xacro", std::filesystem::absolute(path)};
  words.insert(words.end(), arguments.begin(), arguments.end());
  Pipe out;
  Pipe err;
  pid_t child = 0;
  if (const int error = spawn(words, out, err, child); error != 0) {
    if (error == ENOENT) return std::nullopt;
    throw InputError(fmt::format("{}: cannot run xacro: {}", path, std::strerror(error)));
  }

  try {
    while (out.read_end() >= 0 || err.read_end() >= 0) {
      std::array<pollfd, 2> ready{{{out.read_end(), POLLIN, 0}, {err.read_end(), POLLIN, 0}}};
      poll(ready.data(), ready.size(), 100);
      if (ready[0].revents != 0) out.read_some();
      if (ready[1].revents != 0) err.read_some();
      files.check_limit("file_bytes", static_cast<double>(out.text.size() + err.text.size()), path,
                        context);
      context.throw_if_stopped();
    }
  } catch (...) {
    kill(child, SIGKILL);
    wait_for(child);
    throw;
  }

  std::string complaint(text::trimmed(err.text).substr(0, 2000));
  if (!wait_for(child)) refuse_expansion(path, complaint);
  return Printed{std::move(out.text), std::move(complaint)};
}

/// Tells the host of each file that the macros include or load, so that it never writes over them.
void note_dependencies(const std::string& path, std::vector<std::string> arguments, Files files,
                       Context context) {
  arguments.emplace_back("--deps");
  std::string listed;
  try {
    listed = run_xacro(path, arguments, files, context).value_or(Printed{}).out;
  } catch (const InputError&) {
    context.warn(path + ": `xacro --deps` failed, so an output could replace a file that it reads");
  }
  // The paths are absolute and joined by spaces, and may hold spaces themselves.
  for (std::string_view rest = text::trimmed(listed); !rest.empty();) {
    const std::string_view file = rest.substr(0, rest.find(" /"));
    files.resolve(std::string(file), path);
    rest = text::trimmed(rest.substr(file.size()));
  }
}

}  // namespace

std::optional<std::string> expand_xacro(const std::string& path,
                                        const std::vector<std::string>& arguments, Files files,
                                        Context context) {
  std::optional<Printed> printed = run_xacro(path, arguments, files, context);
  if (!printed) return std::nullopt;
  if (printed->out.empty()) refuse_expansion(path, printed->complaint);
  if (!printed->complaint.empty())
    context.warn(fmt::format("{}: xacro says: {}", path, printed->complaint));
  note_dependencies(path, arguments, files, context);
  return std::move(printed->out);
}

}  // namespace vernier::models
