#include "bitmap.hpp"

#include <algorithm>
#include <bit>
#include <functional>

namespace vernier::sensor_roadmap {
namespace {

constexpr int last_bit = word_bits - 1;

int round_down(int coordinate) { return coordinate & ~last_bit; }
std::size_t row_in_chunk(int y) { return static_cast<std::size_t>(y & last_bit); }

/// Returns the first site whose centre is not below a coordinate.
int first_centre_from(double coordinate) { return static_cast<int>(std::ceil(coordinate - 0.5)); }

/// Each bit becomes the parity of itself and the bits below it.
Word running_parity(Word word) {
  for (int shift = 1; shift < word_bits; shift *= 2) word ^= word << shift;
  return word;
}

/// Calls `visit(first, last_row)` for the part of each chunk that lies in a box of whole words.
template <class Visit>
void for_each_chunk(Box box, Visit visit) {
  for (int y = box.y0; y < box.y1; y = round_down(y) + word_bits) {
    const int end = std::min(box.y1, round_down(y) + word_bits);
    for (int x = box.x0; x < box.x1; x += word_bits) visit(Site{x, y}, end);
  }
}

}  // namespace

Bitmap::Bitmap(Box box)
    : window_{round_down(box.x0), box.y0, round_down(box.x1 + last_bit), box.y1},
      columns_(static_cast<std::size_t>(window_.x1 - window_.x0) / word_bits),
      words_(columns_ * static_cast<std::size_t>(box.y1 - box.y0)) {}

void Bitmap::fill(Box box) {
  const int x1 = std::min(box.x1, window_.x1);
  for (int x = std::max(box.x0, window_.x0); x < x1; x = round_down(x) + word_bits) {
    const int count = std::min(x1, round_down(x) + word_bits) - x;
    const Word run = ~Word{0} >> (word_bits - count) << (x & last_bit);
    for (int y = std::max(box.y0, window_.y0); y < std::min(box.y1, window_.y1); ++y) {
      word({x, y}) |= run;
    }
  }
}

void Bitmap::fill(Site middle, const Footprint& footprint) {
  for (int row = -footprint.half_height(); row <= footprint.half_height(); ++row) {
    const int half = footprint.half_width(row);
    fill({middle.x - half, middle.y + row, middle.x + half + 1, middle.y + row + 1});
  }
}

int Bitmap::distance_to_gap(Site from) const {
  Site right = from;
  while ((*this)[right]) right.x += std::countr_one(word(right) >> (right.x & last_bit));
  Site left = from;
  while ((*this)[left]) left.x -= std::countl_one(word(left) << (last_bit - (left.x & last_bit)));
  return std::min(right.x - from.x, from.x - left.x);
}

void Bitmap::fill_outside(Box box) {
  fill({window_.x0, window_.y0, box.x0, window_.y1});
  fill({box.x1, window_.y0, window_.x1, window_.y1});
  fill({window_.x0, window_.y0, window_.x1, box.y0});
  fill({window_.x0, box.y1, window_.x1, window_.y1});
}

Bitmap Bitmap::polygon(Box box, std::span<const GridPoint> corners) {
  Bitmap result(box);
  if (corners.empty()) return result;
  const Box window = result.window_;

  // Mark where the sides cross each row, then fill between the marks.
  GridPoint from = corners.back();
  int from_row = first_centre_from(from.y);
  for (const GridPoint to : corners) {
    const int to_row = first_centre_from(to.y);
    const int end = std::min(std::max(from_row, to_row), window.y1);
    for (int y = std::max(std::min(from_row, to_row), window.y0); y < end; ++y) {
      const double x = from.x + (y + 0.5 - from.y) / (to.y - from.y) * (to.x - from.x);
      const Site mark{std::max(first_centre_from(x), window.x0), y};
      if (mark.x < window.x1) result.word(mark) ^= bit(mark);
    }
    from = to;
    from_row = to_row;
  }
  for (int y = window.y0; y < window.y1; ++y) {
    bool inside = false;
    for (int x = window.x0; x < window.x1; x += word_bits) {
      Word& word = result.word({x, y});
      word = inside ? ~running_parity(word) : running_parity(word);
      inside = word >> last_bit != 0;
    }
  }
  return result;
}

Bitmap& Bitmap::operator|=(const Bitmap& other) {
  std::ranges::transform(words_, other.words_, words_.begin(), std::bit_or());
  return *this;
}

Bitmap& Bitmap::operator-=(const Bitmap& other) {
  std::ranges::transform(words_, other.words_, words_.begin(),
                         [](Word a, Word b) { return a & ~b; });
  return *this;
}

Bitmap Bitmap::operator~() const {
  Bitmap result(window_);
  std::ranges::transform(words_, result.words_.begin(), std::bit_not());
  return result;
}

Bitmap Bitmap::dilated(const Footprint& footprint) const {
  // The rows are taken as one run of bits, with a spare word at each end.
  const std::size_t size = words_.size();
  std::vector<Word> wide(size + 2);
  std::vector<Word> wider(size + 2);
  std::ranges::copy(words_, wide.begin() + 1);

  Bitmap result(window_);
  int width = 0;
  for (int row = footprint.half_height(); row >= 0; --row) {
    while (width < footprint.half_width(row)) {
      const int by = std::min({footprint.half_width(row) - width, width + 1, last_bit});
      for (std::size_t i = 1; i <= size; ++i) {
        wider[i] = wide[i] | wide[i] << by | wide[i] >> by | wide[i - 1] >> (word_bits - by) |
                   wide[i + 1] << (word_bits - by);
      }
      wide.swap(wider);
      width += by;
    }
    const std::size_t shift = std::min(static_cast<std::size_t>(row) * columns_, size);
    Word* const out = result.words_.data();
    for (std::size_t i = 0; i < size - shift; ++i) out[i] |= wide[1 + i + shift];
    for (std::size_t i = 0; i < size - shift; ++i) out[i + shift] |= wide[1 + i];
  }
  return result;
}

const Layer::Chunk* Layer::find(Site site) const {
  const auto found = chunks_.find(chunk_key(site));
  return found == chunks_.end() ? nullptr : &found->second;
}

Layer::Chunk& Layer::make(Site site) {
  const Site corner{round_down(site.x), round_down(site.y)};
  bounds_ = joined(bounds_, {corner.x, corner.y, corner.x + word_bits, corner.y + word_bits});
  return chunks_[chunk_key(site)];
}

bool Layer::operator[](Site site) const {
  const Chunk* chunk = find(site);
  return chunk != nullptr && ((*chunk)[row_in_chunk(site.y)] >> (site.x & last_bit) & 1) != 0;
}

void Layer::set(Site site) { make(site)[row_in_chunk(site.y)] |= Word{1} << (site.x & last_bit); }

std::vector<Box> Layer::chunk_boxes() const {
  std::vector<ChunkKey> keys;
  keys.reserve(chunks_.size());
  for (const auto& entry : chunks_) keys.push_back(entry.first);
  std::ranges::sort(keys);
  std::vector<Box> boxes;
  boxes.reserve(keys.size());
  for (const ChunkKey key : keys) {
    const int x = static_cast<std::int32_t>(key) * word_bits;
    const int y = static_cast<std::int32_t>(key >> 32) * word_bits;
    boxes.push_back({x, y, x + word_bits, y + word_bits});
  }
  return boxes;
}

Word Layer::tile(Site corner) const {
  const Chunk* chunk = find(corner);
  Word tile = 0;
  for (int row = 0; chunk != nullptr && row < 8; ++row) {
    tile |= ((*chunk)[row_in_chunk(corner.y + row)] >> (corner.x & last_bit) & 0xff) << (8 * row);
  }
  return tile;
}

Bitmap Layer::read(Box box) const {
  Bitmap bitmap(box);
  for_each_chunk(bitmap.window(), [&](Site first, int end) {
    const Chunk* chunk = find(first);
    for (int y = first.y; chunk != nullptr && y < end; ++y) {
      bitmap.word({first.x, y}) = (*chunk)[row_in_chunk(y)];
    }
  });
  return bitmap;
}

void Layer::write(const Bitmap& bitmap, Box box) {
  for_each_chunk(box, [&](Site first, int end) {
    Word any = 0;
    for (int y = first.y; y < end; ++y) any |= bitmap.word({first.x, y});
    if (any == 0 && find(first) == nullptr) return;
    Chunk& chunk = make(first);
    for (int y = first.y; y < end; ++y) chunk[row_in_chunk(y)] = bitmap.word({first.x, y});
  });
}

}  // namespace vernier::sensor_roadmap
