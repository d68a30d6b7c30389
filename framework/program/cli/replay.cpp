// The command `replay`.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/commands.hpp"
#include "io/words.hpp"
#include "record/format.hpp"
#include "replay/record_reader.hpp"

namespace vernier::host {
namespace {

/// Warns of each plugin that has another version than the recorded one. Returns the titles of
/// those that have the same version, but are another build. Throws InputError if one is missing.
std::vector<std::string> compare_plugins(const RecordReader& record, const CheckedConfig& config,
                                         const std::string& path, Console& console) {
  if (record.release() != VERNIER_VERSION) {
    console.hooks().warn(fmt::format("this is Vernier {}, and the record was made with {}",
                                     VERNIER_VERSION, record.release()));
  }
  Registry registry(config, [](const std::string&) {});
  std::vector<std::string> rebuilt;
  std::vector<std::string> missing;
  for (const auto& [title, version, file, checksum] : record.plugins()) {
    const std::vector<std::string> words = split(title, '\'');
    const auto plugin =
        registry.find(std::string(trimmed(words[0])), words.size() > 1 ? words[1] : "");
    if (!plugin) {
      missing.push_back(title + " " + version);
      continue;
    }
    if (plugin->raw->version != version) {
      console.hooks().warn(fmt::format("{} has version {} here, and had {} when it was recorded",
                                       title, plugin->raw->version, version));
    } else if (!checksum.empty() && checksum_of(plugin->file) != checksum) {
      rebuilt.push_back(title);
    }
  }
  if (missing.empty()) return rebuilt;
  throw InputError(fmt::format(
      R"({}: it needs {}. A record holds no code, so name the files of all its own plugins, as in --set 'plugin_path=["one.so", "other.py"]')",
      path, join(missing)));
}

/// Returns how a result differs from the recorded one, or an empty string. `time_s` and the figures
/// are not compared.
std::string difference(const Result& now, const Result& then) {
  if (now.status != then.status)
    return fmt::format("it is {}, and was {}", to_string(now.status), to_string(then.status));
  const auto is_same = [](const Path& a, const Path& b) {
    const auto is_equal = [](double x, double y) {
      return x == y || !(std::isfinite(x) || std::isfinite(y));
    };
    return std::ranges::equal(a.values, b.values, is_equal) && a.times == b.times;
  };
  if (!is_same(now.rejected_path, then.rejected_path)) return "another path is rejected";
  if (is_same(now.path, then.path) && now.cost == then.cost) return "";
  return fmt::format("its path has {} states and costs {:.9g}, and had {} and cost {:.9g}",
                     now.path.size(), now.cost, then.path.size(), then.cost);
}

/// Makes the changes that came before the first query.
void restore_scene(RecordReader& record, Runner& runner) {
  while (const std::optional<Query> changes = record.next_changes()) {
    const Result result = runner.run(*changes, {});
    const bool is_removal = changes->scene_changes.size() == 1 &&
                            changes->scene_changes[0].operation == SceneChange::Operation::remove;
    if (!runner.has_made_changes() && !is_removal)
      throw InputError("cannot restore the recorded scene: " + result.message);
  }
}

}  // namespace

Exit replay_record(const RunOptions& options, Console& console) {
  const std::string path = resolve_path(options.config.file, ".");
  require_not_overwritten(path, options.outputs);
  // The record's own limits must not decide whether it is opened.
  Config own = Config::parse("");
  for (const std::string& assignment : options.config.assignments) {
    if (assignment.starts_with("limits")) own = own.with(assignment);
  }
  RecordReader record(path, CheckedConfig(own).limits());
  const CheckedConfig config = record.config(options.config.assignments);
  const std::vector<std::string> rebuilt = compare_plugins(record, config, path, console);

  std::size_t count = 0;
  std::size_t differing = 0;
  const auto compare = [&](const QueryRecord& /*query*/, const Result& result) {
    ++count;
    const std::string words = difference(result, record.recorded_result());
    constexpr std::size_t most_listed = 20;
    if (!words.empty() && ++differing <= most_listed)
      console.report(fmt::format("query {} differs from the record: {}", count, words));
  };
  const Exit exit =
      answer_queries(record.mode(), config, record, options,
                     {[&](Runner& runner) { restore_scene(record, runner); }, compare}, console);
  if (differing == 0) {
    console.report(fmt::format("{} of {} results are as recorded", count, *record.total()));
    return exit == bad_input || count != record.total() ? std::max(exit, some_unsolved)
                                                        : all_solved;
  }
  const std::string cause = !rebuilt.empty()
                                ? "these are other builds than were recorded: " + join(rebuilt)
                            : !options.config.assignments.empty()
                                ? "--set has changed the config"
                                : "a result may depend on time limits, `stop`, threads, earlier "
                                  "queries, or files that a plugin opens by itself";
  console.report(fmt::format("{} of {} results differ; {}", differing, count, cause));
  return std::max(exit, some_unsolved);
}

}  // namespace vernier::host
