// The only file that knows CLI11.
#include <CLI/CLI.hpp>
#include <functional>
#include <sstream>

#include "cli/commands.hpp"

namespace vernier::host {
namespace {

/// Declares the commands, and holds what the command line says.
class CommandLine {
 public:
  explicit CommandLine(Console& console) : console_(console) {
    app_.set_version_flag("--version", "vernier " VERNIER_VERSION);
    app_.require_subcommand(0, 1);
    app_.footer(
        "Exit codes: 0 all solved, 1 some not solved, 2 bad usage or input, 3 a plugin failed.");

    add_run("plan", "Plan the queries of a config", Mode::plan);
    add_run("drive", "Sense, replan and move through the map, taken as the true world",
            Mode::drive);

    CLI::App& replay = add("replay", "Repeat a run that --record saved",
                           [&] { return replay_record(run_, console_); });
    add_assignments(replay, run_.config);
    replay.add_option("RECORD", run_.config.file, "A zip file")->required();
    add_output_options(replay);
    add_bench();
    CLI::App& check = add("check", "Validate a config without planning", [&] {
      return (prints_config_ ? print_config : check_config)(run_.config, console_);
    });
    add_config(check, run_.config);
    check.add_flag("--print", prints_config_,
                   "Print the config with its includes and --set merged, and load nothing");
    CLI::App& schema = add("schema", "Print the JSON Schema of a config, for the plugins found",
                           [&] { return print_schema(run_.config, console_); });
    add_config(schema, run_.config)
        ->required(false)
        ->description("A TOML file, whose plugin_path is searched too");

    CLI::App& plugins = add("plugins", "List the plugins, or describe one with its parameters",
                            [&] { return show_plugins(plugins_, console_); });
    plugins.add_option("NAME", plugins_.name, "The plugin to describe");
    plugins.add_flag("--markdown", plugins_.markdown, "Write the parameter reference");

    CLI::App& scaffold = add("new", "Write a plugin project into ./NAME",
                             [&] { return write_project(new_, console_); });
    scaffold
        .add_option(
            "KIND", new_.kind,
            "map, robot, checker, searcher, planner, stage, sensor, ik, motion, query or job")
        ->required();
    scaffold.add_option("NAME", new_.name, "The plugin's name")->required();
    CLI::Option* python = scaffold.add_flag("--python", new_.in_python,
                                            "Write a planner, searcher or stage in Python");
    scaffold.add_flag("--sampling", new_.sampling, "Write an RRT-Connect for an arm, in C++")
        ->excludes(python);

    CLI::App& verify = add("verify", "Run the conformance tests on a plugin library",
                           [&] { return verify_library(verify_, console_); });
    verify.add_option("LIBRARY", verify_.library, "A .so or .py file")->required();
    verify
        .add_option("--config", verify_.config.file,
                    "A config with the plugin's parameters, and a world to try it in")
        ->type_name("FILE");
    add_assignments(verify, verify_.config);
    verify.add_option("--seed", verify_.seed, "Chooses the random maps and queries")
        ->check(CLI::Range(0, 1 << 30));
    verify.add_option("--only", verify_.only, "Run just this check")->type_name("CHECK");
  }

  Exit run(int count, char** arguments) {
    try {
      app_.parse(count, arguments);
    } catch (const CLI::ParseError& error) {
      if (error.get_exit_code() != 0) throw InputError(std::string(error.what()) + "; see --help");
      std::ostringstream text;
      app_.exit(error, text, text);
      console_.print(text.str());
      return all_solved;
    }
    if (!chosen_) throw InputError("a command is needed\n\n" + app_.help());
    return chosen_();
  }

 private:
  CLI::App& add(const char* name, const char* summary, std::function<Exit()> action) {
    return *app_.add_subcommand(name, summary)->callback([this, action = std::move(action)] {
      chosen_ = action;
    });
  }

  static void add_list(CLI::App& command, const char* name, std::vector<std::string>& values,
                       const char* type, const char* help) {
    command.add_option(name, values, help)->type_name(type)->allow_extra_args(false);
  }

  static void add_assignments(CLI::App& command, ConfigOptions& config) {
    const auto add_one = [&](const std::string& assignment) {
      config.assignments.push_back(assignment);
    };
    command
        .add_option_function<std::string>(
            "--set", add_one, "Change a key, as in planner.time_limit=5; may be repeated")
        ->type_name("KEY=VALUE")
        ->trigger_on_parse();
  }

  static CLI::Option* add_config(CLI::App& command, ConfigOptions& config) {
    add_assignments(command, config);
    return command.add_option("CONFIG", config.file, "A TOML file")->required();
  }

  void add_run(const char* name, const char* summary, Mode mode) {
    CLI::App& command =
        add(name, summary, [this, mode] { return run_queries(mode, run_, console_); });
    add_config(command, run_.config)
        ->description("A TOML file, or a map of cells to plan on without one");
    run_.config.may_be_map = true;
    CLI::Option* start =
        command
            .add_option("--start", run_.config.start, "The start, as in 1.5,2, or a state's name")
            ->type_name("X,Y");
    CLI::Option* goal =
        command.add_option("--goal", run_.config.goal, "The goal, likewise")->type_name("X,Y");
    command.add_option("--radius", run_.config.radius, "The robot's radius on a map")
        ->type_name("R");
    command
        .add_option(
            "--queries", run_.queries,
            "A .scen, .csv, .jsonl or MoveIt .yaml file, or - for JSON Lines on standard input")
        ->type_name("FILE")
        ->excludes(start)
        ->excludes(goal);
    add_output_options(command);
    command.add_option("--record", run_.record, "Save all that the run reads, for `replay`")
        ->type_name("FILE.zip");
  }

  void add_output_options(CLI::App& command) {
    command.add_flag("--json", run_.json, "Print one JSON object for each query, and nothing else");
    add_list(command, "-o,--output", run_.outputs, "FILE",
             "Write .json, .jsonl, .csv, .geojson, .yaml, .svg, .png or .html; may be repeated");
    command.add_flag("--isolate", run_.isolate,
                     "Run the plugins in a worker, so that a crash costs one query");
  }

  void add_bench() {
    CLI::App& command = add("bench", "Compare planners on many problems",
                            [&] { return run_benchmark(bench_, console_); });
    CLI::Option* config = add_config(command, bench_.config)->required(false);
    add_list(command, "-o,--output", bench_.outputs, "FILE",
             "Write .html, .svg, .csv, .log (OMPL's format) or .jsonl; may be repeated");
    command.add_option("-j,--jobs", bench_.jobs, "Runs at a time; 1 gives the steadiest times")
        ->check(CLI::Range(1, 1024));
    command
        .add_option("--results", bench_.results,
                    "Where runs are saved as they finish, and resumed from")
        ->type_name("FILE");
    command.add_flag("--fresh", bench_.fresh, "Drop the saved runs and start again");
    command.add_option("--shard", bench_.shard, "Do only part I of N of the problems")
        ->type_name("I/N");
    command.add_option("--merge", bench_.merge, "Report on saved results instead of running")
        ->type_name("FILE")
        ->excludes(config);
  }

  Console& console_;
  CLI::App app_{"Vernier: path and motion planning with plugins", "vernier"};
  std::function<Exit()> chosen_;
  RunOptions run_;
  BenchOptions bench_;
  PluginsOptions plugins_;
  VerifyOptions verify_;
  NewOptions new_;
  bool prints_config_ = false;
};

}  // namespace
}  // namespace vernier::host

int main(int count, char** arguments) {
  using namespace vernier::host;
  Console console;
  try {
    return CommandLine(console).run(count, arguments);
  } catch (const vernier::Error& error) {
    console.report(*error.what() != '\0' ? error.what() : to_string(error.status()));
    if (error.status() == vernier::Status::cancelled) return some_unsolved;
    const bool is_plugin = error.status() == vernier::Status::plugin_error ||
                           error.status() == vernier::Status::timeout;
    return is_plugin ? plugin_failed : bad_input;
  } catch (const std::bad_alloc&) {
    console.report("out of memory");
  } catch (const std::exception& error) {
    console.report(error.what());
  }
  return bad_input;
}
