// Bitmap and Layer are sets of sites, at one bit a site. A Bitmap is dense, and a Layer sparse.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "lattice.hpp"

namespace vernier::sensor_roadmap {

using Word = std::uint64_t;
inline constexpr int word_bits = 64;

/// A Bitmap covers only a window. Two bitmaps in one operation must have the same window.
class Bitmap {
 public:
  /// Makes an empty set. The window is the box, widened to whole words.
  explicit Bitmap(Box box = {});

  Box window() const { return window_; }
  bool contains(Site site) const { return holds(window_, site); }
  /// Returns false outside the window.
  bool operator[](Site site) const { return contains(site) && (word(site) & bit(site)) != 0; }
  bool any() const {
    return std::ranges::any_of(words_, [](Word each) { return each != 0; });
  }
  template <class Visit>
  void for_each(Visit visit) const {
    for (int y = window_.y0; y < window_.y1; ++y) {
      for (int x = window_.x0; x < window_.x1; x += word_bits) {
        for (Word left = word({x, y}); left != 0; left &= left - 1)
          visit(Site{x + std::countr_zero(left), y});
      }
    }
  }
  /// For these four functions, the site must be inside the window.
  void set(Site site) { word(site) |= bit(site); }
  void reset(Site site) { word(site) &= ~bit(site); }
  Word& word(Site site) { return words_[index(site)]; }
  Word word(Site site) const { return words_[index(site)]; }

  void fill(Box box);
  void fill(Site middle, const Footprint& footprint);
  void fill_outside(Box box);
  /// Returns the distance in columns to the nearest site of the row that is not a member.
  int distance_to_gap(Site from) const;
  /// Returns the sites whose centres lie in a polygon.
  static Bitmap polygon(Box box, std::span<const GridPoint> corners);

  Bitmap& operator|=(const Bitmap& other);
  Bitmap& operator-=(const Bitmap& other);
  Bitmap operator~() const;
  /// Returns the sites whose footprint holds a member. The result may be wrong within the
  /// footprint's reach of the window's edge.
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

/// A Layer has no bounds. Its memory grows with the area that has members.
class Layer {
 public:
  using Chunk = std::array<Word, word_bits>;

  bool operator[](Site site) const;
  void set(Site site);
  bool empty() const { return chunks_.empty(); }
  /// Returns a box that holds every member.
  Box bounds() const { return bounds_; }
  /// Returns the chunks that may have members, row by row.
  std::vector<Box> chunk_boxes() const;

  /// Returns 8 by 8 sites, with a byte for each row. The corner must be at multiples of 8.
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
