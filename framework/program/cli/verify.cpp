// The command `verify`. Nothing of the library under test runs in this process.
#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "cli/commands.hpp"
#include "io/input.hpp"
#include "io/scratch_folder.hpp"
#include "io/words.hpp"
#include "isolate/wire.hpp"
#include "verify/trial.hpp"

namespace vernier::host {
namespace {

/// A Round is the checks of one plugin in one venue.
struct Round {
  Venue venue = Venue::none;
  /// The plugin must take the venue, since the user's config asks for that.
  bool is_required = false;
  std::vector<std::string> checks{};

  auto fields() { return std::tie(venue, is_required, checks); }
};

struct ListedPlugin {
  std::string title;
  std::string kind;
  std::vector<Round> rounds;
  std::vector<std::string> untried;

  auto fields() { return std::tie(title, kind, rounds, untried); }
};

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
    std::string answer;
    const Verdict loading =
        in_worker("", [&](Channel&) { return wire::pack(list_plugins()); }, answer);
    console_.print(options_.library + "\n");
    if (tell("loading", loading)) std::tie(listing_) = wire::unpack<decltype(listing_)>(answer);
    for (std::size_t plugin = 0; plugin < listing_.size(); ++plugin) try_plugin(plugin);
    if (!options_.only.empty() && !listing_.empty() && !known_checks_.contains(options_.only)) {
      throw InputError("--only: there is no check '" + options_.only + "'" +
                       suggest(options_.only, {known_checks_.begin(), known_checks_.end()}));
    }
    console_.print(
        fmt::format("{} passed, {} failed, {} skipped\n", counts_[0], counts_[2], counts_[1]));
    return counts_[2] > 0 ? plugin_failed : all_solved;
  }

 private:
  ListedPlugin list(const Plugin& plugin) const {
    ListedPlugin listed{plugin.title(), plugin.kind, {}, untried_of(plugin)};
    const bool has_own = own_config(plugin, config_).has_value();
    if (!has_own && plugin.kind != "ik" && plugin.kind != "query")
      listed.untried.emplace_back("in a world of your own, since no config has a place for it");
    for (const Venue venue : {Venue::none, Venue::grid, Venue::arm, Venue::vehicle, Venue::own}) {
      if (venue == Venue::own ? !has_own : venue != Venue::none && why_not_in(venue, plugin))
        continue;
      Round round{venue, venue == Venue::own && is_named_in(config_, plugin)};
      for (const Check& check : checks_for(plugin, venue)) round.checks.emplace_back(check.name);
      if (!round.checks.empty()) listed.rounds.push_back(std::move(round));
    }
    return listed;
  }

  std::vector<ListedPlugin> list_plugins() const {
    std::vector<ListedPlugin> listing;
    try {
      for (const auto& plugin : load_library(library_)) listing.push_back(list(*plugin));
    } catch (const InputError& error) {
      fail(error.what());
    }
    return listing;
  }

  /// A plugin may refuse some worlds, as long as it takes one.
  void try_plugin(std::size_t index) {
    const ListedPlugin& plugin = listing_[index];
    std::vector<std::string> untried = plugin.untried;
    std::optional<Verdict> refusal;
    bool takes_a_world = false;
    bool is_stuck = false;
    for (const Round& round : plugin.rounds) {
      known_checks_.insert(round.checks.begin(), round.checks.end());
      const auto is_wanted = [&](const std::string& name) {
        return options_.only.empty() || options_.only == name;
      };
      if (std::ranges::none_of(round.checks, is_wanted)) continue;
      const Verdict first = run_check(index, round.venue, 0, is_stuck);
      if (!options_.only.empty() && first.overran && !is_wanted(round.checks[0])) is_stuck = false;
      if (first.is_refusal && !round.is_required) {
        untried.push_back(
            fmt::format("{}, since it was refused: {}", describe(round.venue), first.text));
        if (!refusal) refusal = first;
        continue;
      }
      takes_a_world = takes_a_world || round.venue != Venue::none;
      console_.print(fmt::format("{}{}{}\n", plugin.title, round.venue == Venue::none ? "" : ", ",
                                 describe(round.venue)));
      for (std::size_t check = 0; check < round.checks.size(); ++check) {
        const std::string& name = round.checks[check];
        if (!is_wanted(name)) continue;
        if (tell(name, check == 0 ? first : run_check(index, round.venue, check, is_stuck)))
          continue;
        console_.print(
            fmt::format("        replay with: --seed {} --only {}\n", options_.seed, name));
        if (first.is_refusal) break;
      }
    }
    if (refusal && !takes_a_world) {
      tell("worlds",
           {Verdict::Kind::fail, refusal->text + ". Give it what it needs with --config or --set"});
    }
    if (!options_.only.empty() || untried.empty()) return;
    console_.print(plugin.title + " was not tried\n  " + join(untried, "\n  ") + "\n");
  }

  /// Sets `is_stuck` if the plugin does not stop in time, and skips the check if it is set.
  Verdict run_check(std::size_t plugin_index, Venue venue, std::size_t check_index,
                    bool& is_stuck) {
    if (is_stuck) return {Verdict::Kind::skip, "it must stop in time first"};
    std::string unused;
    const Verdict verdict = in_worker(
        listing_[plugin_index].kind,
        [&](Channel& channel) {
          auto plugin = load_library(library_).at(plugin_index);
          const Check check = checks_for(*plugin, venue).at(check_index);
          Trial trial(std::move(plugin), venue, config_, scratch_.path(), options_.seed, channel);
          check.run(trial);
          return "";
        },
        unused);
    is_stuck = verdict.overran;
    return verdict;
  }

  /// Runs the body in a worker, which must show a sign of life every few seconds. `kind` is that
  /// of the plugin under test, if there is one.
  template <class Body>
  Verdict in_worker(std::string_view kind, Body body, std::string& answer) {
    constexpr double patience = 6;
    Worker worker([&](Channel& channel) {
      Verdict verdict;
      try {
        verdict.text = body(channel);
      } catch (const Verdict& early) {
        verdict = early;
      } catch (const Error& error) {
        verdict = {Verdict::Kind::fail, error.what(), false, error.status() == Status::bad_input};
      }
      channel.send(wire::pack(verdict));
      // What a plugin leaves behind in other libraries shows only when those shut down.
      std::exit(0);
    });
    Stopwatch silence;
    for (unsigned beats = 0; !worker.has_ended();) {
      if (const auto message = worker.receive(0.1)) {
        const auto [verdict] = wire::unpack<Verdict>(*message);
        if (verdict.kind != Verdict::Kind::pass) return verdict;
        answer = verdict.text;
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
              fmt::format("it did not return for {} s, and was killed. {}", patience,
                          how_to_stop(kind)),
              true};
    }
    return {Verdict::Kind::fail, "it " + worker.fate() +
                                     ". Replay it in gdb, after `set follow-fork-mode child`" +
                                     replace_all(worker.backtrace(), "\n", "\n      ")};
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
  std::vector<ListedPlugin> listing_;
  std::array<int, 3> counts_{};
  std::set<std::string> known_checks_;
};

}  // namespace

Exit verify_library(const VerifyOptions& options, Console& console) {
  return Verifier(options, console).run();
}

}  // namespace vernier::host
