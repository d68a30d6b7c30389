#include "isolate/worker.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <system_error>
#include <thread>

#include "isolate/crash.hpp"
#include "isolate/shared_memory.hpp"
#include "loader/call_context.hpp"

namespace vernier::host {

struct SharedNotes {
  std::atomic<unsigned> beats = 0;
  std::atomic<bool> is_preparing{false};
  Crash crash{};
};

namespace {

SharedNotes* own_notes = nullptr;

void note_crash(const Crash& crash, int /*signal*/) { own_notes->crash = crash; }

void send_framed(int socket, std::string_view message) {
  const std::size_t size = message.size();
  const std::string frame =
      std::string(reinterpret_cast<const char*>(&size), sizeof size).append(message);
  for (std::size_t sent = 0; sent < frame.size();) {
    const ssize_t count = ::send(socket, &frame[sent], frame.size() - sent, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return;  // The reader finds out that the other side is gone.
    sent += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
  }
}

std::optional<std::string> take_frame(std::string& received) {
  std::size_t size = 0;
  if (received.size() < sizeof size) return std::nullopt;
  std::memcpy(&size, received.data(), sizeof size);
  if (received.size() - sizeof size < size) return std::nullopt;
  std::string message = received.substr(sizeof size, size);
  received.erase(0, sizeof size + size);
  return message;
}

/// Returns false once the other side has gone.
bool receive_more(int socket, std::string& received) {
  std::array<char, 1 << 16> chunk;
  const ssize_t count = read(socket, chunk.data(), chunk.size());
  if (count > 0) received.append(chunk.data(), static_cast<std::size_t>(count));
  return count > 0 || (count < 0 && errno == EINTR);
}

}  // namespace

void Channel::send(std::string_view message) const { send_framed(socket_, message); }
void Channel::beat(bool is_preparing) const {
  notes_.is_preparing = is_preparing;
  ++notes_.beats;
}

std::optional<std::string> Channel::receive() {
  for (;;) {
    if (auto message = take_frame(received_)) return message;
    if (!receive_more(socket_, received_)) return std::nullopt;
  }
}

Worker::Worker(const std::function<void(Channel&)>& body)
    : notes_(make_shared_with_children<SharedNotes>()) {
  std::array<int, 2> sockets{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets.data()) == 0) child_ = fork();
  if (child_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start a worker");
  socket_ = sockets[child_ == 0 ? 1 : 0];
  close(sockets[child_ == 0 ? 0 : 1]);
  if (child_ != 0) return;

  prctl(PR_SET_PDEATHSIG, SIGKILL);
  own_notes = notes_.get();
  watch_for_crashes(note_crash);
  // A plugin may also end the process by calling `exit`.
  std::atexit([] { name_running_plugin(own_notes->crash); });
  // The child never returns: the objects on its stack are the parent's to destroy.
  [&]() noexcept {
    Channel channel(socket_, *notes_);
    body(channel);
  }();
  std::fflush(nullptr);
  _exit(0);
}

Worker::~Worker() {
  shutdown(socket_, SHUT_RDWR);
  reap(2);
  close(socket_);
}

void Worker::reap(double patience) {
  for (const Stopwatch waited; !ended_;
       std::this_thread::sleep_for(std::chrono::microseconds(200))) {
    if (waited.seconds() > patience) kill(child_, SIGKILL);
    ended_ = waitpid(child_, &status_, WNOHANG) != 0;
  }
}

void Worker::send(std::string_view message) const { send_framed(socket_, message); }
bool Worker::has_crashed() const { return ended_ && WIFSIGNALED(status_); }
bool Worker::is_preparing() const { return notes_->is_preparing; }
unsigned Worker::beats() const { return notes_->beats; }

void Worker::interrupt() const {
  if (!ended_) kill(child_, SIGINT);
}

double Worker::peak_memory_mb() const {
  std::ifstream status(fmt::format("/proc/{}/status", child_));
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("VmHWM:")) return std::round(std::stod(line.substr(6)) * 1024 / 1e5) / 10;
  }
  return 0;
}

std::optional<std::string> Worker::receive(double seconds) {
  for (const Stopwatch waited;;) {
    if (auto message = take_frame(received_)) return message;
    pollfd ready{socket_, POLLIN, 0};
    const double left = std::clamp(seconds - waited.seconds(), 0.0, 3600.0);
    if (ended_ || poll(&ready, 1, static_cast<int>(std::ceil(left * 1000))) <= 0)
      return std::nullopt;
    if (!receive_more(socket_, received_)) reap(2);
  }
}

void Worker::stop() {
  if (!ended_) kill(child_, where_are_you);
  reap(0.5);
}

std::string Worker::fate() const {
  if (!WIFSIGNALED(status_))
    return fmt::format("ended the process with exit code {}", WEXITSTATUS(status_));
  return fmt::format("crashed with signal {} ({})", WTERMSIG(status_),
                     strsignal(WTERMSIG(status_)));
}

std::string Worker::culprit() const {
  const auto& title = notes_->crash.culprit;
  return {title.data(), strnlen(title.data(), title.size())};
}

std::string Worker::backtrace() const { return backtrace_of(notes_->crash); }

}  // namespace vernier::host
