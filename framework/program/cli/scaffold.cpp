// The command `new`.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "cli/commands.hpp"
#include "io/input.hpp"
#include "io/output_file.hpp"
#include "io/words.hpp"
#include "text/assets.hpp"

namespace vernier::host {
namespace {

/// Returns the option that lets CMake find this installation, unless CMake would find it anyway.
std::string prefix_option() {
  std::error_code error;
  const std::string prefix =
      std::filesystem::read_symlink("/proc/self/exe", error).parent_path().parent_path();
  if (error || prefix == "/usr" || prefix == "/usr/local") return "";
  return " -DCMAKE_PREFIX_PATH=" +
         (prefix.find(' ') == std::string::npos ? prefix : "'" + prefix + "'");
}

/// Returns a template's text, which is empty if there is no such template.
std::string_view template_file(const std::string& name) {
  const auto files = text::assets();
  const auto found = std::ranges::find(files, "templates/" + name, &text::Asset::name);
  return found != files.end() ? found->content : "";
}

void write_python_project(const std::string& kind, const std::string& name, Console& console) {
  const auto filled = [&](const std::string& file) {
    return replace_all(std::string(template_file(file)), "@NAME@", name);
  };
  write_file(fmt::format("{0}/{0}.py", name), filled("python/" + kind + ".py"));
  write_file(name + "/room.map", filled("common/room.map"));
  write_file(name + "/config.toml",
             replace_all(filled(kind + "/config.toml"), R"(["build"])", "[\"" + name + ".py\"]"));
  console.print(fmt::format(
      "Wrote a plugin of the kind {0} to ./{1}. Try it:\n\n  cd {1}\n"
      "  vernier verify {1}.py --config config.toml\n  vernier plan config.toml -o result.png\n",
      kind, name));
}

}  // namespace

Exit write_project(const NewOptions& options, Console& console) {
  const auto& [kind, name, in_python, sampling] = options;
  const std::vector<std::string> kinds(plugin_kinds.begin(), plugin_kinds.end());
  if (std::find(kinds.begin(), kinds.end(), kind) == kinds.end()) {
    throw InputError("there is no kind '" + kind + "'" + suggest(kind, kinds));
  }
  if (in_python && template_file("python/" + kind + ".py").empty())
    throw InputError("only a planner, a searcher or a stage can be written in Python");
  if (sampling && kind != "planner") throw InputError("--sampling is for a planner");
  if (!is_plugin_name(name)) {
    throw InputError(
        "'" + name +
        "' cannot be a plugin's name: begin with a letter, and use letters, digits, _ and -");
  }
  for (const char* reserved : {"all", "clean", "help", "install", "test", "package"}) {
    if (name == reserved && !in_python)
      throw InputError("CMake keeps the name '" + name + "' for itself; choose another");
  }
  std::error_code error;
  if (path_exists(name) &&
      !(std::filesystem::is_directory(name) && std::filesystem::is_empty(name, error))) {
    throw InputError("./" + name + " exists already, and was left as it is");
  }
  std::filesystem::create_directory(name, error);
  if (error) throw InputError("./" + name + ": cannot make the folder: " + error.message());

  if (in_python) {
    write_python_project(kind, name, console);
    return all_solved;
  }
  const std::string command = kind == "sensor"  ? "drive"
                              : kind == "query" ? "plan --queries today.trips"
                                                : "plan";
  const std::string own = sampling ? "sampling" : kind;
  const std::string_view config = template_file(own + "/config.toml");
  for (const std::string& folder : {std::string("templates/common/"), "templates/" + own + "/"}) {
    for (const text::Asset& file : text::assets()) {
      if (!file.name.starts_with(folder)) continue;
      const std::string_view leaf = file.name.substr(folder.size());
      const bool is_input = leaf.ends_with(".map") || leaf.ends_with(".urdf");
      if (is_input && config.find(leaf) == std::string_view::npos) continue;
      std::string text = replace_all(std::string(file.content), "@NAME@", name);
      text = replace_all(replace_all(std::move(text), "@KIND@", kind), "@COMMAND@", command);
      write_file(fmt::format("{}/{}", name, leaf), text);
    }
  }
  console.print(
      fmt::format("Wrote a plugin of the kind {0} to ./{1}. Build it and try it:\n\n  cd {1}\n  "
                  "cmake -S . -B build{2}\n"
                  "  cmake --build build\n  vernier verify build/{1}.so --config config.toml\n"
                  "  vernier {3} config.toml -o result.png\n",
                  kind, name, prefix_option(), command));
  return all_solved;
}

}  // namespace vernier::host
