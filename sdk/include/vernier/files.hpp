// The host's file services. The contracts are in abi/plugin.h.
#pragma once

#include <string>
#include <string_view>
#include <vernier/detail/bridge.hpp>

namespace vernier {

/// A handle that may be kept for as long as the plugin instance lives. A failure throws an Error
/// whose message names the file and is already in the context: let it pass.
class Files {
 public:
  explicit Files(const vernier_files* raw) : raw_(raw) {}

  /// The file as UTF-8 with "\n" line ends, whatever it was saved as.
  std::string read_text(const std::string& path, Context context) const {
    return read(path, VERNIER_TEXT_PLAIN, context);
  }
  /// The same, and held to the limits on nesting and aliases.
  std::string read_yaml(const std::string& path, Context context) const {
    return read(path, VERNIER_TEXT_YAML, context);
  }
  /// Where a path that is written inside the file `beside` leads.
  std::string resolve(const std::string& written, const std::string& beside) const {
    std::string path;
    const vernier_text_sink sink = detail::text_sink(path);
    raw_->resolve(raw_->self, written.c_str(), beside.c_str(), &sink);
    return path;
  }
  /// Replaces the file whole, or not at all.
  void write(const std::string& path, std::string_view bytes, Context context) const {
    detail::raise(raw_->write(raw_->self, context.raw(), path.c_str(), bytes.data(), bytes.size()));
  }
  /// Refuses an amount past one of the config's [limits]. Ask before allocating.
  void check_limit(const char* limit, double amount, const std::string& where,
                   Context context) const {
    detail::raise(raw_->check_limit(raw_->self, context.raw(), limit, amount, where.c_str()));
  }

 private:
  std::string read(const std::string& path, std::int32_t syntax, Context context) const {
    std::string text;
    const vernier_text_sink sink = detail::text_sink(text);
    detail::raise(raw_->read_text(raw_->self, context.raw(), path.c_str(), syntax, &sink));
    return text;
  }

  const vernier_files* raw_;
};

}  // namespace vernier
