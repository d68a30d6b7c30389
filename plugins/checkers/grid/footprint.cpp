#include "checkers/grid/footprint.hpp"

#include <array>
#include <numbers>

namespace vernier::grid_checker {

using namespace plane;

namespace {

/// In cells. A polygon that comes this near to a solid cell touches it.
constexpr double touching = 1e-6;
/// A hull this small that still meets a solid cell counts as a contact.
constexpr double smallest_hull = 1e-4;
/// A stretch of the outline is tested against single cells once it is about this many cells long,
/// and moves no farther.
constexpr double stretch_length = 4;

using Quad = std::array<Point, 4>;

/// Whether the convex hull of four points meets a square of the given half side. The two are known
/// to overlap along x and y, so only the normals of the hull's possible sides are left to try.
bool hull_meets_square(const Quad& points, Point centre, double half) {
  for (std::size_t i = 1; i < points.size(); ++i) {
    for (std::size_t k = 0; k < i; ++k) {
      const Point side = points[i] - points[k];
      const auto across = [&](std::size_t n) { return cross(side, points[n] - centre); };
      const auto [low, high] = std::minmax({across(0), across(1), across(2), across(3)});
      const double reach = half * (std::abs(side.x) + std::abs(side.y));
      if (low > reach || high < -reach) return false;
    }
  }
  return true;
}

/// The cells that come within a margin of some points' bounding box. It ends one cell off the map.
Box cells_around(std::span<const Point> points, double margin, const Frame& frame) {
  Point low = points[0];
  Point high = low;
  for (const Point point : points) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  const auto cell = [](double at, int count) {
    return static_cast<int>(std::clamp<double>(at, -1, count) + 1) - 1;
  };
  return {cell(low.x - margin, frame.width), cell(low.y - margin, frame.height),
          cell(high.x + margin, frame.width) + 1, cell(high.y + margin, frame.height) + 1};
}

}  // namespace

Point Footprint::Placement::operator()(Point own) const {
  return origin + own.x * ahead + own.y * left;
}

/// One motion, in which position and yaw both change evenly from time 0 to 1.
class Footprint::Sweep {
 public:
  struct Instant {
    double time;
    Placement placement;
  };
  struct Hit {
    double time;
    Cell cell;
  };

  /// Each point of the polygon may be `stray` cells from where the motion puts it.
  Sweep(const Footprint& footprint, Point from, Point to, double yaw, double turn, double stray)
      : footprint_(footprint),
        clearance_(*footprint.clearance_),
        from_(from),
        step_(to - from),
        yaw_(yaw),
        turn_(turn),
        speed_(norm(step_) + footprint.radius_ * std::abs(turn)),
        margin_(touching + stray) {}

  Instant at(double time) const {
    return {time, footprint_.place(from_ + time * step_, yaw_ + time * turn_)};
  }

  std::optional<Hit> find_hit(double begin, double end) const {
    const double middle = (begin + end) / 2;
    const double travel = speed_ * (end - begin);
    if (clearance_.has_room(from_ + middle * step_, footprint_.radius_ + travel / 2 + 2 * margin_))
      return std::nullopt;
    // Without a turn the hulls are exact, however long. They are only slower to test.
    if (travel > (turn_ == 0 ? 3 : 1) * stretch_length) {
      const auto hit = find_hit(begin, middle);
      return hit ? hit : find_hit(middle, end);
    }
    const Instant first = at(begin);
    const Instant last = at(end);
    for (const Stretch& side : footprint_.sides_) {
      if (const auto hit = find_hit(side, first, last)) return hit;
    }
    return std::nullopt;
  }

 private:
  std::optional<Cell> cell_near(const Quad& quad, double margin) const {
    const Box box = cells_around(quad, margin, footprint_.frame_);
    for (int y = box.y0; y < box.y1; ++y) {
      for (int x = box.x0; x < box.x1; ++x) {
        if (!footprint_.is_solid({x, y})) continue;
        // Off the map, there is no need to ask which cell.
        if (!footprint_.frame_.contains(Cell{x, y}) ||
            hull_meets_square(quad, {x + 0.5, y + 0.5}, 0.5 + margin))
          return Cell{x, y};
      }
    }
    return std::nullopt;
  }

  std::optional<Hit> find_hit(const Stretch& stretch, const Instant& first,
                              const Instant& last) const {
    const Quad quad{first.placement(stretch.from), first.placement(stretch.to),
                    last.placement(stretch.from), last.placement(stretch.to)};
    const double span = last.time - first.time;
    const double turn = turn_ * span;
    const double margin = margin_ + footprint_.radius_ * turn * turn / 8;
    const Point centre = 0.25 * (quad[0] + quad[1] + quad[2] + quad[3]);
    double square = 0;
    for (const Point point : quad) square = std::max(square, dot(point - centre, point - centre));
    if (clearance_.has_room(centre, std::sqrt(square) + 2 * margin)) return std::nullopt;
    const auto in_halves = [&] {
      const Point half = 0.5 * (stretch.from + stretch.to);
      const auto hit = find_hit({stretch.from, half}, first, last);
      return hit ? hit : find_hit({half, stretch.to}, first, last);
    };
    const Point along = quad[1] - quad[0];
    if (dot(along, along) > 2 * stretch_length * stretch_length) return in_halves();
    const std::optional<Cell> cell = cell_near(quad, margin);
    if (!cell) return std::nullopt;

    const double middle = first.time + span / 2;
    const double travel = speed_ * span;
    if (turn == 0 || travel < smallest_hull) return Hit{middle, *cell};
    // The stretch itself may touch, where the hull only might.
    if (cell_near({quad[2], quad[3], quad[2], quad[3]}, margin_)) return Hit{last.time, *cell};
    if (norm(along) > 4 * travel) return in_halves();
    const Instant between = at(middle);
    const auto hit = find_hit(stretch, first, between);
    return hit ? hit : find_hit(stretch, between, last);
  }

  const Footprint& footprint_;
  const ClearanceMap& clearance_;
  /// In grid coordinates.
  Point from_;
  Point step_;
  double yaw_;
  double turn_;
  /// Bound on how far any point of the polygon moves, in cells.
  double speed_;
  /// By how much each solid cell is grown on every side.
  double margin_;
};

double Footprint::useful_range(Polygon corners, const Frame& frame) {
  return circumscribed_radius(corners) / std::min(frame.step_x, frame.step_y) + 3 * stretch_length;
}

Footprint::Footprint(std::vector<Point> corners, bool steers, const ClearanceMap& clearance)
    : corners_(std::move(corners)),
      steers_(steers),
      frame_(clearance.frame()),
      scale_(1 / std::min(frame_.step_x, frame_.step_y)),
      radius_(scale_ * circumscribed_radius(corners_)),
      clearance_(&clearance) {
  for_each_side(corners_, [&](Point from, Point to) { sides_.push_back({from, to}); });
}

Point Footprint::to_cells(Point position) const {
  const auto [x, y] = frame_.to_grid(position);
  return {x, y};
}

Footprint::Placement Footprint::place(Point position, double yaw) const {
  const auto [cos, sin] = heading(yaw - frame_.yaw);
  return {position,
          {cos / frame_.step_x, sin / frame_.step_y},
          {-sin / frame_.step_x, cos / frame_.step_y}};
}

/// A solid cell whose centre is inside the polygon, by the crossings of each row of centres.
std::optional<Cell> Footprint::cell_inside(const Placement& placement) const {
  std::vector<Point> corners;
  corners.reserve(corners_.size());
  for (const Point corner : corners_) corners.push_back(placement(corner));
  const Box box = frame_.clip(cells_around(corners, 0, frame_));
  std::vector<double> crossings;
  crossings.reserve(corners.size());
  for (int y = box.y0; y < box.y1; ++y) {
    const double level = y + 0.5;
    crossings.clear();
    for_each_side(corners, [&](Point from, Point to) {
      if ((from.y > level) != (to.y > level))
        crossings.push_back(from.x + (level - from.y) * (to.x - from.x) / (to.y - from.y));
    });
    std::ranges::sort(crossings);
    for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
      for (int x = static_cast<int>(std::ceil(std::max(crossings[i], 0.0) - 0.5));
           x + 0.5 <= crossings[i + 1]; x += 1 + clearance_->room_beside({x, y})) {
        if (is_solid({x, y})) return Cell{x, y};
      }
    }
  }
  return std::nullopt;
}

std::optional<Cell> Footprint::touched_cell(StateView state) const {
  if (!(std::abs(state[2]) < largest_yaw)) return Cell{-1, -1};
  const Point position = to_cells(to_point(state));
  if (clearance_->has_room(position, radius_ + 2 * touching)) return std::nullopt;
  const Sweep standing(*this, position, position, state[2], 0, 0);
  if (const auto hit = standing.find_hit(0, 1)) return hit->cell;
  return cell_inside(standing.at(0).placement);
}

std::optional<Contact> Footprint::first_contact(States path) const {
  if (touched_cell(path[0])) return Contact{0, 0};
  Point from = to_cells(to_point(path[0]));
  for (std::size_t i = 1; i < path.count; ++i) {
    if (!(std::abs(path[i][2]) < largest_yaw)) return Contact{i - 1, 1};
    const Point to = to_cells(to_point(path[i]));
    const double turn = path[i][2] - path[i - 1][2];
    // A robot that steers follows the arc that the motion is a chord of. Twice the gap between the
    // two also covers the shorter chords, and their own margins, that a stage may cut the arc into.
    const double gap = steers_ ? norm(to - from) * std::min(std::abs(turn), 1.0) / 8 : 0;
    const Sweep sweep(*this, from, to, path[i - 1][2], turn,
                      2.01 * gap * scale_ * std::max(frame_.step_x, frame_.step_y));
    if (const auto hit = sweep.find_hit(0, 1)) return Contact{i - 1, hit->time};
    from = to;
  }
  return std::nullopt;
}

bool Footprint::is_tube_free(StateView from, StateView to, double radius) const {
  if (touched_cell(from) || !(std::abs(to[2]) < largest_yaw)) return false;
  return !Sweep(*this, to_cells(to_point(from)), to_cells(to_point(to)), from[2], to[2] - from[2],
                radius * (std::numbers::sqrt2 * scale_ + radius_))
              .find_hit(0, 1);
}

}  // namespace vernier::grid_checker
