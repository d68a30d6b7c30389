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
  Endpoint end_;
};

/// Gives the planned joints of a start, which `names` lists, the values of another state.
Endpoint moved_to(const Endpoint& start, const std::vector<std::string>& names, StateView end);

/// Drops from a start by name the joints that are held from now on, so that it cannot undo that.
void forget_held(Endpoint& start, const JointValues& hold);

}  // namespace vernier::host
