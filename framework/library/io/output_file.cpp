#include "io/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <filesystem>
#include <utility>
#include <vernier/error.hpp>

#include "io/input.hpp"

namespace vernier::host {

int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return errno;
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  return 0;
}

void warn(const Log& log, const std::string& message) {
  try {
    if (log) return log(message);
    // NOLINTNEXTLINE(bugprone-empty-catch)
  } catch (...) {
    // An exception could not pass through the plugin that gave the warning.
  }
  write_all(STDERR_FILENO, "vernier: warning: " + message + "\n");
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)), destination_(path_) {
  struct stat existing{};
  const bool exists = stat(path_.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail(errno);
    return;
  }
  if (exists) destination_ = std::filesystem::canonical(path_);  // A link stays a link.

  // A file with no name until its commit leaves nothing behind even when the process is killed.
  const std::string directory = directory_of(destination_);
  if (path_exists("/proc/self/fd")) {
    descriptor_ = open(directory.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  }
  static std::atomic<unsigned> serial = 0;
  temporary_ = fmt::format("{}/.vernier-{}-{}.part", directory, getpid(), serial++);
  if (descriptor_ < 0) {
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_TRUNC | O_WRONLY | O_CLOEXEC, 0666);
  }
  if (descriptor_ < 0) fail(errno);
  if (exists) fchmod(descriptor_, existing.st_mode & 0777);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  pending_ += bytes;
  if (pending_.size() >= 1 << 16) flush();
}

void OutputFile::flush() {
  if (const int error = write_all(descriptor_, pending_)) fail(error);
  pending_.clear();
}

void OutputFile::commit() {
  flush();
  if (temporary_.empty()) return;
  if (fsync(descriptor_) != 0) fail(errno);
  struct stat status{};
  if (fstat(descriptor_, &status) == 0 && status.st_nlink == 0) {
    const std::string unnamed = fmt::format("/proc/self/fd/{}", descriptor_);
    unlink(temporary_.c_str());
    if (linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      fail(errno);
    }
  }
  if (rename(temporary_.c_str(), destination_.c_str()) != 0) fail(errno);
  temporary_.clear();
}

void OutputFile::fail(int error) const {
  throw InputError(path_ + ": cannot write it: " + std::generic_category().message(error));
}

void require_not_overwritten(const std::string& input, const std::vector<std::string>& outputs) {
  for (const std::string& output : outputs) {
    std::error_code missing;
    if (!std::filesystem::equivalent(input, output, missing)) continue;
    throw InputError(output + ": this run reads that file, so it will not write over it");
  }
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace vernier::host
