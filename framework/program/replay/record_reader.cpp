#include "replay/record_reader.hpp"

#include <fmt/format.h>

#include <cstring>
#include <filesystem>

#include "query/serialisation.hpp"
#include "record/format.hpp"

namespace vernier::host {

RecordReader::RecordReader(const std::string& path, const Limits& limits)
    : path_(path),
      limits_(limits),
      zip_(path, limits),
      manifest_(parse_json(zip_.read("record.json"), path, limits)) {
  if (manifest_.entry("format").text != "vernier-record") manifest_.refuse("it is not a record");
  if (manifest_.entry("version").number != record_version) {
    manifest_.refuse(fmt::format("its format version is {}, and this release reads {}",
                                 manifest_.entry("version").spelling(), record_version));
  }
  zip_.test();
  std::map<std::string, std::string> answers;
  for (const ConfigNode& answer : manifest_.entry("answers").items)
    answers[answer.key] = answer.text;
  inputs_ = std::make_shared<ReplayedInputs>(std::move(answers));

  const std::string events = inputs_->folder() + "/events.jsonl";
  zip_.extract("events.jsonl", events);
  events_.open(events);
  // No file of the record can then take its place.
  std::filesystem::remove(events);
  for (std::string line; std::getline(events_, line);)
    total_ += line.starts_with(R"({"where")") ? 1 : 0;
  events_.clear();
  events_.seekg(0);
  if (!has_event()) zip_.refuse("it has no events");
  take_event();
}

Mode RecordReader::mode() const {
  return manifest_.entry("command").text == "drive" ? Mode::drive : Mode::plan;
}

std::vector<PluginVersion> RecordReader::plugins() const {
  std::vector<PluginVersion> all;
  for (const ConfigNode& each : manifest_.entry("plugins").items)
    all.push_back(
        {each.entry("title").text, each.entry("version").text, "", each.entry("checksum").text});
  return all;
}

CheckedConfig RecordReader::config(const std::vector<std::string>& assignments) {
  const std::string folder = inputs_->inside(manifest_.entry("folder").text);
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  ConfigNode root = parse_toml(zip_.read("config.toml"), path_ + "/config.toml", folder, limits_);
  for (const char* key : {"plugin_path", "include", "query"}) {
    if (root.find(key) != nullptr) zip_.refuse(fmt::format("its config has the key '{}'", key));
  }
  Config changed = Config::parse(to_toml(root), folder);
  for (const std::string& assignment : assignments) changed = changed.with(assignment);
  CheckedConfig config(changed);
  config.set_inputs(inputs_);
  if (const ConfigNode* cells = manifest_.find("cells"))
    config.set_cells(read_cells(*cells, config.limits()), cells->entry("is_whole_map").number != 0);
  return config;
}

std::shared_ptr<CostGrid> RecordReader::read_cells(const ConfigNode& keys, const Limits& limits) {
  const auto number = [&](const char* key) { return keys.entry(key).number; };
  const auto whole = [&](const char* key) {
    if (!(number(key) >= 0 && number(key) < 2e9)) zip_.refuse(fmt::format("'{}' is wrong", key));
    return static_cast<int>(number(key));
  };
  const Frame frame{whole("width"),   whole("height"),  {number("x"), number("y")},
                    number("step_x"), number("step_y"), number("yaw"),
                    number("unit_x"), number("unit_y"), number("y_down") != 0,
                    whole("epsg")};
  limits.check("cells", number("width") * number("height"), path_);
  const auto read_array = [&]<class Item>(const char* entry, std::vector<Item>& items) {
    const std::string bytes = zip_.read(entry);
    if (bytes.empty() || bytes.size() != frame.cell_count() * sizeof(Item))
      zip_.refuse(fmt::format("'{}' does not fit the map", entry));
    items.resize(frame.cell_count());
    std::memcpy(items.data(), bytes.data(), bytes.size());
  };
  std::vector<float> costs;
  std::vector<BlockCause> causes;
  read_array("costs", costs);
  read_array("causes", causes);
  require_sound(frame);
  return std::make_shared<CostGrid>(frame, std::move(costs), std::move(causes));
}

bool RecordReader::has_event() {
  if (std::string line; !waiting_ && std::getline(events_, line))
    waiting_ = parse_json(line, path_, limits_, JsonNull::not_a_number);
  return waiting_.has_value();
}

ConfigNode RecordReader::take_event() {
  namespace fs = std::filesystem;
  ConfigNode event = *std::exchange(waiting_, std::nullopt);
  for (const ConfigNode& file : event.entry("files").items) {
    const std::string path = inputs_->inside(file.key);
    std::error_code ignored;
    fs::create_directories(directory_of(path), ignored);
    if (fs::is_regular_file(path, ignored)) fs::remove(path, ignored);
    if (file.text.empty()) continue;
    zip_.extract(file.text, path);
    // Plugins know a new version of a file by its time, and the clock may not have moved on.
    fs::last_write_time(path, fs::file_time_type::clock::now(), ignored);
  }
  return event;
}

Query RecordReader::query_from(const ConfigNode& json) const {
  Query query = query_from_tree(json);
  visit_paths(query, [&](std::string& text, const std::string& /*path*/, bool is_path) {
    // Paths that were no files were left as they are, and must not now be found on this machine.
    if (text.starts_with(recorded_name("/"))) {
      text = inputs_->inside(inputs_->folder() + "/" + text);
    } else if (is_path || text.starts_with('/')) {
      text = inputs_->inside(text);
    }
  });
  return query;
}

std::optional<Query> RecordReader::next_changes() {
  if (!has_event() || waiting_->find("changes") == nullptr) return std::nullopt;
  return query_from(take_event().entry("changes"));
}

std::optional<QueryRecord> RecordReader::next() {
  if (!has_event()) return std::nullopt;
  const ConfigNode event = take_event();
  recorded_result_ = result_from_tree(event.entry("result"));
  QueryRecord record{
      {.id = recorded_result_.id}, event.entry("where").text, event.entry("fault").text};
  try {
    if (record.fault.empty()) record.query = query_from(event.entry("query"));
  } catch (const InputError& error) {
    // A program can give a query that cannot be written down, and was refused.
    record.fault = error.what();
  }
  return record;
}

}  // namespace vernier::host
