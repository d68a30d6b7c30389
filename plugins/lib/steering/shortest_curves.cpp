#include "lib/steering/shortest_curves.hpp"

#include <numbers>

namespace vernier::steering {
namespace {

constexpr double pi = std::numbers::pi;

double angle_of(Point vector) { return std::atan2(vector.y, vector.x); }
/// From -pi to pi.
double wrapped(double angle) { return angle - 2 * pi * std::floor(angle / (2 * pi) + 0.5); }

}  // namespace

/// Tries the curves between two poses, in units of the turning radius.
///
/// Each begins on the start's left or right turning circle, and ends on one of the goal's. The
/// pieces in between fix the distance of the two circles' centres, so for each pattern of pieces
/// that distance gives their one free length. The first arc then turns the pattern to point at the
/// last centre, and the last arc makes up the heading.
class ShortestCurves::Search {
 public:
  Search(const ShortestCurves& steering, const Pose& from, const Pose& to, int arriving,
         int leaving)
      : steering_(steering), arriving_(arriving), leaving_(leaving), turn_(to.yaw - from.yaw) {
    const Point goal =
        rotated(1 / steering.radius_ * (to.position - from.position), heading(-from.yaw));
    const Point left_of_goal = heading(turn_ + pi / 2);
    for (const int first : {1, -1}) {
      for (const int last : {1, -1}) {
        const Point apart = goal + last * left_of_goal - Point{0, 1.0 * first};
        first_ = first;
        last_ = last;
        distance_ = norm(apart);
        bearing_ = angle_of(apart);
        // With a penalty, a long way forwards may beat the shortest, which reverses.
        may_reverse_ = false;
        if (!steering.reverses_ || steering.penalties_.reverse > 1 || steering.penalties_.cusp > 0)
          try_three_pieces(1);
        if (!steering.reverses_) continue;
        may_reverse_ = true;
        for (const int sign : {1, -1}) {
          try_three_pieces(sign);
          try_with_cusps(sign);
        }
      }
    }
  }

  const Curve& best() const { return best_; }

 private:
  /// A side is 1 for a left arc, -1 for a right one and 0 for a straight line.
  struct Piece {
    int side;
    double length;
  };

  /// NaN unless the circles are far enough apart to have a tangent between them.
  double inner_tangent() const {
    const double square = distance_ * distance_ - 4;
    return std::abs(square) < 1e-12 ? 0 : std::sqrt(square);
  }

  /// Dubins's patterns, with the middle piece driven in one direction.
  void try_three_pieces(int sign) {
    if (first_ != last_) return offer({{0, sign * inner_tangent()}});
    offer({{0, sign * distance_}});
    if (distance_ > 4) return;
    const double arc = 2 * std::asin(distance_ / 4);
    offer({{-first_, sign * arc}});
    if (!may_reverse_) offer({{-first_, 2 * pi - arc}});
  }

  /// The patterns that Reeds and Shepp add.
  void try_with_cusps(int sign) {
    const double quarter = sign * pi / 2;
    const double line = sign * ((first_ == last_ ? inner_tangent() : distance_) - 2);
    offer({{-first_, quarter}, {0, line}});
    offer({{0, line}, {-last_, quarter}});
    if (first_ == last_) return;
    offer({{-first_, quarter}, {0, sign * (inner_tangent() - 4)}, {first_, quarter}});
    if (distance_ <= 2) {
      const double arc = sign * std::acos((2 + distance_) / 4);
      offer({{-first_, arc}, {first_, -arc}});
    }
    if (distance_ >= 2 && distance_ * distance_ <= 20) {
      const double arc = sign * std::acos((20 - distance_ * distance_) / 16);
      offer({{-first_, arc}, {first_, arc}});
    }
  }

  /// The length of an arc to one side that turns by an angle, up to whole turns.
  double arc_for(int side, double angle) const {
    const double length = wrapped(side * angle);
    return may_reverse_ || length > -1e-9 ? length : length + 2 * pi;
  }

  void offer(std::initializer_list<Piece> middle) {
    const double radius = steering_.radius_;
    double length = 0;
    for (const Piece& piece : middle) length += std::abs(piece.length);
    if (!(radius * length < least_)) return;

    // Follows the centre of the turning circle, from a first heading of zero.
    Point centre{};
    Point ahead{1, 0};
    double turned = 0;
    int side = first_;
    for (const Piece& piece : middle) {
      centre = centre + (piece.side - side) * Point{-ahead.y, ahead.x};
      side = piece.side;
      if (side == 0) {
        centre = centre + piece.length * ahead;
      } else {
        turned += side * piece.length;
        ahead = heading(turned);
      }
    }
    centre = centre + (last_ - side) * Point{-ahead.y, ahead.x};

    const double first_turn = distance_ < 1e-10 ? 0 : bearing_ - angle_of(centre);
    Curve curve;
    const auto add = [&](const Piece& piece) {
      curve.add({radius * piece.length, piece.side * piece.length});
    };
    add({first_, arc_for(first_, first_turn)});
    std::ranges::for_each(middle, add);
    add({last_, arc_for(last_, turn_ - first_turn - turned)});
    if (const double cost = steering_.cost(curve, arriving_, leaving_); cost < least_) {
      least_ = cost;
      best_ = curve;
    }
  }

  const ShortestCurves& steering_;
  int arriving_;
  int leaving_;
  /// From the start's heading to the goal's.
  double turn_;
  /// The sides of the two circles being tried, and the way from the one's centre to the other's.
  int first_ = 0;
  int last_ = 0;
  double distance_ = 0;
  double bearing_ = 0;
  /// Whether the first and the last arc may be driven backwards.
  bool may_reverse_ = false;
  Curve best_;
  double least_ = std::numeric_limits<double>::infinity();
};

ShortestCurves::ShortestCurves(const Chassis& chassis, const Penalties& penalties)
    : radius_(chassis.turning_radius),
      reverses_(chassis.reverses),
      holonomic_(chassis.holonomic),
      turn_cost_(radius_ > 0 ? 0 : circumscribed_radius(chassis.footprint) / 2),
      penalties_(penalties) {}

Curve ShortestCurves::connect(const Pose& from, const Pose& to, int arriving, int leaving) const {
  if (radius_ > 0) return Search(*this, from, to, arriving, leaving).best();
  const Point step = to.position - from.position;
  const double length = norm(step) > 1e-9 ? norm(step) : 0;
  const double bearing = length > 0 ? angle_of(step) : from.yaw;
  if (holonomic_) {
    Curve slide;
    slide.add({length, wrapped(to.yaw - from.yaw), true, bearing - from.yaw});
    return slide;
  }
  const auto turn_drive_turn = [&](double facing, double distance) {
    Curve curve;
    curve.add({0, wrapped(facing - from.yaw)});
    curve.add({distance, 0});
    curve.add({0, wrapped(to.yaw - facing)});
    return curve;
  };
  const Curve forwards = turn_drive_turn(bearing, length);
  if (!reverses_) return forwards;
  const Curve backwards = turn_drive_turn(bearing + pi, -length);
  return cost(backwards, arriving, leaving) < cost(forwards, arriving, leaving) ? backwards
                                                                                : forwards;
}

double ShortestCurves::cost(const Segment& segment, int& direction) const {
  const int own = segment.direction();
  const bool is_cusp = own * direction < 0;
  if (own != 0) direction = own;
  // A turn on the move costs less than one on the spot, for which the robot must stop.
  const double turning = turn_cost_ * std::abs(segment.turn) * (segment.length != 0 ? 0.5 : 1);
  return std::abs(segment.length) * (own < 0 ? penalties_.reverse : 1) + turning +
         (is_cusp ? penalties_.cusp : 0);
}

double ShortestCurves::cost(std::span<const Segment> segments, int arriving, int leaving) const {
  double sum = 0;
  for (const Segment& segment : segments) sum += cost(segment, arriving);
  return sum + (arriving * leaving < 0 ? penalties_.cusp : 0);
}

}  // namespace vernier::steering
