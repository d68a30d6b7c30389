// The plugins that a config can name, for vernier.plugins.
#pragma once

#include "config_source.hpp"

namespace vernier::python {

/// A dict for each, with the members of vernier.PluginInfo.
py::list list_plugins(const ConfigSource& source);

}  // namespace vernier::python
