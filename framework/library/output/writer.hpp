// The files that `plan` and `drive` write with -o.
#pragma once

#include <memory>
#include <string>

#include "io/output_file.hpp"
#include "run/runner.hpp"

namespace vernier::host {

/// Writes results to one file, which appears only on `finish`. A fault throws InputError.
class Writer {
 public:
  explicit Writer(const std::string& path) : path_(path), file_(path) {}
  virtual ~Writer() = default;
  /// Says whether the file shows what the planner drew.
  virtual bool wants_trace() const { return false; }
  /// Takes the result that the runner has just given for the query.
  virtual void add(const Query& query, const Result& result, Runner& runner) = 0;
  virtual void finish(Runner& /*runner*/) { file_.commit(); }

 protected:
  std::string path_;
  OutputFile file_;
  /// The number of results so far, for the writers that count them.
  std::size_t count_ = 0;
};

/// Picks the format by extension, and finds out now whether the file can be written.
std::unique_ptr<Writer> open_writer(const std::string& path, const Log& log);
std::unique_ptr<Writer> open_view_writer(const std::string& path, const Log& log);
std::unique_ptr<Writer> open_joint_trajectory_writer(const std::string& path);

}  // namespace vernier::host
