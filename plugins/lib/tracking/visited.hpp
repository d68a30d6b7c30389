// Remembers where a search for postures has been.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <vernier/path.hpp>

namespace vernier::tracking {

/// An offset changes by this share of the leeway between two layers.
inline constexpr double offset_move = 0.5;

/// Holds the places in one layer that need no more visits.
class Visited {
 public:
  /// A guess has `dimension` joints before its offset.
  Visited(std::size_t dimension, double move) : dimension_(dimension), move_(move) {}

  /// Covers the guesses within a share of a move from this one.
  void add(const State& guess, double share) {
    balls_.emplace(guess[dimension_ - 1], std::pair(guess, share));
  }
  bool covers(const State& guess) const {
    const double key = guess[dimension_ - 1];
    const auto holds = [&](const auto& entry) {
      const auto& [centre, share] = entry.second;
      double square = 0;
      for (std::size_t j = 0; j < guess.size() && square < share * share; ++j)
        square += std::pow((guess[j] - centre[j]) / (j < dimension_ ? move_ : offset_move), 2);
      return square < share * share;
    };
    return std::any_of(balls_.lower_bound(key - move_), balls_.upper_bound(key + move_), holds);
  }

 private:
  std::size_t dimension_;
  double move_;
  /// The key is the value of the last joint.
  std::multimap<double, std::pair<State, double>> balls_;
};

}  // namespace vernier::tracking
