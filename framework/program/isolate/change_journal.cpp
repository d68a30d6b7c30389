#include "isolate/change_journal.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>

#include "config/config_node.hpp"
#include "query/change_table.hpp"
#include "query/serialisation.hpp"

namespace vernier::host {
namespace {

std::size_t stamp_of(const SceneChange& change) {
  std::string facts;
  for (const std::string& path : files_of(change)) {
    std::error_code absent;
    const std::uintmax_t size = std::filesystem::file_size(path, absent);
    if (!absent)
      facts +=
          fmt::format("{} {} ", size,
                      std::filesystem::last_write_time(path, absent).time_since_epoch().count());
  }
  return std::hash<std::string>()(facts);
}

/// Returns false if the changes are refused.
bool try_change(const std::function<void(const Query&)>& change, const Query& query) {
  try {
    change(query);
    return true;
  } catch (const Error& error) {
    if (error.status() != Status::invalid_query && error.status() != Status::bad_input) throw;
    return false;
  }
}

}  // namespace

void LostObjects::lose(const SceneChange& change) {
  remedies_.emplace(object_name(change), change.operation == SceneChange::Operation::diff
                                             ? "start the job again"
                                             : "add it again");
}

void LostObjects::note(const SceneChange& change) {
  if (change.keys || change.operation == SceneChange::Operation::remove)
    remedies_.erase(object_name(change));
}

std::optional<std::string> LostObjects::message() const {
  if (remedies_.empty()) return std::nullopt;
  const auto& [name, remedy] = *remedies_.begin();
  return fmt::format(
      "the worker was restarted, and cannot bring back '{}', whose file has changed or gone since; "
      "{}",
      name, remedy);
}

ChangeJournal::Stamps ChangeJournal::stamps_of(const Query& query) {
  Stamps stamps(query.scene_changes.size());
  std::ranges::transform(query.scene_changes, stamps.begin(), stamp_of);
  return stamps;
}

void ChangeJournal::add(const Query& query, const Stamps& stamps, bool is_confirmed) {
  if (!file_) file_.reset(std::tmpfile());
  // They are kept as a query, whose goal is never used.
  Query kept = changes_of(query);
  kept.goal = JointValues();
  const std::string lines =
      fmt::format("{}\n{:d} {}\n", to_json(kept), is_confirmed, fmt::join(stamps, " "));
  if (!file_ || std::fputs(lines.c_str(), file_.get()) < 0 || std::fflush(file_.get()) != 0) {
    throw InputError("cannot keep the map's changes in a temporary file; is the disk full?");
  }
  end_ += std::ssize(lines);
}

LostObjects ChangeJournal::replay(const std::function<void(const Query&)>& change,
                                  std::streamoff& position,
                                  std::optional<std::streamoff> end) const {
  LostObjects lost;
  if (!file_) return lost;
  // A worker shares its parent's place in the file, so the file is opened afresh.
  std::ifstream lines(fmt::format("/proc/self/fd/{}", fileno(file_.get())));
  if (!lines.seekg(position))
    throw InputError("cannot read the map's changes back from their temporary file");
  for (std::string json, facts;
       position < end.value_or(end_) && std::getline(lines, json) && std::getline(lines, facts);
       position = lines.tellg()) {
    Query query;
    if (!try_change([&](const Query&) { query = query_from_json(json, Limits::none()); }, query))
      continue;
    std::istringstream numbers(facts);
    bool is_confirmed = false;
    numbers >> is_confirmed;
    const Stamps then{std::istream_iterator<std::size_t>(numbers), {}};
    const Stamps now = stamps_of(query);
    if (now == then && try_change(change, query)) {
      for (const SceneChange& each : query.scene_changes) lost.note(each);
      continue;
    }
    // Unless something is lost, they would have been refused the first time too.
    if (now == then && !is_confirmed && !lost.message()) continue;
    const std::vector<SceneChange> all = std::exchange(query.scene_changes, {});
    try_change(change, query);
    for (std::size_t i = 0; i < all.size(); ++i) {
      query.scene_changes = {all[i]};
      const bool is_made = now[i] == then.at(i) && try_change(change, query);
      if (is_made || all[i].operation == SceneChange::Operation::remove) {
        lost.note(all[i]);
      } else {
        lost.lose(all[i]);
      }
    }
  }
  return lost;
}

}  // namespace vernier::host
