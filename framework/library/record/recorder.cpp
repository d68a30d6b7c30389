#include "record/recorder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>

#include "loader/registry.hpp"
#include "record/format.hpp"

namespace vernier::host {
namespace {

/// Visits each text with its key, which for the item of a list is the list's.
void visit_texts(ConfigNode& node,
                 const std::function<void(ConfigNode&, const std::string&)>& visit,
                 const std::string& list_key = "") {
  const std::string& key = node.key.empty() ? list_key : node.key;
  if (!node.text.empty()) visit(node, key);
  for (ConfigNode& item : node.items) visit_texts(item, visit, key);
}

}  // namespace

Recorder::Recorder(const CheckedConfig& config) : config_(config.root()), limits_(config.limits()) {
  Registry(config, [](const std::string&) {}).drop_left_overs(config_);
  for (const char* key : {"plugin_path", "query", "bench"}) config_.erase(key);
  visit_texts(config_, [&](ConfigNode& node, const std::string& /*key*/) {
    for (std::string& directory : node.directories) directory = plain_path(directory);
    config_paths_.insert(plain_path(node.path()));
  });
  for (std::string& directory : config_.directories) directory = plain_path(directory);
}

void Recorder::add_note(const std::string& kind, const std::string& first,
                        const std::string& second, const std::string& third) {
  const std::scoped_lock lock(mutex_);
  std::ofstream notes(folder() + "/notes", std::ios::app | std::ios::binary);
  for (const std::string* field : {&kind, &first, &second, &third}) notes << field->c_str() << '\0';
  if (!notes.flush()) fault_ = "cannot write in " + folder() + "; is the disk full?";
}

std::string Recorder::resolve(const std::string& written, const std::string& directory) {
  if (const std::string expanded = expand_prefix(written); expanded != written)
    add_note("answer", written, expanded);
  return Inputs::resolve(written, directory);
}

void Recorder::note_path(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  if (!fs::is_regular_file(path, error)) return add_note("file", plain_path(path), "");
  try {
    const std::uintmax_t size = fs::file_size(path);
    limits_.check("record_bytes", static_cast<double>(size), path);
    const std::string stamp = fmt::format("{} {} {}", plain_path(path), size,
                                          fs::last_write_time(path).time_since_epoch().count());
    const std::string copy = fmt::format("{}/{:x}", folder(), std::hash<std::string>()(stamp));
    {
      const std::scoped_lock lock(mutex_);
      fs::copy_file(path, copy, fs::copy_options::skip_existing);
    }
    add_note("file", plain_path(path), copy);
  } catch (const std::exception& failure) {
    add_note("fault", failure.what(), "");
  }
}

void Recorder::note_key(const std::string& key, const std::string& path) {
  add_note("key", key, plain_path(path));
}

void Recorder::note_plugin(const PluginVersion& plugin) {
  add_note("plugin", plugin.title, plugin.version, checksum_of(plugin.file));
}

std::string Recorder::recall(const std::string& file, const std::string& question,
                             const std::function<std::string()>& find_out) {
  std::string answer = find_out();
  add_note("answer", answer_key(plain_path(file), question), answer);
  return answer;
}

void Recorder::note_files_of(Query& query) {
  const auto note = [&](std::string& text, const std::string& path, bool is_path) {
    // A link's name may be that of a file too, but has no extension.
    const bool is_named_as_file = is_path || std::filesystem::path(text).has_extension();
    std::error_code error;
    if (!is_named_as_file || !std::filesystem::is_regular_file(path, error)) return;
    note_path(path);
    text = recorded_name(plain_path(path));
  };
  visit_paths(query, note);
  const auto note_setting = [&](std::string& text) {
    const std::string path = ConfigNode{.directories = config_.directories, .text = text}.path();
    std::string name = text;
    note(name, path, /*is_path=*/false);
    if (name != text) text = from_config_folder(path);
  };
  const auto note_settings = [&](Query& each) {
    for (auto& setting : each.set) {
      if (auto* text = std::get_if<std::string>(&setting.second)) note_setting(*text);
      if (auto* texts = std::get_if<std::vector<std::string>>(&setting.second))
        std::ranges::for_each(*texts, note_setting);
    }
  };
  note_settings(query);
  std::ranges::for_each(query.steps, note_settings);
}

std::shared_ptr<const std::string> Recorder::share(const std::string& copy) {
  if (copy.empty()) return nullptr;
  if (auto known = copies_[copy].lock()) return known;
  const std::shared_ptr<const std::string> shared(new std::string(copy),
                                                  [owner = getpid()](const std::string* path) {
                                                    if (getpid() == owner) unlink(path->c_str());
                                                    delete path;
                                                  });
  copies_[copy] = shared;
  return shared;
}

FileCopies Recorder::take_copies() {
  std::erase_if(copies_, [](const auto& each) { return each.second.expired(); });
  std::ifstream notes(folder() + "/notes", std::ios::binary);
  unlink((folder() + "/notes").c_str());
  FileCopies taken;
  std::array<std::string, 4> fields;
  const auto read_field = [&](std::string& field) {
    return static_cast<bool>(std::getline(notes, field, '\0'));
  };
  // If a run writes a file and reads it again, its first content is the one to start from.
  for (std::set<std::string> seen; std::ranges::all_of(fields, read_field);) {
    const auto& [kind, first, second, third] = fields;
    if (kind == "answer") answers_[first] = second;
    if (kind == "plugin") plugins_.insert({first, second, "", third});
    if (kind == "key") path_keys_.emplace(first, second);
    if (kind == "fault") fault_ = first;
    if (kind != "file" || !seen.insert(first).second) continue;
    taken.push_back({first, share(second)});
  }
  return taken;
}

ConfigNode Recorder::portable_config() const {
  ConfigNode root = config_;
  visit_texts(root, [&](ConfigNode& node, const std::string& key) {
    const std::string path = plain_path(node.path());
    // A map may be given as its file alone.
    if (!path_keys_.contains({key == "map" ? "file" : key, path})) return;
    node.type = ConfigNode::Type::text;
    node.text = from_config_folder(path);
  });
  return root;
}

}  // namespace vernier::host
