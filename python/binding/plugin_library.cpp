#include "plugin_library.hpp"

#include <fmt/core.h>
#include <vernier/abi/planner.h>
#include <vernier/abi/searcher.h>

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

}  // namespace

PluginLibrary::Entry::Entry(py::handle plugin_class)
    : class_(py::reinterpret_borrow<py::object>(plugin_class)),
      kind_(py::str(class_.attr("_kind"))) {
  about_.name = py::str(class_.attr("name"));
  about_.version = py::str(class_.attr("version"));
  about_.summary = py::str(class_.attr("_summary")());
  for (const auto& [name, declared] : py::dict(class_.attr("_parameters")()))
    declare(about_, py::str(name), declared);
  interfaces_[0] = kind_ == "planner" ? VERNIER_PLANNER_ID
                   : kind_ == "stage" ? VERNIER_STAGE_ID
                                      : VERNIER_GRID_SEARCHER_ID;
  const auto is_set = [&](const char* member) {
    return static_cast<bool>(py::bool_(class_.attr(member)));
  };

  static constexpr auto creators = []<std::size_t... slot>(std::index_sequence<slot...>) {
    return std::array<decltype(vernier_plugin::create), most_classes>{&create_in_slot<slot>...};
  }(std::make_index_sequence<most_classes>());
  raw_.size = sizeof raw_;
  raw_.flags = (is_set("needs_grid") ? VERNIER_NEEDS_GRID : 0) |
               (is_set("optimal") ? VERNIER_CLAIMS_OPTIMAL : 0) |
               (is_set("follows_scene") ? VERNIER_CLAIMS_FOLLOWS_SCENE : 0) |
               (is_set("takes_vehicles") ? VERNIER_CLAIMS_VEHICLES : 0) |
               (class_.attr("steers").ptr() == Py_True ? VERNIER_CLAIMS_STEERING : 0) |
               (is_set("repeatable") ? 0 : VERNIER_CLAIMS_UNREPEATABLE);
  raw_.kind = kind_.c_str();
  raw_.name = about_.name.c_str();
  raw_.version = about_.version.c_str();
  raw_.summary = about_.summary.c_str();
  raw_.interfaces = interfaces_.data();
  raw_.parameters = about_.raw();
  raw_.destroy = destroy_instance;
  slot_ = take_slot(class_);
  raw_.create = creators[slot_];
}

PluginLibrary::Entry::~Entry() { --slots[slot_].users; }

PluginLibrary::PluginLibrary(const py::list& classes) {
  for (const py::handle each : classes) plugins_.push_back(entries_.emplace_back(each).raw());
  plugins_.push_back(nullptr);
  raw_ = {sizeof raw_, VERNIER_ABI_MAJOR, VERNIER_ABI_MINOR, plugins_.data()};
}

}  // namespace vernier::python
