// A tile is a set of 8 by 8 sites, held as one word with a byte for each row.
#pragma once

#include <bit>

#include "bitmap.hpp"

namespace vernier::sensor_roadmap::tile {

inline constexpr int size = 8;
inline constexpr Word first_column = 0x0101010101010101;
inline constexpr Word last_column = first_column << 7;

inline Site corner_of(Site site) { return {site.x & -size, site.y & -size}; }
inline Word only(Site site) { return Word{1} << ((site.y & 7) * size + (site.x & 7)); }

/// Returns the sites of the tile at `corner` that lie in a box.
inline Word within(Site corner, Box box) {
  const auto below = [](int count) {
    return count >= word_bits ? ~Word{0} : (Word{1} << count) - 1;
  };
  const auto offset = [](int to, int from) { return std::clamp(to - from, 0, size); };
  const Word columns = below(offset(box.x1, corner.x)) & ~below(offset(box.x0, corner.x));
  const Word rows =
      below(size * offset(box.y1, corner.y)) & ~below(size * offset(box.y0, corner.y));
  return columns * first_column & rows;
}

/// Returns the open sites that are 4-connected to `seeds`.
inline Word flood(Word seeds, Word open) {
  if (open == ~Word{0} && seeds != 0) return open;
  for (Word reached = seeds & open;;) {
    const Word beside = (reached & ~last_column) << 1 | (reached & ~first_column) >> 1;
    const Word more = (reached | beside | reached << size | reached >> size) & open;
    if (more == reached) return reached;
    reached = more;
  }
}

/// Returns the sites of the neighbouring tile at (dx, dy) that one step that way leads to.
inline Word spill(Word sites, int dx, int dy) {
  if (dx != 0) sites = dx > 0 ? (sites & last_column) >> 7 : (sites & first_column) << 7;
  if (dy != 0) sites = dy > 0 ? sites >> 56 : sites << 56;
  return sites;
}

/// Returns the centroid of `sites`, which must not be empty.
inline GridPoint middle(Site corner, Word sites) {
  if (sites == ~Word{0}) return {corner.x + size / 2.0, corner.y + size / 2.0};
  const auto count = [&](Word mask) { return static_cast<double>(std::popcount(sites & mask)); };
  const double x =
      count(0xaa * first_column) + 2 * count(0xcc * first_column) + 4 * count(0xf0 * first_column);
  const double y =
      count(0xff00ff00ff00ff00) + 2 * count(0xffff0000ffff0000) + 4 * count(0xffffffff00000000);
  return {corner.x + 0.5 + x / count(sites), corner.y + 0.5 + y / count(sites)};
}

}  // namespace vernier::sensor_roadmap::tile
