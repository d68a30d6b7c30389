// Lets a query with no start go on from where the last solved one ended.
#pragma once

#include <vernier/host/query.hpp>

namespace vernier::host {

/// It works from queries and results alone, so it outlives a worker process.
class LastEnd {
 public:
  /// The query itself, or a copy with a start. That is valid until the next call.
  const Query& with_start(const Query& query);
  /// Takes note of a query that has a start, and its result.
  void note(const Query& query, const Result& result);

 private:
  Endpoint end_;
  Query completed_;
};

}  // namespace vernier::host
