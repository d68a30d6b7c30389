// A Description holds a plugin's name, needs, claims and parameters.
#pragma once

#include <vernier/abi/plugin.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <limits>
#include <list>
#include <string>
#include <utility>
#include <vector>

namespace vernier {

class Parameter;

/// Each call declares one parameter. A parameter with no default is absent until the user gives it.
class Parameters {
 public:
  Parameter& boolean(std::string name, bool value, std::string help);
  Parameter& integer(std::string name, std::string help);
  Parameter& integer(std::string name, std::int64_t value, std::string help);
  Parameter& real(std::string name, std::string help);
  Parameter& real(std::string name, double value, std::string help);
  Parameter& text(std::string name, std::string help);
  /// Declares text that must be one of `choices`, written "this|that". The first is the default.
  Parameter& choice(std::string name, const std::string& choices, std::string help);
  Parameter& path(std::string name, std::string help);
  /// Declares a list of [x, y] points.
  Parameter& points(std::string name, std::string help);
  /// Declares a slot for another plugin of the given kind. The user gives a name or a table.
  Parameter& slot(std::string name, std::string kind, std::string help);
  /// Declares a table. Declare its fields on the result. A field named "*" takes any key.
  Parameter& table(std::string name, std::string help);

  /// Returns the declarations in their C form, which is valid until this object changes.
  const vernier_parameter* const* raw();

 private:
  Parameter& add(std::int32_t type, std::string name, std::string help);

  std::list<Parameter> declared_;
  std::vector<const vernier_parameter*> pointers_;
};

class Parameter : public Parameters {
 public:
  Parameter& required() { return flag(VERNIER_PARAMETER_REQUIRED); }
  /// Makes the parameter a list of `length` items. A length of 0 allows any number.
  Parameter& list(std::uint32_t length = 0) {
    raw_.length = length;
    return flag(VERNIER_PARAMETER_LIST);
  }
  Parameter& between(double minimum, double maximum) { return at_least(minimum).at_most(maximum); }
  Parameter& above(double minimum) { return at_least(minimum).flag(VERNIER_PARAMETER_ABOVE); }
  Parameter& at_least(double minimum) {
    raw_.minimum = minimum;
    return flag(VERNIER_PARAMETER_RANGED);
  }
  Parameter& at_most(double maximum) {
    raw_.maximum = maximum;
    return flag(VERNIER_PARAMETER_RANGED);
  }
  Parameter& unit(std::string unit) {
    unit_ = std::move(unit);
    return *this;
  }
  /// Sets the default, written as TOML, such as "[0, 0, 0]" or "'astar'". "" means no default.
  Parameter& defaults_to(std::string toml) {
    default_ = std::move(toml);
    return *this;
  }

 private:
  friend class Parameters;

  Parameter& flag(std::uint32_t flag) {
    raw_.flags |= flag;
    return *this;
  }

  std::string name_;
  std::string help_;
  std::string unit_;
  std::string default_;
  std::string choices_;
  vernier_parameter raw_{};
};

/// A plugin's `static void describe(Description&)` fills in this struct.
struct Description : Parameters {
  std::string name;
  std::string summary;
  std::string version = "1.0.0";

  bool needs_grid = false;
  bool needs_scene = false;
  /// These claims hold at the default parameters, and `vernier verify` tests them. They are defined
  /// in abi/plugin.h.
  bool optimal = false;
  bool incremental = false;
  bool repeatable = true;
  /// A checker sets this if it honours Assembly::link_padding.
  bool pads_links = false;
  /// A plugin sets this if it stays correct when a 3-D scene changes. Otherwise the host makes the
  /// plugin again after each change.
  bool follows_scene = false;
  /// A plugin sets this if it obeys a Vehicle's footprint and steering.
  bool takes_vehicles = false;
  /// Set it if the plugin's paths keep to the Steering of any robot that offers one.
  bool steers = false;
  /// A planner sets this if it obeys a map's DirectedCosts.
  bool directed = false;
};

inline Parameter& Parameters::add(std::int32_t type, std::string name, std::string help) {
  Parameter& parameter = declared_.emplace_back();
  parameter.name_ = std::move(name);
  parameter.help_ = std::move(help);
  parameter.raw_.size = sizeof(vernier_parameter);
  parameter.raw_.type = type;
  parameter.raw_.minimum = -std::numeric_limits<double>::infinity();
  parameter.raw_.maximum = std::numeric_limits<double>::infinity();
  return parameter;
}
inline Parameter& Parameters::boolean(std::string name, bool value, std::string help) {
  return add(VERNIER_TYPE_BOOLEAN, std::move(name), std::move(help))
      .defaults_to(value ? "true" : "false");
}
inline Parameter& Parameters::integer(std::string name, std::string help) {
  return add(VERNIER_TYPE_INTEGER, std::move(name), std::move(help));
}
inline Parameter& Parameters::integer(std::string name, std::int64_t value, std::string help) {
  return integer(std::move(name), std::move(help)).defaults_to(std::to_string(value));
}
inline Parameter& Parameters::real(std::string name, std::string help) {
  return add(VERNIER_TYPE_REAL, std::move(name), std::move(help));
}
inline Parameter& Parameters::real(std::string name, double value, std::string help) {
  std::array<char, 32> digits{};
  char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
  return real(std::move(name), std::move(help)).defaults_to({digits.data(), end});
}
inline Parameter& Parameters::text(std::string name, std::string help) {
  return add(VERNIER_TYPE_TEXT, std::move(name), std::move(help));
}
inline Parameter& Parameters::choice(std::string name, const std::string& choices,
                                     std::string help) {
  Parameter& parameter = text(std::move(name), std::move(help));
  parameter.choices_ = choices;
  return parameter.defaults_to('"' + choices.substr(0, choices.find('|')) + '"');
}
inline Parameter& Parameters::path(std::string name, std::string help) {
  return add(VERNIER_TYPE_PATH, std::move(name), std::move(help));
}
inline Parameter& Parameters::points(std::string name, std::string help) {
  return add(VERNIER_TYPE_POINTS, std::move(name), std::move(help));
}
inline Parameter& Parameters::slot(std::string name, std::string kind, std::string help) {
  Parameter& parameter = add(VERNIER_TYPE_SLOT, std::move(name), std::move(help));
  parameter.choices_ = std::move(kind);
  return parameter;
}
inline Parameter& Parameters::table(std::string name, std::string help) {
  return add(VERNIER_TYPE_TABLE, std::move(name), std::move(help));
}

inline const vernier_parameter* const* Parameters::raw() {
  const auto or_null = [](const std::string& text) {
    return text.empty() ? nullptr : text.c_str();
  };
  pointers_.clear();
  for (Parameter& parameter : declared_) {
    vernier_parameter& raw = parameter.raw_;
    raw.name = parameter.name_.c_str();
    raw.help = parameter.help_.c_str();
    raw.unit = or_null(parameter.unit_);
    raw.default_value = or_null(parameter.default_);
    raw.choices = or_null(parameter.choices_);
    raw.fields = parameter.raw();
    pointers_.push_back(&raw);
  }
  pointers_.push_back(nullptr);
  return pointers_.data();
}

}  // namespace vernier
