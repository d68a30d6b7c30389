#include "walls.hpp"

#include <utility>

namespace vernier::sensor_roadmap {

Walls::Walls(const Lattice& lattice, Layer obstacles)
    : lattice_(&lattice), obstacles_(std::move(obstacles)) {
  for (const Box box : obstacles_.chunk_boxes()) {
    close_around_obstacles(Bitmap(grown(box, lattice.footprint.reach())).window());
  }
}

bool Walls::update(const Bitmap& blocked, const Sighting& sighting) {
  const Box window = blocked.window();
  Bitmap known = obstacles_.read(window);
  Bitmap vanished = sighting.clear;
  vanished -= ~known;
  known -= sighting.free;
  known -= sighting.lapsed;
  known |= blocked;
  obstacles_.write(known, window);
  if (!given_up_.empty()) {
    Bitmap doubted = given_up_.read(window);
    doubted -= sighting.clear;
    given_up_.write(doubted, window);
  }
  close_around_obstacles(window);
  return vanished.any() || sighting.lapsed.any();
}

void Walls::forget(const Bitmap& obstacles) {
  const Box window = obstacles.window();
  Bitmap known = obstacles_.read(window);
  known -= obstacles;
  obstacles_.write(known, window);
  close_around_obstacles(Bitmap(grown(window, lattice_->footprint.reach())).window());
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
