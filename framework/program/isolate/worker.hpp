// A child process that may crash or hang without taking its parent along.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace vernier::host {

/// Memory that both processes see.
struct SharedNotes;

/// The child's end of the connection.
class Channel {
 public:
  Channel(int socket, SharedNotes& notes) : socket_(socket), notes_(notes) {}

  void send(std::string_view message) const;
  /// Waits for the next message. Returns nullopt once the parent has hung up.
  std::optional<std::string> receive();
  /// Shows the parent that work goes on. No time limit applies to preparing.
  void beat(bool is_preparing = false) const;

 private:
  int socket_;
  SharedNotes& notes_;
  std::string received_;
};

class Worker {
 public:
  /// Forks, and runs the body in the child. The parent must have no other threads.
  explicit Worker(const std::function<void(Channel&)>& body);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  /// Hangs up, gives the child a moment to end by itself, and kills it.
  ~Worker();

  void send(std::string_view message) const;
  /// Returns the next message, if one comes within the time. A signal ends the wait early.
  std::optional<std::string> receive(double seconds);
  /// Returns the socket, so that a caller can wait on several workers at once.
  int descriptor() const { return socket_; }
  unsigned beats() const;
  bool is_preparing() const;
  void interrupt() const;
  double peak_memory_mb() const;

  bool has_ended() const { return ended_; }
  bool has_crashed() const;
  /// Ends a child that does not answer, after asking it where it is.
  void stop();
  /// Says how the child ended, as in "crashed with signal 11 (Segmentation fault)".
  std::string fate() const;
  /// Returns the title of the plugin that ran when the child ended. It is empty if that is unknown.
  std::string culprit() const;
  /// Says where that plugin was, in lines that each follow a newline. There may be none.
  std::string backtrace() const;

 private:
  void reap(double patience);

  std::shared_ptr<SharedNotes> notes_;
  int socket_ = -1;
  pid_t child_ = -1;
  std::string received_;
  bool ended_ = false;
  int status_ = 0;
};

}  // namespace vernier::host
