#include "record/record_writer.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <array>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "record/format.hpp"

namespace vernier::host {
namespace {

class ZipWriter {
 public:
  /// `name` is for messages.
  ZipWriter(const std::string& path, std::string name)
      : zip_(zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr), zip_discard),
        name_(std::move(name)) {
    require(zip_ != nullptr);
  }

  /// The file and the bytes must last until `close`.
  void add_file(const std::string& entry, const std::string& path) {
    add(entry, zip_source_file(zip_.get(), path.c_str(), 0, 0));
    std::error_code ignored;
    size += static_cast<double>(std::filesystem::file_size(path, ignored));
  }
  template <class Items>
  void add_bytes(const std::string& entry, const Items& items) {
    const auto bytes = std::as_bytes(std::span(items));
    add(entry, zip_source_buffer(zip_.get(), bytes.data(), bytes.size(), 0));
    size += static_cast<double>(bytes.size());
  }

  void close() {
    require(zip_close(zip_.get()) == 0);
    std::ignore = zip_.release();
  }

  /// This is the number of bytes before compression.
  double size = 0;

 private:
  void add(const std::string& entry, zip_source_t* source) {
    require(source != nullptr);
    const zip_int64_t index =
        zip_file_add(zip_.get(), to_utf8(entry).c_str(), source, ZIP_FL_ENC_UTF_8);
    if (index < 0) zip_source_free(source);
    // The lowest level is several times as quick as the default, and packs nearly as well.
    require(index >= 0 && zip_set_file_compression(zip_.get(), index, ZIP_CM_DEFLATE, 1) == 0);
  }

  void require(bool holds) const {
    if (!holds)
      throw InputError(fmt::format("{}: cannot write it: {}", name_,
                                   zip_ ? zip_strerror(zip_.get()) : "is the disk full?"));
  }

  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_;
  std::string name_;
};

}  // namespace

RecordWriter::RecordWriter(const std::string& path, const Recorder& recorder, std::string command)
    : path_(path),
      file_(path),
      recorder_(recorder),
      command_(std::move(command)),
      events_(scratch_.path() + "/events") {}

void RecordWriter::add_event(Json event, const FileCopies& files) {
  event["files"] = Json::object();
  for (const auto& [path, copy] : files) {
    const auto [known, is_new] = present_.try_emplace(path, copy);
    if (!is_new && std::exchange(known->second, copy) == copy) continue;
    if (copy && !entries_.contains(copy)) {
      const std::string entry =
          is_new ? recorded_name(path) : fmt::format("later/{}{}", entries_.size(), path);
      entries_[copy] = entry;
    }
    event["files"][to_utf8(path)] = copy ? to_utf8(entries_[copy]) : "";
  }
  events_ << json_line(event) << '\n';
}

void RecordWriter::add_setup(const FileCopies& files) { add_event({}, files); }

void RecordWriter::add_changes(const Query& changes, const FileCopies& files) {
  // They are kept as a query, whose goal is never used.
  Query query = changes;
  query.goal = JointValues();
  add_event({{"changes", Json::parse(to_json(query))}}, files);
}

void RecordWriter::add_query(const QueryRecord& record, const Result& result,
                             const FileCopies& files) {
  Json event{{"where", to_utf8(record.where)}, {"result", Json::parse(to_json(result))}};
  if (record.fault.empty()) {
    event["query"] = Json::parse(to_json(record.query));
  } else {
    event["fault"] = to_utf8(record.fault);
  }
  add_event(std::move(event), files);
}

Json RecordWriter::manifest(const RecordedCells* cells) const {
  Json json{{"format", "vernier-record"}, {"version", record_version}, {"vernier", VERNIER_VERSION},
            {"command", command_},        {"plugins", Json::array()},  {"answers", Json::object()}};
  for (const auto& [title, version, file, checksum] : recorder_.plugins())
    json["plugins"].push_back({{"title", title}, {"version", version}, {"checksum", checksum}});
  json["folder"] = to_utf8(recorder_.config_folder());
  for (const auto& [key, answer] : recorder_.answers())
    json["answers"][to_utf8(key)] = to_utf8(answer);
  if (cells == nullptr) return json;
  const auto& [width, height, origin, step_x, step_y, yaw, unit_x, unit_y, y_down, epsg] =
      cells->frame;
  json["cells"] = {{"is_whole_map", cells->is_whole_map},
                   {"width", width},
                   {"height", height},
                   {"x", origin.x},
                   {"y", origin.y},
                   {"step_x", step_x},
                   {"step_y", step_y},
                   {"yaw", yaw},
                   {"unit_x", unit_x},
                   {"unit_y", unit_y},
                   {"y_down", y_down},
                   {"epsg", epsg}};
  return json;
}

void RecordWriter::finish(const RecordedCells* cells) {
  if (!recorder_.fault().empty())
    throw InputError(path_ + ": cannot record the run: " + recorder_.fault());
  if (!events_.flush()) throw InputError(path_ + ": cannot write it: is the disk full?");
  const std::string description =
      manifest(cells).dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
  const ConfigNode config = recorder_.portable_config();
  const std::string toml = to_toml(config);
  const std::string packed = scratch_.path() + "/record.zip";

  ZipWriter zip(packed, path_);
  zip.add_bytes("record.json", description);
  zip.add_bytes("config.toml", toml);
  zip.add_file("events.jsonl", scratch_.path() + "/events");
  if (cells != nullptr) zip.add_bytes("costs", cells->costs);
  if (cells != nullptr) zip.add_bytes("causes", cells->causes);
  std::map<std::string, std::string> by_name;
  for (const auto& [copy, entry] : entries_) by_name[entry] = *copy;
  for (const auto& [entry, copy] : by_name) zip.add_file(entry, copy);
  read_limits(config).check("record_bytes", zip.size, path_);
  zip.close();

  std::ifstream stream(packed, std::ios::binary);
  for (std::array<char, 1 << 16> chunk{}; stream.read(chunk.data(), chunk.size()).gcount() > 0;)
    file_.write({chunk.data(), static_cast<std::size_t>(stream.gcount())});
  file_.commit();
}

}  // namespace vernier::host
