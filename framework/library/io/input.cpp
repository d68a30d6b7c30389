#include "io/input.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <utility>
#include <vernier/error.hpp>

#include "io/words.hpp"

namespace vernier::host {
namespace {

namespace fs = std::filesystem;

std::string expand_prefix(const std::string& path) {
  const std::string head = path.substr(0, path.find('/'));
  std::string variable;
  if (head == "~") variable = "HOME";
  if (head.starts_with('$')) variable = head.substr(1);
  if (head.starts_with("${") && head.ends_with('}')) variable = head.substr(2, head.size() - 3);
  const char* value = variable.empty() ? nullptr : std::getenv(variable.c_str());
  return value == nullptr ? path : value + path.substr(head.size());
}

/// Inside double quotes, "maps\test.png" has already lost its "\t" to a tab.
std::string with_slashes(std::string path) {
  for (const auto& [escaped, meant] : {std::pair{"\\", "/"},
                                       {"\t", "/t"},
                                       {"\n", "/n"},
                                       {"\r", "/r"},
                                       {"\b", "/b"},
                                       {"\f", "/f"}}) {
    path = replace_all(std::move(path), escaped, meant);
  }
  return path;
}

/// The one existing path that differs only in letter case, or else the path as it is.
fs::path match_case(const fs::path& path) {
  fs::path matched;
  for (const fs::path& part : path) {
    if (path_exists(matched / part)) {
      matched /= part;
      continue;
    }
    std::vector<fs::path> alike;
    std::error_code error;
    for (const auto& entry : fs::directory_iterator(matched.empty() ? "." : matched, error)) {
      const fs::path name = entry.path().filename();
      if (lower_case(name.string()) == lower_case(part.string())) alike.push_back(name);
    }
    if (alike.size() != 1) return path;
    matched /= alike.front();
  }
  return matched;
}

[[noreturn]] void throw_unreadable(const std::string& name, int error) {
  throw InputError(name + ": cannot read it: " + std::generic_category().message(error));
}

}  // namespace

std::string resolve_path(const std::string& written, const std::string& directory) {
  const fs::path base = directory == "." ? "" : directory;
  const fs::path plain = base / expand_prefix(written);
  if (path_exists(plain)) return plain;
  return match_case(base / expand_prefix(with_slashes(written)));
}

std::string directory_of(const std::string& path) {
  const fs::path parent = fs::path(path).parent_path();
  return parent.empty() ? "." : parent;
}

std::string extension_of(const std::string& path) {
  return lower_case(fs::path(path).extension().string());
}

bool path_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) throw_unreadable(name_, errno);
  struct stat status{};
  fstat(descriptor_, &status);
  if (S_ISDIR(status.st_mode)) {
    close(descriptor_);
    throw_unreadable(name_, EISDIR);
  }
  if (S_ISREG(status.st_mode)) size_ = static_cast<std::size_t>(status.st_size);
}

InputFile::~InputFile() { close(descriptor_); }

bool InputFile::read_more(std::string& bytes) {
  std::array<char, 1 << 16> chunk;
  const ssize_t count = read(descriptor_, chunk.data(), chunk.size());
  if (count < 0 && errno == EINTR) throw Error(Status::cancelled, "interrupted");
  if (count < 0) throw_unreadable(name_, errno);
  bytes.append(chunk.data(), static_cast<std::size_t>(count));
  return count > 0;
}

namespace {

/// Calls `vet(bytes so far, offset of the newest)` after each read.
template <class Vet>
std::string read_whole(const std::string& path, const Limits& limits, Vet vet) {
  InputFile file(path);
  limits.check("file_bytes", static_cast<double>(file.size()), file.name());
  const std::string binary =
      file.name() + ": it holds NUL bytes, so it is damaged or not a text file";
  std::string bytes;
  for (std::size_t before = 0; file.read_more(bytes); before = bytes.size()) {
    if (before == 0 && looks_binary(bytes)) throw InputError(binary);
    limits.check("file_bytes", static_cast<double>(bytes.size()), file.name());
    vet(bytes, before);
  }
  bytes = decode_text(std::move(bytes));
  if (bytes.find('\0') != std::string::npos) throw InputError(binary);
  return bytes;
}

}  // namespace

std::string read_text(const std::string& path, const Limits& limits) {
  return read_whole(path, limits, [](const std::string&, std::size_t) {});
}

std::string read_lines(const std::string& path, const Limits& limits) {
  const double most = limits["line_length"];
  std::size_t line = 1;
  double length = 0;
  return read_whole(path, limits, [&](std::string_view bytes, std::size_t newest) {
    for (const char c : bytes.substr(newest)) {
      line += c == '\n' ? 1 : 0;
      length = c == '\n' || c == '\r' ? 0 : length + 1;
      if (length > most) limits.check("line_length", length, fmt::format("{}:{}", path, line));
    }
  });
}

std::string read_start(const std::string& path) {
  std::string bytes;
  InputFile(path).read_more(bytes);
  return looks_binary(bytes) ? "" : decode_text(std::move(bytes));
}

std::string LineReader::where() const { return fmt::format("{}:{}", file_.name(), line_); }

std::size_t LineReader::find_end(std::size_t from) const {
  const std::size_t unit = unit_size(*encoding_);
  const bool big = *encoding_ == Encoding::utf16be || *encoding_ == Encoding::utf32be;
  for (std::size_t at = from; at + unit <= buffer_.size(); at += unit) {
    const char low = buffer_[big ? at + unit - 1 : at];
    if (low != '\n' && low != '\r') continue;
    const auto code = std::string_view(buffer_).substr(at, unit);
    if (static_cast<std::size_t>(std::count(code.begin(), code.end(), '\0')) == unit - 1) return at;
  }
  return std::string::npos;
}

std::optional<std::string> LineReader::next_raw() {
  // A short first line must be answered without waiting for more.
  while (!encoding_) {
    ended_ = !file_.read_more(buffer_);
    if (ended_ || buffer_.size() >= 4 || buffer_.ends_with('\n')) {
      encoding_ = detect_encoding(buffer_);
    }
  }
  const std::size_t unit = unit_size(*encoding_);
  std::size_t end = find_end(begin_);
  while (end == std::string::npos && !ended_) {
    buffer_.erase(0, std::exchange(begin_, 0));
    const std::size_t whole = buffer_.size() - buffer_.size() % unit;
    if (skipping_) buffer_.erase(0, whole);
    if (!skipping_ && static_cast<double>(whole) > limits_["line_length"]) {
      skipping_ = true;
      ++line_;
      limits_.check("line_length", static_cast<double>(whole), where());
    }
    ended_ = !file_.read_more(buffer_);
    end = find_end(skipping_ ? 0 : whole);
  }
  if (begin_ >= buffer_.size()) return std::nullopt;
  // The line keeps its end, so that the caller can pair a carriage return with a line feed.
  const std::size_t stop = end == std::string::npos ? buffer_.size() : end + unit;
  const std::size_t first = std::exchange(begin_, stop);
  return buffer_.substr(first, stop - first);
}

std::optional<std::string> LineReader::next() {
  while (auto raw = next_raw()) {
    std::string line = to_utf8(std::move(*raw), *encoding_);
    const bool second_half = std::exchange(after_return_, line.ends_with('\r')) && line == "\n";
    if (std::exchange(skipping_, false) || second_half) continue;
    ++line_;
    while (line.ends_with('\n') || line.ends_with('\r') || line.ends_with('\x1a')) line.pop_back();
    if (static_cast<double>(line.size()) > limits_["line_length"]) {
      limits_.check("line_length", static_cast<double>(line.size()), where());
    }
    return line;
  }
  return std::nullopt;
}

}  // namespace vernier::host
