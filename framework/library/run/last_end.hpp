// Lets a query with no start go on from where the last solved one ended.
#pragma once

#include <vernier/host/query.hpp>

namespace vernier::host {

/// It works from queries and results alone, so it outlives a worker process.
class LastEnd {
 public:
  const Endpoint& get() const { return end_; }
  /// Of a query with no start: a copy with one. Nothing for any other.
  std::optional<Query> with_start(const Query& query) const;
  /// Takes note of a query that has a start, and its result.
  void note(const Query& query, const Result& result, bool has_made_changes);

 private:
  void note_path(const Endpoint& start, const Result& result);

  Endpoint end_;
};

}  // namespace vernier::host
