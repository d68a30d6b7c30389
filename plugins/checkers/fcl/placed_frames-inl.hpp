// Forward kinematics in single precision, for a state in each SIMD lane.
//
// Highway includes this once for each instruction set, so it has that library's kind of guard.
#if defined(VERNIER_PLACED_FRAMES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VERNIER_PLACED_FRAMES_INL
#undef VERNIER_PLACED_FRAMES_INL
#else
#define VERNIER_PLACED_FRAMES_INL
#endif

#include <bit>
#include <numbers>

#include "checkers/fcl/prefilter.hpp"
#include "lib/collision/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {

struct PlacedFrame {
  Poses pose;
  /// The centre of the frame's bounding sphere, in the world.
  Points centre;
  alignas(64) std::array<float, most_lanes> joint_values;

  HWY_INLINE Floats value() const { return Load(Tag(), joint_values.data()); }
};

class PlacedFrames {
 public:
  /// Call this once, with at least one state, and no more than there are lanes.
  void place(const Prefilter& filter, States states) {
    const std::vector<Frame>& frames = filter.model.frames;
    placed_ = few_.data();
    if (frames.size() > few_.size()) {
      many_ = std::make_unique_for_overwrite<PlacedFrame[]>(frames.size());
      placed_ = many_.get();
    }
    const double extent = filter.extent + load_joint_values(frames, states);
    // See "Float error" in docs/motion-proof.md.
    error_ = static_cast<float>(2 * contact_tolerance +
                                4e-6 * static_cast<double>(frames.size()) * extent);

    HWY_UNROLL(12)
    for (std::size_t i = 0; i < 12; ++i) placed_[0].pose[i] = broadcast(filter.frames[0].origin[i]);
    for (std::size_t index = 1; index < frames.size(); ++index) {
      PlacedFrame& placed = placed_[index];
      const Floats value = placed.value();
      Poses pose = compose(placed_[frames[index].parent].pose, filter.frames[index].origin);
      if (frames[index].prismatic) {
        HWY_UNROLL(3)
        for (std::size_t row = 0; row < 3; ++row) pose[9 + row] += pose[3 * row + 2] * value;
      } else {
        const auto [cosine, sine] = cosine_and_sine(value);
        turn_about_z(pose, cosine, sine);
      }
      placed.pose = pose;
      placed.centre = move_point(pose, broadcast(filter.frames[index].bounds.centre));
    }
  }

  bool is_placed() const { return placed_ != nullptr; }
  const PlacedFrame& operator[](std::size_t index) const { return placed_[index]; }
  /// Returns a bound on the error of the distance between two points of the robot, in metres.
  float error() const { return error_; }

 private:
  /// Fills in the frames' joint values. Returns the most that the prismatic joints add to a chain.
  double load_joint_values(const std::vector<Frame>& frames, States states) {
    // Spare lanes repeat a state, so that they do not widen the search for obstacles.
    std::array<std::size_t, most_lanes> rows;
    HWY_UNROLL(16)
    for (std::size_t lane = 0; lane < Lanes(Tag()); ++lane)
      rows[lane] = lane < states.count ? lane * states.dimension : 0;
    for (std::size_t index = 1; index < frames.size(); ++index) {
      const double* const column = states.values + frames[index].variable;
      const double multiplier = frames[index].multiplier;
      const double offset = frames[index].offset;
      float* const values = placed_[index].joint_values.data();
      HWY_UNROLL(16)
      for (std::size_t lane = 0; lane < Lanes(Tag()); ++lane)
        values[lane] = static_cast<float>(multiplier * column[rows[lane]] + offset);
    }
    double extension = 0;
    for (std::size_t index = 1; index < frames.size(); ++index) {
      const Floats size = Abs(placed_[index].value());
      if (frames[index].prismatic) {
        extension += highest(size);
        continue;
      }
      for (LaneSet far = below(broadcast(8.0F), size); far != 0; far &= far - 1) {
        const auto lane = static_cast<std::size_t>(std::countr_zero(far));
        placed_[index].joint_values[lane] = static_cast<float>(
            std::remainder(frames[index].value({states.values + rows[lane], states.dimension}),
                           2 * std::numbers::pi));
      }
    }
    return extension;
  }

  /// This points into one of the next two, so that most robots need no memory from the heap.
  PlacedFrame* placed_ = nullptr;
  std::array<PlacedFrame, 16> few_;
  std::unique_ptr<PlacedFrame[]> many_;
  float error_ = 0;
};

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
