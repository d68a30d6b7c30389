#include "checkers/fcl/clearance_table.hpp"

#include <numbers>

#include "checkers/fcl/model.hpp"
#include "lib/base/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "checkers/fcl/clearance_table.cpp"
#include <hwy/foreach_target.h>
// The headers for each instruction set must follow the one above.
#include "checkers/fcl/overlap-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {

/// A part that turns through one cell of its joint, in each lane. The arc of each of its points
/// lies in a triangle: the arc's two ends, and the point where their tangents meet.
class TurningPart {
 public:
  /// The part has the pose `in_joint` in a frame that turns about the z axis of `joint`. It turns
  /// from the start of a cell to its end, and backwards if `sign` is -1.
  HWY_INLINE TurningPart(const FloatPose& joint, const FloatPose& in_joint, Floats cell,
                         float sign) {
    constexpr float half_cell = std::numbers::pi_v<float> / ClearanceTable::cells;
    for (std::size_t k = 0; k < corners_.size(); ++k) {
      const Floats angle = (cell + cell + broadcast(float(k))) * broadcast(sign * half_cell);
      const Floats scale = broadcast(k == 1 ? 1 / std::cos(half_cell) : 1);
      Poses turned;
      for (std::size_t i = 0; i < turned.size(); ++i) turned[i] = broadcast(joint[i]);
      const auto [cosine, sine] = cosine_and_sine(angle);
      turn_about_z(turned, scale * cosine, scale * sine);
      corners_[k] = compose(turned, in_joint);
    }
  }

  HWY_INLINE Points centre_of(const ConvexPiece& piece) const {
    return move_point(corners_[1], broadcast(piece.bounds.centre));
  }

  /// This is the support function of all that one of the part's cores sweeps.
  HWY_INLINE Points support(const ConvexCore& core, const Points& direction) const {
    return support_over(core, corners_, direction);
  }

 private:
  std::array<Poses, 3> corners_;
};

/// Returns a lower bound on the distance between two pieces, or `enough` if that is less.
Floats clearance_of(const TurningPart& a, const ConvexPiece& piece_a, const TurningPart& b,
                    const ConvexPiece& piece_b, float enough) {
  const ConvexCore core_a(piece_a);
  const ConvexCore core_b(piece_b);
  const auto support = [&](const Points& axis) HWY_ATTR {
    return minus(a.support(core_a, negated(axis)), b.support(core_b, axis));
  };
  const float inflation = piece_a.inflation + piece_b.inflation;
  const LaneDistances found = run_gjk(support, minus(a.centre_of(piece_a), b.centre_of(piece_b)),
                                      all_lanes(), {enough + inflation, inflation, 8});
  return Min(found.separation - broadcast(inflation), broadcast(enough));
}

/// Lowers the table's entries to the clearance of one pair. Both parts are placed in the frame
/// between them, where each turns by one joint alone.
void enter_pair(const Model& model, const Pair& pair, float enough, ClearanceTable& table) {
  const Part& own = model.parts[pair.a];
  const Part& other = model.parts[pair.b];
  const Frame& outer = model.frames[own.frame];
  const Frame& inner = model.frames[outer.parent];
  const FloatPose in_inner = to_float(inner.origin.inverse() * other.pose);
  // Each side has less arithmetic than two joints of "Float error" in docs/motion-proof.md.
  const auto rounding =
      static_cast<float>(8e-6 * (norm(outer.origin.translation) + own.extent() +
                                 norm(inner.origin.translation) + other.extent()));
  for (std::size_t i = 0; i < table.entries.size(); i += Lanes(Tag())) {
    const std::size_t row = i / ClearanceTable::cells;
    const TurningPart a(to_float(outer.origin), own.float_pose,
                        Iota(Tag(), static_cast<float>(i % ClearanceTable::cells)), 1);
    const TurningPart b(to_float({}), in_inner, broadcast(static_cast<float>(row)), -1);
    Floats least = clearance_of(a, *own.shape->hull, b, *other.shape->hull, enough);
    if (lowest(least) < enough && own.shape->pieces.size() + other.shape->pieces.size() > 0) {
      Floats by_pieces = broadcast(enough);
      for (const ConvexPiece& piece_a : own.shape->finest_pieces()) {
        for (const ConvexPiece& piece_b : other.shape->finest_pieces())
          by_pieces = Min(by_pieces, clearance_of(a, piece_a, b, piece_b, highest(by_pieces)));
      }
      least = Max(least, by_pieces);
    }
    Store(Min(least - broadcast(rounding), Load(Tag(), &table.entries[i])), Tag(),
          &table.entries[i]);
  }
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::collision {

float ClearanceTable::least_over(std::array<double, 2> inner, std::array<double, 2> outer) const {
  // A cell's number wraps round, as its angle does.
  const auto cells_of = [](std::array<double, 2> range) {
    constexpr double per_radian = cells / (2 * std::numbers::pi);
    const double first = std::floor(range[0] * per_radian);
    const double count = std::min<double>(cells, std::floor(range[1] * per_radian) - first + 1);
    return std::pair(static_cast<std::size_t>(static_cast<std::int64_t>(first)),
                     static_cast<std::size_t>(count));
  };
  const auto [first_row, rows] = cells_of(inner);
  const auto [first_column, columns] = cells_of(outer);
  float result = std::numeric_limits<float>::infinity();
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t k = 0; k < columns; ++k)
      result =
          std::min(result, entries[(first_row + i) % cells * cells + (first_column + k) % cells]);
  }
  return result;
}

std::shared_ptr<const ClearanceTable> tabulate_clearance(const Model& model, const PairGroup& group,
                                                         double enough) {
  const Frame& outer = model.frames[group.frame];
  const Frame& inner = model.frames[outer.parent];
  if (outer.parent == 0 || inner.parent != model.parts[group.b].frame || outer.prismatic ||
      inner.prismatic)
    return nullptr;
  const auto has_hull = [&](std::uint32_t part) {
    return model.parts[part].shape->hull.has_value();
  };
  if (!has_hull(group.b) || !std::ranges::all_of(group.parts, has_hull)) return nullptr;
  auto table = std::make_shared<ClearanceTable>();
  table->entries.fill(static_cast<float>(enough));
  for (const std::uint32_t a : group.parts)
    VERNIER_DISPATCH(enter_pair)(model, {a, group.b}, static_cast<float>(enough), *table);
  table->least = std::ranges::min(table->entries);
  return table;
}

}  // namespace vernier::collision
#endif
