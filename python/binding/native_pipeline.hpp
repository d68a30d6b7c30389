// The host behind vernier.Pipeline and vernier.Simulation. Every member needs the GIL.
#pragma once

#include "answer.hpp"
#include "api/modes.hpp"
#include "api/query_sequence.hpp"
#include "checks.hpp"
#include "config_source.hpp"
#include "native_call.hpp"

namespace vernier::python {

class NativePipeline : public std::enable_shared_from_this<NativePipeline> {
 public:
  /// `map` is a vernier.Grid or None.
  NativePipeline(const ConfigSource& source, py::handle map, bool drives);

  Answer run(py::handle keys, const std::vector<py::object>& clouds);
  /// Answers the queries of a file, or else the config's own.
  std::vector<Answer> run_all(const std::optional<std::string>& file);
  void change(py::handle keys, const std::vector<py::object>& clouds);
  void replace_costs(py::handle costs);
  void paste(py::handle window);
  void cancel() { sequence_->runner().cancel(); }
  void save(const std::string& path, const Answer& answer);

  py::object space() const { return to_object(space_); }
  Checks checker();
  py::object copy_map();
  py::object forward_kinematics(py::handle keys, const std::string& link);
  py::object inverse_kinematics(py::handle keys, std::size_t most);

 private:
  Answer answer(host::Query query);

  std::shared_ptr<PluginLibrary> plugins_;
  Caller caller_;
  std::unique_ptr<host::QuerySequence> sequence_;
  Space space_;
};

}  // namespace vernier::python
