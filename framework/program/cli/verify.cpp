// The command `verify`. Nothing of the library under test runs in this process.
#include <fmt/core.h>

#include <filesystem>

#include "cli/commands.hpp"
#include "io/input.hpp"
#include "io/words.hpp"
#include "isolate/wire.hpp"
#include "verify/trial.hpp"

namespace vernier::host {
namespace {

class ScratchFolder {
 public:
  ScratchFolder() : path_(std::filesystem::temp_directory_path() / "vernier-verify-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr)
      throw InputError(path_ + ": cannot make a temporary folder");
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// Each plugin's title, and the names of its checks.
using Listing = std::vector<std::pair<std::string, std::vector<std::string>>>;

class Verifier {
 public:
  Verifier(const VerifyOptions& options, Console& console)
      : options_(options),
        console_(console),
        library_(std::filesystem::absolute(resolve_path(options.library, "."))),
        config_(options.config.load()) {
    if (!path_exists(library_)) throw InputError(options.library + ": there is no such file");
  }

  Exit run() {
    Listing listing;
    std::string answer;
    const Verdict loading = in_worker([&](Channel&) { return wire::pack(list_plugins()); }, answer);
    console_.print(options_.library + "\n");
    if (tell("loading", loading)) std::tie(listing) = wire::unpack<Listing>(answer);
    for (std::size_t plugin = 0; plugin < listing.size(); ++plugin) {
      console_.print(listing[plugin].first + "\n");
      run_checks(plugin, listing[plugin].second);
    }
    if (!options_.only.empty() && !listing.empty() && !matched_) {
      throw InputError("--only: there is no check '" + options_.only + "'" +
                       suggest(options_.only, listing[0].second));
    }
    console_.print(
        fmt::format("{} passed, {} failed, {} skipped\n", counts_[0], counts_[2], counts_[1]));
    return counts_[2] > 0 ? plugin_failed : all_solved;
  }

 private:
  Listing list_plugins() const {
    Listing listing;
    try {
      for (const auto& plugin : load_library(library_)) {
        auto& checks = listing.emplace_back(plugin->title(), std::vector<std::string>()).second;
        for (const Check& check : checks_for(*plugin)) checks.emplace_back(check.name);
      }
    } catch (const InputError& error) {
      fail(error.what());
    }
    return listing;
  }

  void run_checks(std::size_t plugin, const std::vector<std::string>& names) {
    bool is_stuck = false;
    for (std::size_t check = 0; check < names.size(); ++check) {
      if (!options_.only.empty() && options_.only != names[check]) continue;
      matched_ = true;
      std::string unused;
      const Verdict verdict =
          is_stuck ? Verdict{Verdict::Kind::skip, "it must stop in time first"}
                   : in_worker([&](Channel& channel) { return run_check(plugin, check, channel); },
                               unused);
      if (tell(names[check], verdict)) continue;
      is_stuck = verdict.overran;
      console_.print(
          fmt::format("        replay with: --seed {} --only {}\n", options_.seed, names[check]));
    }
  }

  std::string run_check(std::size_t plugin_index, std::size_t check_index, Channel& channel) const {
    auto plugin = load_library(library_).at(plugin_index);
    const Check check = checks_for(*plugin).at(check_index);
    Trial trial(std::move(plugin), config_, scratch_.path(), options_.seed, channel);
    check.run(trial);
    return "";
  }

  /// Runs the body in a worker, which must show a sign of life every few seconds.
  template <class Body>
  Verdict in_worker(Body body, std::string& answer) {
    constexpr double patience = 6;
    Worker worker([&](Channel& channel) {
      Verdict verdict;
      try {
        verdict.text = body(channel);
      } catch (const Verdict& early) {
        verdict = early;
      } catch (const Error& error) {
        verdict = {Verdict::Kind::fail, error.what()};
        if (error.status() == Status::bad_input)
          verdict.text += ". Give it what it needs with --config or --set";
      }
      channel.send(wire::pack(verdict.kind, verdict.text, verdict.overran));
      // What a plugin leaves behind in other libraries shows only when those shut down.
      std::exit(0);
    });
    Stopwatch silence;
    for (unsigned beats = 0; !worker.has_ended();) {
      if (const auto message = worker.receive(0.1)) {
        const auto [kind, text, overran] = wire::unpack<Verdict::Kind, std::string, bool>(*message);
        if (kind != Verdict::Kind::pass) return {kind, text, overran};
        answer = text;
        worker.receive(patience);
        if (!worker.has_crashed()) return {};
        return {Verdict::Kind::fail, "the process " + worker.fate() +
                                         " as it ended. If another library keeps pointers into "
                                         "yours, link yours with -z nodelete"};
      }
      if (std::exchange(beats, worker.beats()) != beats) silence = {};
      if (silence.seconds() < patience && !console_.interrupted()) continue;
      worker.stop();
      if (console_.interrupted()) throw Error(Status::cancelled, "interrupted");
      return {Verdict::Kind::fail,
              "it ran far past its deadline, and was killed. Call "
              "context.throw_if_stopped(), or "
              "stop_reason in C, about once a millisecond",
              true};
    }
    return {Verdict::Kind::fail,
            "it " + worker.fate() + ". Replay it in gdb, after `set follow-fork-mode child`"};
  }

  /// Returns false for a failure.
  bool tell(const std::string& check, const Verdict& verdict) {
    constexpr std::array marks{"ok", "skip", "FAIL"};
    const auto kind = static_cast<std::size_t>(verdict.kind);
    ++counts_[kind];
    console_.print(fmt::format("  {:<6}{}{}{}\n", marks[kind], check,
                               verdict.text.empty() ? "" : ": ", verdict.text));
    return verdict.kind != Verdict::Kind::fail;
  }

  const VerifyOptions& options_;
  Console& console_;
  std::string library_;
  ConfigNode config_;
  ScratchFolder scratch_;
  std::array<int, 3> counts_{};
  bool matched_ = false;
};

}  // namespace

Exit verify_library(const VerifyOptions& options, Console& console) {
  return Verifier(options, console).run();
}

}  // namespace vernier::host
