// A MotionTest tells a sampling planner which straight motions are free.
//
// Most motions that such a planner tries are blocked, and a few samples show that far sooner than
// a proof fails. The samples go to the checker's screen, if it has one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>
#include <vernier/setup.hpp>

namespace vernier {

/// Use each MotionTest on one thread at a time. A motion that changes a wrapping joint changes it
/// by the plain difference of its values. Each member throws Error as a Checker does.
class MotionTest {
 public:
  /// Samples are at most `spacing` apart, as Space::distance measures it.
  MotionTest(const Setup& setup, double spacing)
      : space_(setup.space()),
        checker_(setup.checker()),
        screen_(setup.screen()),
        spacing_(spacing) {}

  /// Returns whether every point of the motion is proved free. The answer is the checker's own.
  bool is_free(StateView from, StateView to, Context context) {
    return !find_blocked(from, to, /*trusts_screen=*/false, context) &&
           checker_->is_free(from, to, context);
  }

  /// Returns whether every motion of a path is proved free.
  bool is_free(const Path& path, Context context) const {
    return !checker_->check_path(path.states(), context);
  }

  /// Returns whether the motion's samples pass the screen. This is much quicker than `is_free`, but
  /// it can be wrong either way: it misses what lies between the samples, and the screen also
  /// refuses some free states that are close to an obstacle.
  bool looks_free(StateView from, StateView to, Context context) {
    return !find_blocked(from, to, /*trusts_screen=*/true, context);
  }

 private:
  /// A checker's vectors hold this many states.
  static constexpr std::size_t batch = 16;

  /// Each batch is spread over the whole motion, so that most blocked motions fail in the first.
  bool find_blocked(StateView from, StateView to, bool trusts_screen, Context context) {
    constexpr double most_batches = 1024;
    const std::size_t dimension = space_.dimension();
    if (from.size() != dimension || to.size() != dimension)
      throw Error(Status::plugin_error, "the ends of a motion must have the robot's dimension");
    const std::size_t batches =
        1 + static_cast<std::size_t>(
                std::min(most_batches, space_.distance(from, to) / (spacing_ * batch)));
    samples_.resize(batch * dimension);
    const States states{samples_.data(), batch, dimension};
    for (std::size_t round = 0; round < batches; ++round) {
      for (std::size_t k = 0; k < batch; ++k) {
        // The first sample of all is `to`.
        const double back =
            static_cast<double>(k * batches + round) / static_cast<double>(batch * batches);
        for (std::size_t j = 0; j < dimension; ++j)
          samples_[k * dimension + j] = to[j] + back * (from[j] - to[j]);
      }
      const std::size_t hit = screen_ ? screen_->find_suspect(states, Screen::Find::any, context)
                                      : checker_->first_blocked(states, context);
      if (hit < batch) return trusts_screen || !screen_ || !checker_->is_free(states[hit], context);
    }
    return false;
  }

  Space space_;
  std::shared_ptr<const Checker> checker_;
  std::shared_ptr<const Screen> screen_;
  double spacing_;
  std::vector<double> samples_;
};

}  // namespace vernier
