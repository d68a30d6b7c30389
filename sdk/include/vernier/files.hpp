// Files gives a plugin the host's file services. The contracts are in abi/plugin.h.
#pragma once

#include <string>
#include <string_view>
#include <vernier/detail/bridge.hpp>

namespace vernier {

/// A plugin may keep this handle for as long as its instance lives. When a member throws Error, the
/// context already holds a message that names the file, so do not catch the Error.
class Files {
 public:
  explicit Files(const vernier_files* raw) : raw_(raw) {}

  /// Returns the file as UTF-8 with "\n" line ends, whatever its encoding. Throws Error if the file
  /// cannot be read.
  std::string read_text(const std::string& path, Context context) const {
    return read(path, VERNIER_TEXT_PLAIN, context);
  }
  /// Works like `read_text`, and also throws Error as soon as it meets a line that is too long.
  std::string read_lines(const std::string& path, Context context) const {
    return read(path, VERNIER_TEXT_LINES, context);
  }
  /// Works like `read_lines`, and also throws Error past the limits on nesting and aliases.
  std::string read_yaml(const std::string& path, Context context) const {
    return read(path, VERNIER_TEXT_YAML, context);
  }
  /// Resolves a path that is written inside the file `beside`.
  std::string resolve(const std::string& written, const std::string& beside) const {
    std::string path;
    const vernier_text_sink sink = detail::text_sink(path);
    raw_->resolve(raw_->self, written.c_str(), beside.c_str(), &sink);
    return path;
  }
  /// Replaces the file whole. Throws Error if it cannot, and then leaves the file as it was.
  void write(const std::string& path, std::string_view bytes, Context context) const {
    detail::raise(raw_->write(raw_->self, context.raw(), path.c_str(), bytes.data(), bytes.size()));
  }
  /// Throws Error if `amount` exceeds one of the config's [limits]. Call it before allocating.
  void check_limit(const char* limit, double amount, const std::string& where,
                   Context context) const {
    detail::raise(raw_->check_limit(raw_->self, context.raw(), limit, amount, where.c_str()));
  }

  /// Returns the text that `find_out()` does, or in a replay the text that it returned when the run
  /// was recorded. Throws Error if `find_out` throws, or if the record lacks the answer.
  template <class FindOut>
  std::string recall(const std::string& file, const std::string& question, FindOut find_out,
                     Context context) const {
    if (!VERNIER_HAS(raw_, vernier_files, recall)) return find_out();
    std::string answer;
    const vernier_text_sink sink = detail::text_sink(answer);
    const auto ask = [](void* finder, const vernier_context* call,
                        const vernier_text_sink* out) noexcept {
      return detail::guarded(call, [&] {
        const std::string text = detail::as<FindOut>(finder)();
        out->put(out->self, text.data(), text.size());
      });
    };
    detail::raise(raw_->recall(raw_->self, context.raw(), file.c_str(), question.c_str(), &find_out,
                               ask, &sink));
    return answer;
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
