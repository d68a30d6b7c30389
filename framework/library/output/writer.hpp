// The files that `plan` and `drive` write with -o.
#pragma once

#include <memory>
#include <string>

#include "run/runner.hpp"

namespace vernier::host {

/// Faults throw InputError. Without `finish`, no file appears.
class Writer {
 public:
  virtual ~Writer() = default;
  /// Whether it shows what the planner drew.
  virtual bool wants_trace() const { return false; }
  /// The runner has just answered that query.
  virtual void add(const Query& query, const Result& result, Runner& runner) = 0;
  virtual void finish(Runner& runner) = 0;
};

/// Picks the format by extension, and finds out now whether the file can be written.
std::unique_ptr<Writer> open_writer(const std::string& path, const Log& log);

}  // namespace vernier::host
