#include "lib/formats/meshes/gltf_file.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <utility>

#include "text/text.hpp"

namespace vernier::meshes {
namespace {

/// The codes are OpenGL's.
Scalar component_type(const GltfValue& code) {
  using enum Scalar::Kind;
  switch (code.whole()) {
    case 5120:
      return {signed_integer, 1};
    case 5121:
      return {unsigned_integer, 1};
    case 5122:
      return {signed_integer, 2};
    case 5123:
      return {unsigned_integer, 2};
    case 5125:
      return uint32;
    case 5126:
      return float32;
    default:
      code.refuse("is not a component type");
  }
}

}  // namespace

GltfValue GltfValue::operator[](const char* key) const {
  if (exists() && !json_->is_object()) refuse("must be an object");
  const bool found = exists() && json_->contains(key) && !(*json_)[key].is_null();
  return {found ? &(*json_)[key] : nullptr, place_.empty() ? key : place_ + "." + key, *source_};
}

GltfValue GltfValue::at(const GltfValue& index) const {
  GltfValue found = item(index.whole());
  if (!found.exists()) index.refuse(fmt::format("refers to {}, which is missing", found.place_));
  return found;
}

GltfValue GltfValue::item(std::size_t index) const {
  if (exists() && !json_->is_array()) refuse("must be a list");
  return {exists() && index < json_->size() ? &(*json_)[index] : nullptr,
          fmt::format("{}[{}]", place_, index), *source_};
}

std::vector<GltfValue> GltfValue::items() const {
  std::vector<GltfValue> all;
  for (GltfValue next = item(0); next.exists(); next = item(all.size())) all.push_back(next);
  return all;
}

bool GltfValue::is_true() const {
  if (exists() && !json_->is_boolean()) refuse("must be true or false");
  return exists() && json_->get<bool>();
}

const std::string& GltfValue::text() const {
  if (!exists() || !json_->is_string()) refuse("must be a string");
  return json_->get_ref<const std::string&>();
}

double GltfValue::real() const {
  if (!exists() || !json_->is_number()) refuse("must be a number");
  return json_->get<double>();
}

std::size_t GltfValue::whole() const {
  // Small enough that a count times a stride does not overflow.
  constexpr double largest = 4'294'967'295;
  const double number = real();
  if (number < 0 || number > largest || number != std::floor(number)) {
    refuse(fmt::format("must be a whole number from 0 to {}", largest));
  }
  return static_cast<std::size_t>(number);
}

std::vector<double> GltfValue::reals_or(std::vector<double> otherwise) const {
  if (!exists()) return otherwise;
  if (json_->size() != otherwise.size()) refuse(fmt::format("needs {} numbers", otherwise.size()));
  for (std::size_t i = 0; i < otherwise.size(); ++i) otherwise[i] = item(i).real();
  return otherwise;
}

void GltfValue::refuse(const std::string& cause) const {
  source_->refuse((place_.empty() ? "its JSON" : place_) + " " + (exists() ? cause : "is missing"));
}

GltfFile::GltfFile(Source& source) : source_(source) {
  const std::string json = source.bytes(4) == "glTF" ? split_chunks(source.bytes()) : source.text();
  try {
    json_ = std::make_unique<nlohmann::json>(nlohmann::json::parse(json));
  } catch (const nlohmann::json::parse_error& error) {
    source.at_line(1 + std::ranges::count(std::string_view(json).substr(0, error.byte - 1), '\n'));
    source.refuse("is not glTF: its JSON is malformed or cut short");
  } catch (const nlohmann::json::out_of_range&) {
    source.refuse("has a number that is too large");
  }
  const GltfValue version = (*this)["asset"]["version"];
  if (!version.text().starts_with("2")) version.refuse("must be 2.0; export the file as glTF 2");
}

GltfFile::~GltfFile() = default;

GltfValue GltfFile::operator[](const char* key) const {
  return GltfValue(json_.get(), "", source_)[key];
}

std::string GltfFile::split_chunks(std::string_view bytes) {
  const auto take = [&](std::size_t size) {
    if (bytes.size() < size) source_.refuse("is cut short: it promises more bytes than it holds");
    return std::exchange(bytes, bytes.substr(size)).substr(0, size);
  };
  const auto take_number = [&] { return static_cast<std::size_t>(uint32.read(take(4))); };
  take(4);
  if (take_number() != 2) source_.refuse("is not of version 2; export the file as glTF 2");
  const std::size_t header_size = 12;
  const std::size_t size = std::max(take_number(), header_size);
  bytes = take(size - header_size);
  std::string json;
  while (!bytes.empty()) {
    const std::size_t length = take_number();
    const std::string_view type = take(4);
    const std::string_view chunk = take(length);
    if (type == "JSON" && json.empty()) json = chunk;
    if (type.starts_with("BIN") && !binary_chunk_) binary_chunk_ = chunk;
  }
  return json;
}

std::string GltfFile::load_uri(const GltfValue& uri) const {
  std::string_view address = uri.text();
  if (address.starts_with("data:")) {
    const std::size_t comma = address.find(',');
    const std::string_view data = address.substr(comma + 1);
    if (!address.substr(0, comma).ends_with(";base64")) return decode_percents(data);
    auto bytes = decode_base64(decode_percents(data));
    if (!bytes) uri.refuse("is not valid base64");
    return std::move(*bytes);
  }
  if (address.starts_with("file:///")) address.remove_prefix(std::size("file://") - 1);
  if (address.find("://") != address.npos) {
    uri.refuse(fmt::format("is {}, but only local files are read", quote(address)));
  }
  const auto resolve = [&](const std::string& written) {
    return source_.files().resolve(written, source_.path());
  };
  // Some exporters leave names unescaped.
  for (const std::string& path :
       {resolve(decode_percents(address)), resolve(std::string(address))}) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored)) {
      return Source(path, source_.files(), source_.context()).bytes();
    }
  }
  uri.refuse(fmt::format("is {}, but there is no such file", quote(address)));
}

std::string_view GltfFile::buffer(const GltfValue& index) {
  const GltfValue buffer = (*this)["buffers"].at(index);
  const auto [entry, is_new] = buffers_.try_emplace(index.whole());
  if (is_new) {
    const bool is_chunk = index.whole() == 0 && binary_chunk_ && !buffer["uri"].exists();
    entry->second = is_chunk ? std::move(*binary_chunk_) : load_uri(buffer["uri"]);
  }
  const std::size_t size = buffer["byteLength"].whole();
  if (entry->second.size() < size) {
    buffer.refuse(fmt::format("promises {} bytes, but holds {}", size, entry->second.size()));
  }
  return entry->second;
}

std::vector<double> GltfFile::read_records(const GltfValue& owner, Scalar type, std::size_t count,
                                           std::size_t width) {
  const GltfValue view = (*this)["bufferViews"].at(owner["bufferView"]);
  std::string_view bytes = buffer(view["buffer"]);
  const std::size_t start = view["byteOffset"].whole_or(0);
  const std::size_t length = view["byteLength"].whole();
  if (start + length > bytes.size()) view.refuse("promises more than its buffer holds");
  bytes = bytes.substr(start, length);

  const std::size_t record_size = width * type.size;
  const std::size_t written_stride = view["byteStride"].whole_or(0);
  const std::size_t stride = written_stride == 0 ? record_size : written_stride;
  if (stride < record_size) view["byteStride"].refuse("is shorter than a record");
  const std::size_t offset = owner["byteOffset"].whole_or(0);
  if (count > 0 && offset + (count - 1) * stride + record_size > bytes.size()) {
    owner.refuse("promises more than its buffer view holds");
  }
  std::vector<double> numbers(count * width);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    numbers[i] = type.read(bytes.substr(offset + i / width * stride + i % width * type.size));
  }
  return numbers;
}

std::vector<double> GltfFile::read_accessor(const GltfValue& index, std::size_t width) {
  const GltfValue accessor = (*this)["accessors"].at(index);
  const std::string shape = width == 1    ? "SCALAR"
                            : width == 16 ? "MAT4"
                                          : fmt::format("VEC{}", width);
  if (accessor["type"].text() != shape) accessor["type"].refuse("must be " + shape);
  const Scalar type = component_type(accessor["componentType"]);
  const std::size_t count = accessor["count"].whole();

  // A sparse accessor replaces some records. Without a buffer view, the others are zero.
  const GltfValue sparse = accessor["sparse"];
  std::vector<double> numbers;
  if (accessor["bufferView"].exists()) {
    numbers = read_records(accessor, type, count, width);
  } else {
    source_.check_limit("triangles", count * width / 9);
    numbers.resize(count * width);
  }
  if (sparse.exists()) {
    const std::size_t changes = sparse["count"].whole();
    const GltfValue indices = sparse["indices"];
    const auto places = read_records(indices, component_type(indices["componentType"]), changes, 1);
    const auto values = read_records(sparse["values"], type, changes, width);
    for (std::size_t i = 0; i < changes; ++i) {
      if (!(places[i] >= 0 && places[i] < static_cast<double>(count))) {
        indices.refuse("reach past the accessor's count");
      }
      std::copy_n(&values[i * width], width, &numbers[static_cast<std::size_t>(places[i]) * width]);
    }
  }

  if (accessor["normalized"].is_true() && type.kind != Scalar::Kind::real) {
    const int sign_bits = type.kind == Scalar::Kind::signed_integer ? 1 : 0;
    const double largest = std::ldexp(1.0, 8 * static_cast<int>(type.size) - sign_bits) - 1;
    for (double& number : numbers) number = std::max(number / largest, -1.0);
  }
  return numbers;
}

}  // namespace vernier::meshes
