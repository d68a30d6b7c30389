// Shows the plugins a record's files in place of the machine's own.
#pragma once

#include <map>
#include <string>

#include "io/inputs.hpp"
#include "io/scratch_folder.hpp"

namespace vernier::host {

/// The recorded file /a/b lies at root/a/b in a temporary folder, which holds no links. Plugins are
/// given no path outside that folder, and the host writes none for them.
class ReplayedInputs final : public Inputs {
 public:
  explicit ReplayedInputs(std::map<std::string, std::string> answers)
      : answers_(std::move(answers)) {}

  const std::string& folder() const { return folder_.path(); }
  /// Returns the place in the folder for a path of the recording machine. A path that is there
  /// already stays as it is.
  std::string inside(const std::string& path) const;

  std::string resolve(const std::string& written, const std::string& directory) override;
  void require_allowed(const std::string& path) const override;
  std::string recall(const std::string& file, const std::string& question,
                     const std::function<std::string()>& find_out) override;

 private:
  bool holds(const std::string& path) const;

  ScratchFolder folder_;
  std::map<std::string, std::string> answers_;
};

}  // namespace vernier::host
