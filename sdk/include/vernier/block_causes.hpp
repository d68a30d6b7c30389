// BlockCauses says why a map's cells are blocked. The contracts are in abi/block_causes.h.
#pragma once

#include <vernier/abi/block_causes.h>

#include <vernier/grid.hpp>

namespace vernier {

enum class BlockCause : std::uint8_t {
  obstacle = VERNIER_CAUSE_OBSTACLE,
  unknown = VERNIER_CAUSE_UNKNOWN,
  keep_out = VERNIER_CAUSE_KEEP_OUT,
  too_steep = VERNIER_CAUSE_TOO_STEEP,
  no_data = VERNIER_CAUSE_NO_DATA,
  inflation = VERNIER_CAUSE_INFLATION,
};

/// A class that derives from BlockCauses must also be a Grid. Only `block_cells` may throw.
class BlockCauses {
 public:
  virtual ~BlockCauses() = default;
  virtual void read_causes(Box box, BlockCause* out) const = 0;
  virtual const char* key_of(BlockCause /*cause*/) const { return ""; }

  /// Blocks a box and records the cause. Returns false if the map cannot record causes.
  virtual bool block_cells(Box /*box*/, BlockCause /*cause*/) { return false; }

  /// Returns why a cell is blocked. The cell must be blocked, and inside the grid.
  BlockCause cause_at(Cell cell) const {
    BlockCause cause{};
    read_causes({cell.x, cell.y, cell.x + 1, cell.y + 1}, &cause);
    return cause;
  }
};

namespace detail {

template <class Lazy>
struct Bridge<BlockCauses, Lazy> {
  static constexpr const char* id = VERNIER_BLOCK_CAUSES_ID;
  static constexpr const char* kind = "map";
  static constexpr vernier_block_causes table{
      sizeof(vernier_block_causes),
      [](void* self, Box box, std::uint8_t* out) noexcept {
        as<BlockCauses>(self).read_causes(box, reinterpret_cast<BlockCause*>(out));
      },
      [](void* self, std::uint8_t cause) noexcept {
        return as<BlockCauses>(self).key_of(static_cast<BlockCause>(cause));
      },
      [](void* self, Box box, std::uint8_t cause) noexcept -> std::int32_t {
        try {
          return as<BlockCauses>(self).block_cells(box, static_cast<BlockCause>(cause)) ? 1 : 0;
        } catch (...) {
          return 0;
        }
      }};

  struct Proxy final : BlockCauses, Remote<vernier_block_causes> {
    using Remote::Remote;
    void read_causes(Box box, BlockCause* out) const override {
      table_->read(self_, box, reinterpret_cast<std::uint8_t*>(out));
    }
    const char* key_of(BlockCause cause) const override {
      return table_->key(self_, static_cast<std::uint8_t>(cause));
    }
    bool block_cells(Box box, BlockCause cause) override {
      return table_->block(self_, box, static_cast<std::uint8_t>(cause)) != 0;
    }
  };
};

}  // namespace detail
}  // namespace vernier
