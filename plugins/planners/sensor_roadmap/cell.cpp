#include "cell.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::sensor_roadmap {
namespace {

/// The work of a step grows with the square of the radius, so that has a bound in sites.
constexpr double largest_radius_in_sites = 100;
/// A cell must reach the sites next to its node, wherever the node lies in its own.
constexpr double least_radius_in_sites = 2;
/// This is m in equation 4.
constexpr std::size_t directions_for_radius = 120;

double ray_angle(std::size_t ray, std::size_t rays) {
  return full_turn * static_cast<double>(ray) / static_cast<double>(rays);
}

/// Casts rays from the robot. They leap over the disc around it that is known to be clear.
class Rays {
 public:
  Rays(const View& view, double length)
      : view_(&view),
        length_(length),
        leap_(std::max(0.0, std::min(view.clearance(), length) - 3 * view.lattice().diagonal())) {}

  /// Returns the radius of a disc that holds the sites leapt over, but none beside the boundary.
  double skipped_radius() const { return leap_ > 0 ? leap_ + view_->lattice().diagonal() : 0; }

  /// Returns how far a ray gets. Calls `cross(site, point)` with a point in each site on the way.
  template <class Cross>
  double cast(double angle, Cross cross) const {
    const GridPoint direction = view_->lattice().direction(angle);
    const GridPoint start = along(view_->origin(), direction, leap_);
    // A site that the ray only clips is left to the rays that cross it.
    const double clip = 1e-3 * view_->lattice().step();
    const double rest = length_ - leap_;
    const double run = walk(
        start, direction, rest, [&](Site site) { return view_->is_clear(site); },
        [&](Site site, double from, double to) {
          if (to - from >= clip) cross(site, along(start, direction, (from + to) / 2));
        });
    return run == rest ? length_ : leap_ + run;
  }

 private:
  const View* view_;
  double length_;
  double leap_;
};

double radius_in(const View& view, CellLimits limits) {
  const Lattice& lattice = view.lattice();
  const double least =
      least_radius_in_sites * std::max(lattice.frame.cell_width(), lattice.frame.cell_height());
  limits.max_radius = std::max(
      least, std::min({limits.max_radius, view.reach(), largest_radius_in_sites * lattice.step()}));
  limits.min_radius = std::clamp(limits.min_radius, least, limits.max_radius);

  const bool has_seen_all_round = view.has_seen_all_round();
  std::vector<double> distances;
  const Rays rays(view, limits.max_radius);
  for (std::size_t ray = 0; ray < directions_for_radius; ++ray) {
    // Space that the robot has not looked at is no reason for a small cell.
    const double angle = ray_angle(ray, directions_for_radius);
    if (has_seen_all_round || view.gaze().faces(angle))
      distances.push_back(rays.cast(angle, [](Site, GridPoint) {}));
  }
  return distances.empty() ? limits.min_radius : cell_radius(distances, limits);
}

}  // namespace

double cell_radius(std::span<const double> distances, const CellLimits& limits) {
  const auto mean_within = [&](double radius) {
    double sum = 0;
    for (const double distance : distances) sum += std::min(distance, radius);
    return sum / static_cast<double>(distances.size());
  };
  double radius = mean_within(limits.max_radius);
  while (radius > limits.min_radius) {
    const double mean = mean_within(radius);
    // The second term ends the iteration when the threshold is zero.
    if (radius - mean <= limits.threshold + 1e-6 * radius)
      return std::min(radius, limits.max_radius);
    radius = mean;
  }
  return limits.min_radius;
}

bool CellOutline::contains(double distance, double angle) const {
  const double turns = angle / full_turn;
  const auto sector = static_cast<std::size_t>((turns - std::floor(turns)) * sectors) % sectors;
  return distance < reach(sector);
}

Cell::Cell(const View& view, CellLimits limits) : view_(&view), radius_(radius_in(view, limits)) {
  const Lattice& lattice = view.lattice();
  const double sites = radius_ / lattice.step();
  sites_ = Bitmap(box_around(site_of(view.origin()), static_cast<int>(sites) + 3));
  // Each sector has a whole number of rays, so a ray runs along each axis.
  const auto rays_in_sector =
      static_cast<std::size_t>(std::ceil(full_turn * sites / CellOutline::sectors));
  reaches_.resize(rays_in_sector * CellOutline::sectors);
  const Rays rays(view, radius_);
  sites_.fill(site_of(view.origin()), Footprint(lattice.frame, rays.skipped_radius()));
  for (std::size_t ray = 0; ray < reaches_.size(); ++ray) {
    reaches_[ray] = rays.cast(ray_angle(ray, reaches_.size()), [&](Site site, GridPoint point) {
      if (sites_[site]) return;
      sites_.set(site);
      points_.push_back(point);
    });
  }
}

GridPoint Cell::boundary(std::size_t ray) const {
  const Lattice& lattice = view_->lattice();
  return along(view_->origin(), lattice.direction(ray_angle(ray, reaches_.size())),
               std::max(0.0, reaches_[ray] - 0.05 * lattice.step()));
}

bool Cell::contains(GridPoint point) const {
  return view_->lattice().frame.length(view_->origin(), point) <= radius_ &&
         view_->can_reach(point);
}

CellOutline Cell::outline() const {
  CellOutline outline{radius_};
  const std::size_t rays = reaches_.size() / CellOutline::sectors;
  for (std::size_t sector = 0; sector < CellOutline::sectors; ++sector) {
    const double least = std::ranges::min(reaches().subspan(sector * rays, rays));
    outline.percent[sector] = static_cast<std::uint8_t>(100 * (least / radius_));
  }
  return outline;
}

}  // namespace vernier::sensor_roadmap
