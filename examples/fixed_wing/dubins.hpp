// The curves of a fixed-wing aircraft. Seen from above, each is a turn, a straight line and a turn
// (Dubins, 1957). The height changes evenly along it. Where that would be too steep, the first turn
// gains whole circles (Chitsaz and LaValle, 2007).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vernier/path.hpp>

/// A state is x, y, z and yaw.
class Flight {
 public:
  /// `slope` is the most that the height may change for each metre over the ground.
  Flight(vernier::StateView from, vernier::StateView to, double radius, double slope)
      : from_(from), radius_(radius), rise_(to[2] - from[2]) {
    for (const double first : {-1.0, 1.0}) {
      for (const double last : {-1.0, 1.0}) try_turns(to, first, last, slope);
    }
  }

  double length() const { return std::hypot(ground_, rise_); }

  /// Returns the state after a fraction of the flight.
  vernier::State at(double fraction) const {
    vernier::State state{from_[0], from_[1], from_[2] + fraction * rise_, from_[3]};
    double left = fraction * ground_;
    for (const auto [side, length] : pieces_) {
      const double flown = std::min(left, length);
      const double turn = side * flown / radius_;
      const double chord = side == 0 ? flown : 2 * radius_ * std::sin(flown / radius_ / 2);
      state[0] += chord * std::cos(state[3] + turn / 2);
      state[1] += chord * std::sin(state[3] + turn / 2);
      state[3] += turn;
      left -= flown;
    }
    return state;
  }

  /// Lists the fractions at which chords should end. No chord spans two pieces.
  std::vector<double> chord_ends() const {
    constexpr double most_turn = 0.1;
    std::vector<double> ends;
    double before = 0;
    for (const auto [side, length] : pieces_) {
      if (length < 1e-9) continue;
      const int count = 1 + static_cast<int>(std::abs(side) * length / radius_ / most_turn);
      for (int i = 1; i <= count; ++i) ends.push_back((before + length * i / count) / ground_);
      before += length;
    }
    return ends;
  }

 private:
  static constexpr double circle = 2 * std::numbers::pi;

  struct Piece {
    /// It is 1 for a left turn, -1 for a right turn, and 0 for a straight line.
    double side;
    double length;
  };

  /// Returns the length of an arc through an angle. An angle just below 0 is only rounding.
  double arc(double angle) const {
    return radius_ * std::max(0.0, angle - circle * std::floor((angle + 1e-9) / circle));
  }

  /// Keeps the curve that turns to these two sides, if it is the shortest so far.
  void try_turns(vernier::StateView to, double first, double last, double slope) {
    // This vector leads from the centre of the first circle to the centre of the last.
    const double dx =
        to[0] - from_[0] - radius_ * (last * std::sin(to[3]) - first * std::sin(from_[3]));
    const double dy =
        to[1] - from_[1] + radius_ * (last * std::cos(to[3]) - first * std::cos(from_[3]));
    const double across = (first - last) * radius_;
    const double square = dx * dx + dy * dy - across * across;
    if (square < 0) return;
    const double straight = std::sqrt(square);
    const double heading =
        std::hypot(dx, dy) < 1e-9 ? from_[3] : std::atan2(dy, dx) + std::atan2(across, straight);
    std::array<Piece, 3> pieces{{{first, arc(first * (heading - from_[3]))},
                                 {0, straight},
                                 {last, arc(last * (to[3] - heading))}}};
    const double level = pieces[0].length + straight + pieces[2].length;
    const double circles = std::ceil((std::abs(rise_) / slope - level) / (circle * radius_));
    const double extra = std::max(circles, 0.0) * circle * radius_;
    if (level + extra >= ground_) return;
    pieces[0].length += extra;
    pieces_ = pieces;
    ground_ = level + extra;
  }

  vernier::StateView from_;
  double radius_;
  double rise_;
  double ground_ = HUGE_VAL;
  std::array<Piece, 3> pieces_{};
};
