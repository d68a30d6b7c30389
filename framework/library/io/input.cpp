#include "io/input.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <utility>
#include <vernier/error.hpp>

#include "io/output_file.hpp"
#include "io/words.hpp"

namespace vernier::host {
namespace {

namespace fs = std::filesystem;

/// Turns backslashes into slashes. Inside double quotes, the parser of TOML or YAML has already
/// made the "\t" of "maps\test.png" a tab, so such escapes count as backslashes too.
std::string with_slashes(std::string path) {
  for (const std::string_view escape : {"\\", "\tt", "\nn", "\rr", "\bb", "\ff"})
    path = replace_all(std::move(path), escape.substr(0, 1), "/" + std::string(escape.substr(1)));
  return path;
}

/// Returns the one existing path that differs only in letter case, or else the path as it is.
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

std::string expand_prefix(const std::string& path) {
  const std::string head = path.substr(0, path.find('/'));
  std::string variable;
  if (head == "~") variable = "HOME";
  if (head.starts_with('$')) variable = head.substr(1);
  if (head.starts_with("${") && head.ends_with('}')) variable = head.substr(2, head.size() - 3);
  const char* value = variable.empty() ? nullptr : std::getenv(variable.c_str());
  return value == nullptr ? path : value + path.substr(head.size());
}

std::string plain_path(const std::string& path) {
  return fs::absolute(path.empty() ? "." : path).lexically_normal();
}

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

bool path_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

void warn_of_encoding(const std::string& where, const Log& log) {
  warn(log, where +
                ": this line is not valid UTF-8, so it and any others like it are read as "
                "Windows-1252; save the file as UTF-8 to be sure of its letters");
}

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

bool InputFile::read_more(std::string& text) {
  std::array<char, 1 << 16> chunk;
  std::string_view piece;
  ssize_t count = 0;
  // It takes four bytes to tell the encoding, but a shorter first line must not wait for them.
  do {
    count = read(descriptor_, chunk.data() + piece.size(), chunk.size() - piece.size());
    if (count < 0 && errno == EINTR) throw Error(Status::cancelled, "interrupted");
    if (count < 0) throw_unreadable(name_, errno);
    piece = {chunk.data(), piece.size() + count};
  } while (!has_begun_ && count > 0 && piece.size() < 4 && !piece.ends_with('\n'));
  if (!std::exchange(has_begun_, true)) {
    if (const char* encoding = text::wide_encoding(piece)) decoder_.emplace(encoding);
  }
  if (decoder_) {
    decoder_->append(piece, count == 0, text);
  } else {
    text += piece;
  }
  return !piece.empty();
}

namespace {

bool is_line_end(char c) { return c == '\n' || c == '\r'; }

/// Calls `vet` with each new piece of the file, so that a bad file is refused early.
template <class Vet>
std::string read_whole(const std::string& path, const Limits& limits, const Log& log, Vet vet) {
  InputFile file(path);
  limits.check("file_bytes", static_cast<double>(file.size()), file.name());
  std::string text;
  for (std::size_t before = 0; file.read_more(text); before = text.size()) {
    if (text.find('\0', before) != std::string::npos)
      throw InputError(file.name() + ": it holds NUL bytes, so it is damaged or not a text file");
    limits.check("file_bytes", static_cast<double>(text.size()), file.name());
    vet(std::string_view(text).substr(before));
  }
  if (const std::size_t line = text::normalise_text(text))
    warn_of_encoding(fmt::format("{}:{}", file.name(), line), log);
  return text;
}

}  // namespace

std::string read_text(const std::string& path, const Limits& limits, const Log& log) {
  return read_whole(path, limits, log, [](std::string_view) {});
}

std::string read_lines(const std::string& path, const Limits& limits, const Log& log) {
  const double most = limits["line_length"];
  std::size_t line = 1;
  double length = 0;
  return read_whole(path, limits, log, [&](std::string_view piece) {
    for (const char c : piece) {
      line += c == '\n' ? 1 : 0;
      length = is_line_end(c) ? 0 : length + 1;
      if (length > most) limits.check("line_length", length, fmt::format("{}:{}", path, line));
    }
  });
}

std::string read_start(const std::string& path) {
  std::string text;
  InputFile(path).read_more(text);
  if (text.find('\0') != std::string::npos) return "";
  text::normalise_text(text);
  return text;
}

std::string LineReader::where() const { return fmt::format("{}:{}", file_.name(), line_); }

std::size_t LineReader::find_end() {
  for (std::size_t from = begin_;;) {
    const std::size_t end =
        std::find_if(buffer_.begin() + from, buffer_.end(), is_line_end) - buffer_.begin();
    if (end < buffer_.size() || ended_) return end;
    buffer_.erase(0, skipping_ ? end : begin_);
    begin_ = 0;
    from = buffer_.size();
    if (static_cast<double>(from) > limits_["line_length"]) {
      skipping_ = true;
      ++line_;
      limits_.check("line_length", static_cast<double>(from), where());
    }
    ended_ = !file_.read_more(buffer_);
  }
}

std::optional<std::string> LineReader::next() {
  for (std::size_t end = find_end(); begin_ < buffer_.size(); end = find_end()) {
    std::string line = buffer_.substr(begin_, end - begin_);
    begin_ = std::min(end + 1, buffer_.size());
    // A line is answered at its CR, so the LF of a CRLF looks like one more empty line.
    const bool is_rest_of_end =
        std::exchange(after_return_, buffer_[end] == '\r') && line.empty() && buffer_[end] == '\n';
    if (std::exchange(skipping_, false) || is_rest_of_end) continue;
    ++line_;
    text::drop_byte_order_marks(line);
    while (line.ends_with('\x1a')) line.pop_back();
    if (static_cast<double>(line.size()) > limits_["line_length"])
      limits_.check("line_length", static_cast<double>(line.size()), where());
    if (text::is_utf8(line)) return line;
    if (!std::exchange(has_warned_, true)) warn_of_encoding(where(), log_);
    return to_utf8(line);
  }
  return std::nullopt;
}

}  // namespace vernier::host
