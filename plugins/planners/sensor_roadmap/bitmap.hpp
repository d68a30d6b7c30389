// Sets of sites, at one bit a site: dense windows, and sparse layers that windows are cut from.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "lattice.hpp"

namespace vernier::sensor_roadmap {

using Word = std::uint64_t;
inline constexpr int word_bits = 64;

/// A set of the sites in a window. Operations on two bitmaps need them to have one window.
class Bitmap {
 public:
  /// Empty. The window is the box, widened to whole words.
  explicit Bitmap(Box box = {});

  Box window() const { return window_; }
  bool contains(Site site) const { return holds(window_, site); }
  /// False outside the window.
  bool operator[](Site site) const { return contains(site) && (word(site) & bit(site)) != 0; }
  /// These take a site in the window.
  void set(Site site) { word(site) |= bit(site); }
  Word& word(Site site) { return words_[index(site)]; }
  Word word(Site site) const { return words_[index(site)]; }

  void fill(Box box);
  void fill(Site middle, const Footprint& footprint);
  void fill_outside(Box box);
  /// How many columns away the nearest site of a row is that is not a member.
  int distance_to_gap(Site from) const;
  /// The sites whose centres lie in a polygon.
  static Bitmap polygon(Box box, std::span<const GridPoint> corners);

  Bitmap& operator|=(const Bitmap& other);
  Bitmap& operator-=(const Bitmap& other);
  Bitmap operator~() const;
  /// The sites whose footprint holds a member. Within the footprint's reach of the window's edge it
  /// may have too many members, or lack those due to sites outside.
  Bitmap dilated(const Footprint& footprint) const;

 private:
  static Word bit(Site site) { return Word{1} << (site.x & (word_bits - 1)); }
  std::size_t index(Site site) const {
    return static_cast<std::size_t>(site.y - window_.y0) * columns_ +
           static_cast<std::size_t>(site.x - window_.x0) / word_bits;
  }

  Box window_;
  std::size_t columns_;
  std::vector<Word> words_;
};

/// Names the square of 64 by 64 sites that holds a site.
using ChunkKey = std::uint64_t;
inline ChunkKey chunk_key(Site site) {
  return ChunkKey{static_cast<std::uint32_t>(site.y >> 6)} << 32 |
         static_cast<std::uint32_t>(site.x >> 6);
}

/// A set of sites without bounds. Its memory follows the area that has members.
class Layer {
 public:
  using Chunk = std::array<Word, word_bits>;

  bool operator[](Site site) const;
  void set(Site site);
  bool empty() const { return chunks_.empty(); }
  /// A box that holds every member.
  Box bounds() const { return bounds_; }
  /// The chunks that may have members, row by row.
  std::vector<Box> chunk_boxes() const;

  /// The 8 by 8 sites from a corner at multiples of 8, a byte a row.
  Word tile(Site corner) const;
  Bitmap read(Box box) const;
  /// Replaces the part in `box`, which is whole words wide and lies in the bitmap's window.
  void write(const Bitmap& bitmap, Box box);

 private:
  const Chunk* find(Site site) const;
  Chunk& make(Site site);

  std::unordered_map<ChunkKey, Chunk> chunks_;
  Box bounds_{};
};

}  // namespace vernier::sensor_roadmap
