#include "replay/zip_reader.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <array>
#include <fstream>
#include <vernier/error.hpp>

#include "io/input.hpp"

namespace vernier::host {

ZipReader::ZipReader(const std::string& path, const Limits& limits)
    : path_(path), zip_(zip_open(path.c_str(), ZIP_RDONLY, nullptr), zip_discard), limits_(limits) {
  if (!zip_) {
    // This says why a file cannot be opened at all.
    const InputFile file(path);
    throw InputError(path + ": it is not a record, or it is cut short: it is no whole zip file");
  }
  double size = 0;
  for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
    zip_stat_t entry{};
    zip_stat_index(zip_.get(), i, 0, &entry);
    size += static_cast<double>(entry.size);
  }
  limits.check("record_bytes", size, path);
}

void ZipReader::refuse(const std::string& cause) const {
  throw InputError(path_ + ": the record is damaged: " + cause);
}

std::uint64_t ZipReader::index_of(const std::string& entry) const {
  const zip_int64_t index = zip_name_locate(zip_.get(), entry.c_str(), 0);
  if (index < 0 && entry == "record.json")
    throw InputError(path_ + ": it is not a record: it holds no record.json");
  if (index < 0) refuse(fmt::format("it lacks {:.200}", entry));
  return static_cast<std::uint64_t>(index);
}

void ZipReader::read(std::uint64_t index, const std::function<void(std::string_view)>& take) {
  zip_stat_t entry{};
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(zip_.get(), index, 0), zip_fclose);
  if (!file || zip_stat_index(zip_.get(), index, 0, &entry) != 0) refuse(zip_strerror(zip_.get()));
  std::array<char, 1 << 16> chunk;
  for (std::uint64_t size = 0;;) {
    const zip_int64_t count = zip_fread(file.get(), chunk.data(), chunk.size());
    if (count < 0) refuse(fmt::format("{:.200}: {}", entry.name, zip_file_strerror(file.get())));
    if (count == 0) return;
    size += static_cast<std::uint64_t>(count);
    if (size > entry.size) refuse(fmt::format("{:.200} is longer than it says", entry.name));
    take({chunk.data(), static_cast<std::size_t>(count)});
  }
}

std::string ZipReader::read(const std::string& entry) {
  std::string bytes;
  read(index_of(entry), [&](std::string_view piece) { bytes += piece; });
  return bytes;
}

void ZipReader::extract(const std::string& entry, const std::string& path) {
  std::ofstream file(path, std::ios::binary);
  read(index_of(entry), [&](std::string_view piece) {
    limits_.check("record_bytes", extracted_ += static_cast<double>(piece.size()), path_);
    file << piece;
  });
  if (!file.flush()) throw InputError(fmt::format("{}: cannot unpack {:.200}", path_, entry));
}

void ZipReader::test() {
  for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i)
    read(static_cast<std::uint64_t>(i), [](std::string_view) {});
}

}  // namespace vernier::host
