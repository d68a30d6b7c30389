// The changes that queries have made, kept so that a new worker can make them again.
#pragma once

#include <cstdio>
#include <functional>
#include <map>
#include <memory>
#include <vernier/host/query.hpp>

namespace vernier::host {

/// The objects that could not be brought back, because a file that a change named has changed or
/// gone since. Without them no path can be trusted.
class LostObjects {
 public:
  void lose(const SceneChange& change);
  /// Takes note of a change that has been made, which may replace or remove a lost object.
  void note(const SceneChange& change);
  /// Says what was lost and what to do about it. Returns nullopt if no object is lost.
  std::optional<std::string> message() const;

 private:
  /// Maps each lost object's name to the advice for it.
  std::map<std::string, std::string> remedies_;
};

/// The journal is on disk, so that memory stays flat however long the stream of queries is.
class ChangeJournal {
 public:
  /// Each scene change has a stamp, which is a hash of the sizes and times of the files it names.
  using Stamps = std::vector<std::size_t>;
  static Stamps stamps_of(const Query& query);

  /// `is_confirmed` is false if the worker was lost before it said whether it took the changes.
  void add(const Query& query, const Stamps& stamps, bool is_confirmed);
  /// Calls `change` for each entry from the byte at `position` on, and moves `position` past it.
  /// It stops at the byte at `end`, if that is given.
  LostObjects replay(const std::function<void(const Query&)>& change, std::streamoff& position,
                     std::optional<std::streamoff> end = {}) const;
  /// Returns the position at which the next entry will begin.
  std::streamoff end() const { return end_; }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::streamoff end_ = 0;
};

}  // namespace vernier::host
