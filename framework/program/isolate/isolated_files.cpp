#include "isolate/isolated_files.hpp"

#include "isolate/wire.hpp"

namespace vernier::host {

// An answer holds a status, its cause, whether a plugin knew the file, the queries and warnings.
void IsolatedQueryFiles::serve(Channel& channel) {
  while (const auto path = channel.receive()) {
    std::optional<Entries> entries;
    Error error(Status::ok, "");
    try {
      entries = QueryFiles::run_reader(*path);
    } catch (const Error& caught) {
      error = caught;
    }
    channel.send(wire::pack(error.status(), std::string(error.what()), entries.has_value(),
                            entries.value_or(Entries()), warnings_));
  }
}

std::optional<std::vector<QueryEntry>> IsolatedQueryFiles::run_reader(const std::string& path) {
  if (!worker_) worker_.emplace([this](Channel& channel) { serve(channel); });
  worker_->send(path);
  std::optional<std::string> answer;
  while (!(answer = worker_->receive(0.1))) {
    if (hooks_.interrupt != nullptr && *hooks_.interrupt) throw Error(Status::cancelled, "");
    if (worker_->has_ended())
      throw Error(Status::plugin_error, path + ": its reader " + worker_->fate());
  }
  auto [status, cause, is_known, entries, warnings] =
      wire::unpack<Status, std::string, bool, Entries, std::vector<std::string>>(*answer);
  if (status != Status::ok) throw Error(status, cause);
  warnings_ = std::move(warnings);
  return is_known ? std::optional(std::move(entries)) : std::nullopt;
}

}  // namespace vernier::host
