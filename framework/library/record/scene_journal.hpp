// The changes that lead from a config's scene to the present one.
#pragma once

#include <memory>
#include <vector>
#include <vernier/host/query.hpp>

#include "record/recorder.hpp"

namespace vernier::host {

/// A stream of queries mostly replaces what it has added, so the journal forgets the changes that
/// no longer matter.
class SceneJournal {
 public:
  struct Entry {
    /// It has only scene changes, held joints, and the start at which those were made. An entry
    /// that removes an object does nothing else, since the object's adding may be forgotten.
    Query changes;
    std::shared_ptr<const FileCopies> files;
  };

  /// Adds the changes of one query or step, which have been made.
  void add(const Query& query, const std::shared_ptr<const FileCopies>& files);
  /// Moves all of a later journal's entries to the end of this one.
  void append(SceneJournal& later);

  /// Returns the entries that matter, the earliest first.
  const std::vector<Entry>& entries();

 private:
  void forget_now_and_then();

  std::vector<Entry> entries_;
  /// This many entries were left when some were last forgotten.
  std::size_t count_kept_ = 0;
};

}  // namespace vernier::host
