// Lets a query with no start go on from where the last solved one ended.
#pragma once

#include <vernier/host/query.hpp>

namespace vernier::host {

/// It works from queries and results alone, so it outlives a worker process.
class LastEnd {
 public:
  const Endpoint& get() const { return end_; }
  /// Fills a missing start from the last solved query. Returns nullopt if the query has a start.
  std::optional<Query> with_start(const Query& query) const;
  /// Takes note of a query that has a start, and its result.
  void note(const Query& query, const Result& result, bool has_made_changes);

 private:
  void note_path(const Endpoint& start, const Result& result);

  Endpoint end_;
};

}  // namespace vernier::host
