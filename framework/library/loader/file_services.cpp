#include "loader/file_services.hpp"

#include <vernier/detail/bridge.hpp>

#include "io/yaml.hpp"

namespace vernier::host {

FileServices::FileServices(const Limits& limits, std::shared_ptr<Inputs> inputs)
    : limits_(limits), inputs_(std::move(inputs)) {
  using detail::as;
  using detail::guarded;
  raw_.size = sizeof raw_;
  raw_.self = this;
  raw_.read_text = [](void* self, const vernier_context* context, const char* path,
                      std::int32_t syntax, const vernier_text_sink* sink) noexcept {
    return guarded(context, [&] {
      as<FileServices>(self).note_path(path);
      const Limits& bounds = as<FileServices>(self).limits_;
      const auto heed_cancel = [&] {
        if (Context(context).stop_reason() == Status::cancelled) throw Error(Status::cancelled, "");
      };
      const Log log = [&](const std::string& message) { Context(context).warn(message); };
      const std::string text = syntax == VERNIER_TEXT_YAML
                                   ? read_yaml(path, bounds, log, heed_cancel)
                               : syntax == VERNIER_TEXT_LINES ? read_lines(path, bounds, log)
                                                              : read_text(path, bounds, log);
      sink->put(sink->self, text.data(), text.size());
    });
  };
  raw_.resolve = [](void* self, const char* written, const char* beside,
                    const vernier_text_sink* sink) noexcept {
    const std::string path = as<FileServices>(self).inputs_->resolve(written, directory_of(beside));
    as<FileServices>(self).note_path(path);
    sink->put(sink->self, path.data(), path.size());
  };
  raw_.write = [](void* self, const vernier_context* context, const char* path, const char* bytes,
                  std::size_t length) noexcept {
    return guarded(context, [&] { as<FileServices>(self).inputs_->write(path, {bytes, length}); });
  };
  raw_.check_limit = [](void* self, const vernier_context* context, const char* limit,
                        double amount, const char* where) noexcept {
    return guarded(context, [&] { as<FileServices>(self).limits_.check(limit, amount, where); });
  };
  raw_.recall =
      [](void* self, const vernier_context* context, const char* file, const char* question,
         void* finder,
         vernier_status (*find_out)(void*, const vernier_context*, const vernier_text_sink*),
         const vernier_text_sink* sink) noexcept {
        return guarded(context, [&] {
          const std::string answer = as<FileServices>(self).inputs_->recall(file, question, [&] {
            std::string text;
            const vernier_text_sink found = detail::text_sink(text);
            detail::raise(find_out(finder, context, &found));
            return text;
          });
          sink->put(sink->self, answer.data(), answer.size());
        });
      };
}

std::set<std::string> FileServices::paths() const {
  const std::scoped_lock lock(mutex_);
  return paths_;
}

void FileServices::note_path(const std::string& path) const {
  inputs_->note_path(path);
  const std::scoped_lock lock(mutex_);
  paths_.insert(path);
}

void FileServices::note_paths(Value parameters, std::string_view list_key) const {
  const std::string key(std::string_view(parameters.raw()->key).empty() ? list_key
                                                                        : parameters.raw()->key);
  if (parameters.raw()->type == VERNIER_TYPE_PATH) {
    inputs_->require_allowed(parameters.text());
    inputs_->note_key(key, parameters.text());
    note_path(parameters.text());
  }
  for (const Value& item : parameters.items()) note_paths(item, key);
}

std::set<PluginVersion> FileServices::plugins() const {
  const std::scoped_lock lock(mutex_);
  return plugins_;
}

void FileServices::note_plugin(const Plugin& plugin) const {
  const std::scoped_lock lock(mutex_);
  const auto [entry, is_new] = plugins_.insert({plugin.title(), plugin.raw->version, plugin.file});
  if (is_new) inputs_->note_plugin(*entry);
}

}  // namespace vernier::host
