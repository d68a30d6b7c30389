#include "loader/library.hpp"

#include <fmt/format.h>
#include <link.h>

#include <algorithm>
#include <boost/dll/shared_library.hpp>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <set>
#include <vernier/detail/bridge.hpp>

#include "config/parameters.hpp"
#include "io/input.hpp"
#include "io/words.hpp"
#include "loader/shipped.hpp"
#include "loading/module.hpp"

namespace vernier::host {
namespace {

// The sizes at ABI 1.0. These stay as they are when the structs grow.
constexpr std::size_t first_library_size = offsetof(vernier_library, plugins) + sizeof(void*);
constexpr std::size_t first_plugin_size = offsetof(vernier_plugin, reads) + sizeof(void*);
constexpr std::size_t first_parameter_size = offsetof(vernier_parameter, fields) + sizeof(void*);

void demand(bool holds, const std::string& cause) {
  if (!holds) throw InputError(cause);
}

/// The system's loader maps a truncated library without complaint, and dies on touching it.
void require_whole_elf(const std::string& file) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  demand(!error, "cannot read it: " + error.message());
  std::ifstream stream(file, std::ios::binary);
  ElfW(Ehdr) header{};
  stream.read(reinterpret_cast<char*>(&header), sizeof header);
  demand(std::memcmp(header.e_ident, ELFMAG, SELFMAG) == 0, "it is not a shared library");
  const std::string truncated = "it is truncated; build or copy it again";
  demand(stream.good(), truncated);
  if (header.e_phentsize != sizeof(ElfW(Phdr))) return;  // Another machine's: the loader says so.
  stream.seekg(static_cast<std::streamoff>(header.e_phoff));
  for (int i = 0; i < header.e_phnum; ++i) {
    ElfW(Phdr) segment{};
    stream.read(reinterpret_cast<char*>(&segment), sizeof segment);
    demand(stream.good() && segment.p_offset <= size && segment.p_filesz <= size - segment.p_offset,
           truncated);
  }
}

/// Orders one thread's unloading of a library before another's loading of it. The dynamic linker
/// does so too, but out of ThreadSanitizer's sight. It is never destroyed, since a static may hold
/// a library.
std::recursive_mutex& loading_mutex() {
  static auto* const mutex = new std::recursive_mutex;
  return *mutex;
}

void close_library(boost::dll::shared_library* library) {
  const std::scoped_lock lock(loading_mutex());
  delete library;
}

std::shared_ptr<boost::dll::shared_library> open_library(const std::string& file) {
  require_whole_elf(file);
  // Eager binding finds a missing symbol now, rather than in the middle of a query.
  const auto mode = boost::dll::load_mode::rtld_now | boost::dll::load_mode::rtld_local;
  const std::string path = std::filesystem::absolute(file);
  try {
    const std::scoped_lock lock(loading_mutex());
    return {new boost::dll::shared_library(path, mode), close_library};
  } catch (const std::exception& error) {
    std::string cause = replace_all(error.what(), path + ": ", "");
    constexpr std::string_view opening = "(dlerror: ";
    if (const std::size_t at = cause.find(opening); at != std::string::npos) {
      cause = cause.substr(at + opening.size());
      cause = cause.substr(0, cause.rfind(')'));
    }
    throw InputError("cannot load it: " + cause);
  }
}

void require_sound(const vernier_parameter* const* parameters, const std::string& owner) {
  std::set<std::string> names;
  for (const vernier_parameter* parameter : declarations(parameters)) {
    demand(parameter->size >= first_parameter_size && parameter->name != nullptr,
           owner + " has a parameter with no name, or whose size is not set");
    const std::string title = fmt::format("the parameter '{}' of {}", parameter->name, owner);
    demand(names.insert(parameter->name).second, title + " is declared twice");
    demand(parameter->type >= 0 && parameter->type <= VERNIER_TYPE_POINTS &&
               parameter->type != VERNIER_TYPE_LIST,
           title + " has a type that this host does not know");
    demand(parameter->type != VERNIER_TYPE_SLOT || parameter->choices != nullptr,
           title + " is a slot with no kind");
    require_sound(parameter->fields, title);
  }
}

void require_sound(const vernier_plugin& plugin) {
  demand(plugin.size >= first_plugin_size, "the size of a plugin's descriptor is not set");
  demand(plugin.name != nullptr && *plugin.name != '\0', "a plugin has no name");
  const std::string title = fmt::format("'{}'", plugin.name);
  demand(plugin.kind != nullptr && plugin.interfaces != nullptr,
         title + " offers no interface of a map, robot, planner or other kind of plugin");
  demand(plugin.version != nullptr && plugin.summary != nullptr,
         title + " has no version or summary");
  demand(plugin.create != nullptr && plugin.destroy != nullptr,
         title + " has no create or destroy");
  require_sound(plugin.parameters, title);
}

/// Lists a plugin's own kind, and any other whose main interface it offers.
std::vector<const char*> kinds_of(const Plugin& plugin) {
  std::vector<const char*> kinds{plugin.raw->kind};
  for (const auto& [kind, id] : main_interfaces) {
    // A checker's grid, a robot's geometry and a guarding stage's checker are only parts of them.
    const bool is_part =
        kind == std::string_view("map") ||
        (id == std::string_view(VERNIER_CHECKER_ID) && plugin.offers(VERNIER_GUARD_ID));
    if (!is_part && plugin.offers(id) && std::ranges::count(kinds, std::string_view(kind)) == 0)
      kinds.push_back(kind);
  }
  return kinds;
}

/// `library` keeps the descriptors alive, and may be null.
Plugins list_plugins(const vernier_library* entry, const std::shared_ptr<void>& library,
                     const std::string& file) {
  demand(entry->abi_major == VERNIER_ABI_MAJOR,
         fmt::format("it was built for plugin ABI {}.{}, and this host has {}.{}; rebuild it "
                     "against this host's SDK, or upgrade the host",
                     entry->abi_major, entry->abi_minor, VERNIER_ABI_MAJOR, VERNIER_ABI_MINOR));
  demand(
      entry->size >= first_library_size && entry->plugins != nullptr && *entry->plugins != nullptr,
      "it lists no plugins");
  Plugins plugins;
  for (const vernier_plugin* const* raw = entry->plugins; *raw != nullptr; ++raw) {
    require_sound(**raw);
    const Plugin declared{library, file, (*raw)->kind, (*raw)->name,
                          std::make_shared<vernier_plugin>(**raw)};
    for (const char* kind : kinds_of(declared)) {
      auto descriptor = std::make_shared<vernier_plugin>(**raw);
      descriptor->kind = kind;
      plugins.push_back(
          std::make_shared<Plugin>(Plugin{library, file, kind, declared.name, descriptor}));
    }
  }
  return plugins;
}

/// A module beside the shipped plugins runs the script, so nothing here depends on Python. Neither
/// is ever unloaded.
Plugins read_script(const std::string& file) {
  using Load = const vernier_library*(const char* file, const vernier_text_sink* fault);
  auto* const load =
      find_in_module<Load>(shipped_plugin_folder(), "python_loader.so", "vernier_load_script");
  if (load == nullptr)
    throw InputError(std::string("this build of Vernier cannot load Python plugins: ") + dlerror());
  std::string fault;
  const vernier_text_sink sink = detail::text_sink(fault);
  const vernier_library* entry = load(file.c_str(), &sink);
  demand(entry != nullptr, fault);
  return list_plugins(entry, nullptr, file);
}

Plugins read_plugins(const std::string& file) {
  if (extension_of(file) == ".py") return read_script(file);
  const auto library = open_library(file);
  demand(library->has("vernier_entry"), "it is not a Vernier plugin: it exports no vernier_entry");
  const vernier_library* entry = library->get<const vernier_library*()>("vernier_entry")();
  demand(entry != nullptr, "its vernier_entry failed; does `describe` throw?");
  return list_plugins(entry, library, file);
}

}  // namespace

Plugins plugins_of(const vernier_library& library) {
  return list_plugins(&library, nullptr, "the program");
}

bool Plugin::offers(std::string_view interface_id) const {
  for (const char* const* id = raw->interfaces; *id != nullptr; ++id) {
    if (interface_id == *id) return true;
  }
  return false;
}

bool is_plugin_name(std::string_view name) {
  const std::string plain = lower_case(name);
  return !plain.empty() && plain[0] >= 'a' && plain[0] <= 'z' &&
         plain.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") == std::string::npos;
}

Plugins load_library(const std::string& file) {
  try {
    return read_plugins(file);
  } catch (const InputError& error) {
    throw InputError(file + ": " + error.what());
  }
}

}  // namespace vernier::host
