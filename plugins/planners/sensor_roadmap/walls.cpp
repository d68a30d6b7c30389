#include "walls.hpp"

#include <utility>

namespace vernier::sensor_roadmap {

Walls::Walls(const Lattice& lattice, Layer obstacles)
    : lattice_(&lattice), obstacles_(std::move(obstacles)) {
  for (const Box box : obstacles_.chunk_boxes()) {
    close_around_obstacles(Bitmap(grown(box, lattice.footprint.reach())).window());
  }
}

bool Walls::update(const Bitmap& blocked, const Bitmap& free, const Bitmap& clear) {
  const Box window = blocked.window();
  Bitmap known = obstacles_.read(window);
  Bitmap vanished = clear;
  vanished -= ~known;
  known -= free;
  known |= blocked;
  obstacles_.write(known, window);
  if (!given_up_.empty()) {
    Bitmap doubted = given_up_.read(window);
    doubted -= clear;
    given_up_.write(doubted, window);
  }
  close_around_obstacles(window);
  return vanished.any();
}

void Walls::forget_around(Site site, const Bitmap& kept) {
  const Box box = box_around(site, lattice_->footprint.reach());
  Bitmap known = obstacles_.read(box);
  Bitmap near(box);
  near.fill(site, lattice_->footprint);
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      if (kept[{x, y}]) near.reset({x, y});
    }
  }
  known -= near;
  obstacles_.write(known, known.window());
  close_around_obstacles(Bitmap(grown(box, lattice_->footprint.reach())).window());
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
