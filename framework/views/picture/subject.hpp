// What a picture is of.
#pragma once

#include <span>

#include "output/view.hpp"

namespace vernier::host {

/// A 3-D scene as it was for one query.
struct Snapshot;

struct Answer {
  Query query;
  Result result;
  std::shared_ptr<const Snapshot> snapshot{};
  /// A solved job in a 3-D scene has an answer for each step, with that step's part of the path.
  /// The job's own snapshot is then that of its last step.
  std::vector<Answer> steps{};

  /// Returns the steps, or else this answer alone.
  std::span<const Answer> motions() const {
    return steps.empty() ? std::span(this, 1) : std::span(steps);
  }
};

/// The subject of a picture is the latest answers of a run, and the trace of the last answer.
struct Subject {
  const Trace& trace;
  std::vector<Answer> answers;
  std::size_t count = 0;
  std::size_t solved = 0;

  std::string title() const;
  std::string subtitle() const;
};

/// Returns a result's rejected path if its states are this robot's, and otherwise an empty path.
/// `blocked_at` becomes the place where the checker refuses the path, if it does.
Path rejected_path(const Result& result, const ShownWorld& world, std::optional<State>& blocked_at);

}  // namespace vernier::host
