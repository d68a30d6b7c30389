#include "record/scene_journal.hpp"

#include <algorithm>
#include <ranges>
#include <set>

#include "query/change_table.hpp"

namespace vernier::host {
namespace {

/// It is shown a journal's changes from the last to the first, and says which of them matter.
class Hindsight {
 public:
  bool matters(const SceneChange& change) {
    using enum SceneChange::Operation;
    const std::string name = object_name(change);
    // Removing an object also forgets the contacts that were allowed for it.
    if (change.operation == remove) {
      replaced_.insert(name);
      return removed_.insert(name).second;
    }
    if (replaced_.contains(name)) {
      // An object that is added again may still rest against the links that last held it.
      const bool is_handling = change.operation == attach || change.operation == detach;
      if (!is_handling || removed_.contains(name) || !handled_.insert(name).second) return false;
      replaced_.erase(name);
    }
    if (change.operation == move) {
      const bool shifts = change.position && shifted_.insert(name).second;
      const bool turns = change.quaternion && turned_.insert(name).second;
      return shifts || turns;
    }

    const auto has = [&](const char* key) { return change.keys && change.keys->find(key); };
    if (change.operation == diff || has("filter") || has("touch")) {
      // Its outcome depends on all that came before.
      *this = {};
    } else if (depends_on_robot(change)) {
      held_.clear();
      shifted_.erase(name);
      turned_.erase(name);
      for (const std::string& other : change.touch) replaced_.erase(other);
    }
    if (change.operation == add && !name.empty()) replaced_.insert(name);
    return true;
  }

  bool matters(const std::string& held_joint) { return held_.insert(held_joint).second; }
  void forget_holds() { held_.clear(); }

 private:
  /// Later changes replace or remove these objects, give them a position or an orientation, and
  /// hold these joints. Nothing in between depends on them.
  std::set<std::string> replaced_;
  std::set<std::string> removed_;
  std::set<std::string> shifted_;
  std::set<std::string> turned_;
  std::set<std::string> held_;
  /// The last attaching or detaching of these replaced objects has been kept.
  std::set<std::string> handled_;
};

bool is_detach(const SceneChange& change) {
  return change.operation == SceneChange::Operation::detach;
}

}  // namespace

void SceneJournal::add(const Query& query, const std::shared_ptr<const FileCopies>& files) {
  std::vector<Query> pieces{{.start = query.start}};
  for (const SceneChange& change : query.scene_changes) {
    const bool stands_alone = change.operation == SceneChange::Operation::remove;
    if (stands_alone) pieces.push_back({.start = query.start});
    pieces.back().scene_changes.push_back(change);
    if (stands_alone) pieces.push_back({.start = query.start});
  }
  // An object is let go where it was before the fingers opened, so the two must stay together.
  const auto letting_go = std::ranges::find_if(pieces, [](const Query& piece) {
    return std::ranges::any_of(piece.scene_changes, is_detach);
  });
  (letting_go != pieces.end() ? *letting_go : pieces.front()).hold = query.hold;
  for (Query& piece : pieces) {
    if (has_changes(piece)) entries_.push_back({std::move(piece), files});
  }
  forget_now_and_then();
}

void SceneJournal::append(SceneJournal& later) {
  std::ranges::move(std::exchange(later, {}).entries_, std::back_inserter(entries_));
  forget_now_and_then();
}

void SceneJournal::forget_now_and_then() {
  if (entries_.size() > 2 * count_kept_) entries();
}

const std::vector<SceneJournal::Entry>& SceneJournal::entries() {
  Hindsight hindsight;
  for (Entry& entry : std::views::reverse(entries_)) {
    Query& query = entry.changes;
    std::vector<SceneChange> kept;
    for (SceneChange& change : std::views::reverse(query.scene_changes)) {
      if (hindsight.matters(change)) kept.push_back(std::move(change));
    }
    query.scene_changes.assign(kept.rbegin(), kept.rend());
    std::erase_if(query.hold, [&](const auto& held) { return !hindsight.matters(held.first); });
    if (std::ranges::any_of(kept, is_detach)) hindsight.forget_holds();
  }
  std::erase_if(entries_, [](const Entry& entry) { return !has_changes(entry.changes); });
  count_kept_ = entries_.size();
  return entries_;
}

}  // namespace vernier::host
