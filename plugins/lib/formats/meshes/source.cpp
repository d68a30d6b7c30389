#include "lib/formats/meshes/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

namespace vernier::meshes {

std::size_t Source::size() const {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path_, error);
  if (error) refuse("cannot be read: " + error.message());
  check_limit("file_bytes", size);
  return size;
}

std::string Source::bytes(std::size_t most, std::size_t first) const {
  std::string content(std::min(std::max(size(), first) - first, most), '\0');
  std::ifstream file(path_, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(first));
  if (!file.read(content.data(), std::ssize(content))) refuse("cannot be read");
  return content;
}

void Source::refuse(const std::string& cause) const { throw InputError(where() + ": " + cause); }

void Source::warn(const std::string& cause) {
  constexpr std::size_t most_warnings = 20;
  if (warned_.size() < most_warnings && warned_.insert(cause).second) {
    context_.warn(where() + ": " + cause);
  }
}

void Source::warn_of_no_surface(const std::string& what) {
  warn(what + " have no surface, and are left out of collision checks");
}

void Source::warn_of_zeros(const std::string& symptom) {
  warn(symptom + "; if the file was not copied whole, part of the shape is missing");
}

void Source::check_limit(const char* name, std::size_t amount) const {
  files_.check_limit(name, static_cast<double>(amount), path_, context_);
}

std::string Source::where() const {
  return line_ == 0 ? path_ : fmt::format("{}:{}", path_, line_);
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown(text.substr(0, longest));
  std::ranges::replace_if(shown, [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return fmt::format("'{}{}'", shown, text.size() > longest ? "..." : "");
}

}  // namespace vernier::meshes
