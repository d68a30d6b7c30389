// Samples motions to weed out the blocked ones, which is far cheaper than failing to prove them.
#pragma once

#include <algorithm>
#include <vernier/robot.hpp>
#include <vernier/screen.hpp>

namespace vernier::paths {

/// Nothing that passes is proved free.
class Screening {
 public:
  /// A checker's SIMD vectors hold this many states.
  static constexpr std::size_t batch = 16;

  /// Makes a screening for changes to a path. If the screen suspects one of the path's states, it
  /// would hide every way past there, so the checker is asked instead. The checker and the screen
  /// must outlive this object.
  Screening(const Checker& checker, const Screen& screen, States path, Context context)
      : checker_(&checker), screen_(&screen) {
    if (!states_pass(path, context)) screen_ = nullptr;
  }

  /// Returns whether all these states pass. None do once the context has stopped the checker.
  bool states_pass(States states, Context context) const {
    try {
      return states.count == (screen_ != nullptr
                                  ? screen_->find_suspect(states, Screen::Find::any, context)
                                  : checker_->first_blocked(states, context));
    } catch (const Error& error) {
      if (error.status() != Status::timeout) throw;
      return false;
    }
  }

  /// Returns whether the motions through some states pass at samples at most `spacing` apart. There
  /// is at least one batch of them, and each batch is spread over the whole way.
  bool motions_pass(const Space& space, States path, double spacing, Context context) {
    lengths_.assign(1, 0);
    for (std::size_t i = 1; i < path.count; ++i)
      lengths_.push_back(lengths_.back() + space.distance(path[i - 1], path[i]));
    const double whole = lengths_.back();
    if (!(whole > 0)) return true;
    constexpr double most_batches = 256;
    const auto batches =
        1 + static_cast<std::size_t>(std::min(most_batches, whole / (spacing * batch)));
    samples_.resize(batch * path.dimension);
    for (std::size_t round = 0; round < batches; ++round) {
      const double phase = (static_cast<double>((round + batches / 2) % batches) + 0.5) /
                           static_cast<double>(batches);
      std::size_t motion = 0;
      for (std::size_t k = 0; k < batch; ++k) {
        const double at = whole * (static_cast<double>(k) + phase) / batch;
        while (motion + 2 < path.count && lengths_[motion + 1] <= at) ++motion;
        const double share = (at - lengths_[motion]) / (lengths_[motion + 1] - lengths_[motion]);
        const StateView from = path[motion];
        const StateView to = path[motion + 1];
        for (std::size_t j = 0; j < path.dimension; ++j)
          samples_[k * path.dimension + j] = from[j] + share * (to[j] - from[j]);
      }
      if (!states_pass({samples_.data(), batch, path.dimension}, context)) return false;
    }
    return true;
  }

 private:
  const Checker* checker_;
  const Screen* screen_;
  /// This is scratch space.
  std::vector<double> lengths_;
  std::vector<double> samples_;
};

}  // namespace vernier::paths
