// A PluginLibrary presents Python classes to the host as it would any other library of plugins.
#pragma once

#include <list>
#include <vernier/description.hpp>

#include "conversion.hpp"

namespace vernier::python {

/// Making and destroying it need the GIL. It must outlive the host's use of it.
class PluginLibrary {
 public:
  /// Takes subclasses of vernier.Planner, Searcher and Stage.
  explicit PluginLibrary(const py::list& classes);

  const vernier_library& raw() const { return raw_; }

 private:
  class Entry {
   public:
    explicit Entry(py::handle plugin_class);
    Entry(const Entry&) = delete;
    Entry& operator=(const Entry&) = delete;
    ~Entry();

    const vernier_plugin* raw() const { return &raw_; }

   private:
    py::object class_;
    std::string kind_;
    Description about_;
    std::array<const char*, 2> interfaces_{};
    std::size_t slot_ = 0;
    vernier_plugin raw_{};
  };

  std::list<Entry> entries_;
  std::vector<const vernier_plugin*> plugins_;
  vernier_library raw_{};
};

}  // namespace vernier::python
