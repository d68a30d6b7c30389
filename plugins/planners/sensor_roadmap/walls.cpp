#include "walls.hpp"

#include <utility>

namespace vernier::sensor_roadmap {

Walls::Walls(const Lattice& lattice, Layer obstacles)
    : lattice_(&lattice), obstacles_(std::move(obstacles)) {
  for (const Box box : obstacles_.chunk_boxes()) {
    close_around_obstacles(Bitmap(grown(box, lattice.footprint.reach())).window());
  }
}

void Walls::update(const Bitmap& blocked, const Bitmap& free) {
  const Box window = blocked.window();
  Bitmap known = obstacles_.read(window);
  known -= free;
  known |= blocked;
  obstacles_.write(known, window);
  close_around_obstacles(window);
}

void Walls::give_up(Site site) {
  given_up_.set(site);
  closed_.set(site);
}

void Walls::close_around_obstacles(Box box) {
  const Box margin = grown(box, lattice_->footprint.reach());
  Bitmap closed = obstacles_.read(margin).dilated(lattice_->footprint);
  if (!given_up_.empty()) closed |= given_up_.read(margin);
  closed_.write(closed, box);
}

}  // namespace vernier::sensor_roadmap
