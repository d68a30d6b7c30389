// A PluginLibrary presents Python classes to the host as it would any other library of plugins.
#include <fmt/format.h>
#include <vernier/abi/goal_set.h>
#include <vernier/abi/planner.h>
#include <vernier/abi/searcher.h>

#include <list>
#include <vernier/description.hpp>
#include <vernier/host/config.hpp>

#include "conversion.hpp"
#include "module.hpp"
#include "plugin_instance.hpp"

namespace vernier::python {
namespace {

/// The ABI's `create` takes no pointer to its plugin, so each class in use needs a function of its
/// own. There is a fixed stock of them, each of which looks in its slot. A slot changes only with
/// the GIL, and not while its class is in use.
struct Slot {
  py::handle plugin_class;
  std::size_t users = 0;
};
constexpr std::size_t most_classes = 512;
std::array<Slot, most_classes> slots;

template <std::size_t index>
vernier_status create_in_slot(const vernier_setup* setup, vernier_object* instance) noexcept {
  return create_instance(slots[index].plugin_class, setup, instance);
}

constexpr auto creators = []<std::size_t... index>(std::index_sequence<index...>) {
  return std::array<decltype(vernier_plugin::create), most_classes>{&create_in_slot<index>...};
}(std::make_index_sequence<most_classes>());

std::size_t take_slot(py::handle plugin_class) {
  auto* slot = std::ranges::find_if(slots, [&](const Slot& each) {
    return each.users > 0 && each.plugin_class.is(plugin_class);
  });
  if (slot == slots.end()) slot = std::ranges::find(slots, 0U, &Slot::users);
  if (slot == slots.end())
    throw InputError(
        fmt::format("at most {} classes of plugin can be in use at once", most_classes));
  slot->plugin_class = plugin_class;
  ++slot->users;
  return slot - slots.begin();
}

/// `declared` is a vernier.Parameter.
void declare(Parameters& parameters, const std::string& name, py::handle declared) {
  const auto text = [&](const char* member) { return declared.attr(member).cast<std::string>(); };
  const std::string type = text("_type");
  const std::string help = text("_help");
  Parameter& parameter = type == "bool"    ? parameters.boolean(name, false, help)
                         : type == "int"   ? parameters.integer(name, help)
                         : type == "float" ? parameters.real(name, help)
                         : type == "path"  ? parameters.path(name, help)
                                           : parameters.choice(name, text("_choices"), help);
  parameter.defaults_to(text("_default_toml")).unit(text("_unit"));
  if (text("_default_toml").empty()) parameter.required();
  if (declared.attr("_is_list").cast<bool>()) parameter.list();
  using Bound = Parameter& (Parameter::*)(double);
  for (const auto& [member, set] :
       {std::pair<const char*, Bound>{"_at_least", &Parameter::at_least},
        {"_above", &Parameter::above},
        {"_at_most", &Parameter::at_most}}) {
    if (const py::object bound = declared.attr(member); !bound.is_none())
      (parameter.*set)(bound.cast<double>());
  }
}

std::uint32_t flags_of(py::handle plugin_class) {
  const auto is_set = [&](const char* member) { return py::bool_(plugin_class.attr(member)); };
  // A plugin that was written before a claim may use its name for something else.
  const auto is_true = [&](const char* member) {
    return plugin_class.attr(member).ptr() == Py_True;
  };
  return (is_set("needs_grid") ? VERNIER_NEEDS_GRID : 0) |
         (is_set("optimal") ? VERNIER_CLAIMS_OPTIMAL : 0) |
         (is_set("follows_scene") ? VERNIER_CLAIMS_FOLLOWS_SCENE : 0) |
         (is_set("takes_vehicles") ? VERNIER_CLAIMS_VEHICLES : 0) |
         (is_set("repeatable") ? 0 : VERNIER_CLAIMS_UNREPEATABLE) |
         (is_true("needs_scene") ? VERNIER_NEEDS_SCENE : 0) |
         (is_true("steers") ? VERNIER_CLAIMS_STEERING : 0);
}

/// A ClassPlugin describes one class to the host, and owns all that the description points to.
class ClassPlugin : public vernier_plugin {
 public:
  explicit ClassPlugin(const py::object& plugin_class)
      : vernier_plugin{}, class_(plugin_class), kind_(py::str(class_.attr("_kind"))) {
    size = sizeof(vernier_plugin);
    kind = kind_.c_str();
    name = (about_.name = py::str(class_.attr("name"))).c_str();
    version = (about_.version = py::str(class_.attr("version"))).c_str();
    summary = (about_.summary = py::str(class_.attr("_summary")())).c_str();
    for (const auto& [key, declared] : py::dict(class_.attr("_parameters")()))
      declare(about_, py::str(key), declared);
    parameters = about_.raw();
    flags = flags_of(class_);
    for (const auto& [base, id] : {std::pair{"Planner", VERNIER_PLANNER_ID},
                                   {"GoalSetPlanner", VERNIER_GOAL_SET_PLANNER_ID},
                                   {"Stage", VERNIER_STAGE_ID},
                                   {"Searcher", VERNIER_GRID_SEARCHER_ID}}) {
      if (class_.attr("_is_a")(base).cast<bool>()) ids_.push_back(id);
    }
    ids_.push_back(nullptr);
    interfaces = ids_.data();
    slot_ = take_slot(class_);
    create = creators[slot_];
    destroy = destroy_instance;
  }
  ClassPlugin(const ClassPlugin&) = delete;
  ClassPlugin& operator=(const ClassPlugin&) = delete;
  ~ClassPlugin() { --slots[slot_].users; }

 private:
  py::object class_;
  std::string kind_;
  Description about_;
  std::vector<const char*> ids_;
  std::size_t slot_ = 0;
};

/// Making and destroying it need the GIL. It must outlive the host's use of it.
struct PluginLibrary {
  explicit PluginLibrary(const std::vector<py::object>& classes) {
    for (const py::object& each : classes) pointers.push_back(&plugins.emplace_back(each));
    pointers.push_back(nullptr);
    raw = {sizeof raw, VERNIER_ABI_MAJOR, VERNIER_ABI_MINOR, pointers.data()};
  }
  host::Config add_to(const host::Config& config) const { return config.with_plugins(raw); }
  std::uintptr_t address() const { return reinterpret_cast<std::uintptr_t>(&raw); }

  std::list<ClassPlugin> plugins;
  std::vector<const vernier_plugin*> pointers;
  vernier_library raw{};
};

}  // namespace

void bind_plugin_library(py::module_& module) {
  py::class_<PluginLibrary>(module, "PluginLibrary")
      .def(py::init<const std::vector<py::object>&>(), guarded)
      .def("add_to", &PluginLibrary::add_to)
      .def("address", &PluginLibrary::address);
}

}  // namespace vernier::python
