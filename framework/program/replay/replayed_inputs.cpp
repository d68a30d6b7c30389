#include "replay/replayed_inputs.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "record/format.hpp"

namespace vernier::host {

bool ReplayedInputs::holds(const std::string& path) const {
  return plain_path(path).starts_with(folder() + "/");
}

std::string ReplayedInputs::inside(const std::string& path) const {
  return holds(path) ? plain_path(path) : folder() + "/" + recorded_name(plain_path("/" + path));
}

std::string ReplayedInputs::resolve(const std::string& written, const std::string& directory) {
  // A ~ or a $VARIABLE means what it did on the recording machine.
  const auto expanded = answers_.find(written);
  const std::string path =
      std::filesystem::path(directory) / (expanded != answers_.end() ? expanded->second : written);
  // Backslashes may yet lead out of the folder.
  return inside(resolve_path(inside(path), "."));
}

void ReplayedInputs::require_allowed(const std::string& path) const {
  if (!holds(path)) throw InputError(path + ": a replay uses only the files in its record");
}

std::string ReplayedInputs::recall(const std::string& file, const std::string& question,
                                   const std::function<std::string()>& /*find_out*/) {
  const std::string original = plain_path(
      "/" + std::filesystem::path(inside(file)).lexically_relative(inside("/")).string());
  const auto answer = answers_.find(answer_key(original, question));
  if (answer != answers_.end()) return answer->second;
  throw InputError(
      fmt::format("{}: the record has no answer to '{}', so it failed when it was recorded",
                  original, question));
}

}  // namespace vernier::host
