#include "checkers/fcl/prefilter.hpp"

#include <bit>
#include <numbers>

#include "checkers/fcl/resting.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "checkers/fcl/prefilter.cpp"
#include <hwy/foreach_target.h>
// Highway's other headers must follow the one above.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, BroadPhaseResult::most_states>;
using Floats = hn::Vec<Tag>;
/// One bit for each lane.
using LaneSet = std::uint32_t;

HWY_INLINE Floats broadcast(float value) { return Set(Tag(), value); }
HWY_INLINE Floats broadcast(Floats value) { return value; }

HWY_INLINE float lowest(Floats values) { return GetLane(MinOfLanes(Tag(), values)); }
HWY_INLINE float highest(Floats values) { return GetLane(MaxOfLanes(Tag(), values)); }

HWY_INLINE LaneSet below(Floats a, Floats b) {
  std::array<std::uint8_t, 8> bytes{};
  StoreMaskBits(Tag(), Lt(a, b), bytes.data());
  return bytes[0] | LaneSet{bytes[1]} << 8;
}

/// A point in each lane.
struct Points {
  Floats x, y, z;
};

/// A transform in each lane: the rotation row by row, then the translation.
using Poses = std::array<Floats, 12>;

template <class Pose>
HWY_INLINE Points move_point(const Pose& m, Floats x, Floats y, Floats z) {
  return {MulAdd(broadcast(m[0]), x,
                 MulAdd(broadcast(m[1]), y, MulAdd(broadcast(m[2]), z, broadcast(m[9])))),
          MulAdd(broadcast(m[3]), x,
                 MulAdd(broadcast(m[4]), y, MulAdd(broadcast(m[5]), z, broadcast(m[10])))),
          MulAdd(broadcast(m[6]), x,
                 MulAdd(broadcast(m[7]), y, MulAdd(broadcast(m[8]), z, broadcast(m[11]))))};
}

HWY_INLINE Points move_point(const Poses& m, const std::array<float, 3>& point) {
  return move_point(m, broadcast(point[0]), broadcast(point[1]), broadcast(point[2]));
}

template <class Pose>
HWY_INLINE Points rotate_back(const Pose& m, Floats x, Floats y, Floats z) {
  return {MulAdd(broadcast(m[0]), x, MulAdd(broadcast(m[3]), y, broadcast(m[6]) * z)),
          MulAdd(broadcast(m[1]), x, MulAdd(broadcast(m[4]), y, broadcast(m[7]) * z)),
          MulAdd(broadcast(m[2]), x, MulAdd(broadcast(m[5]), y, broadcast(m[8]) * z))};
}

template <class Pose>
HWY_INLINE Points move_back(const Pose& m, const Points& p) {
  return rotate_back(m, p.x - broadcast(m[9]), p.y - broadcast(m[10]), p.z - broadcast(m[11]));
}

HWY_INLINE Poses compose(const Poses& m, const FloatPose& child) {
  const Points x = rotate_back(child, m[0], m[1], m[2]);
  const Points y = rotate_back(child, m[3], m[4], m[5]);
  const Points z = rotate_back(child, m[6], m[7], m[8]);
  const Points t = move_point(m, broadcast(child[9]), broadcast(child[10]), broadcast(child[11]));
  return {x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y, z.z, t.x, t.y, t.z};
}

HWY_INLINE Poses inverse(const Poses& m) {
  const Points t = rotate_back(m, Neg(m[9]), Neg(m[10]), Neg(m[11]));
  return {m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8], t.x, t.y, t.z};
}

/// The pose `m` in the coordinates of `reference`.
template <class Pose>
HWY_INLINE Poses relative_to(const Pose& reference, const Poses& m) {
  const Points x = rotate_back(reference, m[0], m[3], m[6]);
  const Points y = rotate_back(reference, m[1], m[4], m[7]);
  const Points z = rotate_back(reference, m[2], m[5], m[8]);
  const Points t = move_back(reference, {m[9], m[10], m[11]});
  return {x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z, t.x, t.y, t.z};
}

/// The lanes in which a sphere may overlap a node, and those in which it certainly collides.
struct Overlap {
  LaneSet near;
  LaneSet hit;
};

/// Tests a sphere centred at `p` against a node. It is near if the node is within `outer_radius` of
/// `p`, and a hit if the solid is within `depth`, which may be negative as in SphereNode.
template <ShapeType type>
HWY_INLINE Overlap overlap(const Points& p, float outer_radius, float depth,
                           const SphereNode& node) {
  const Floats zero = Zero(Tag());
  if constexpr (type == ShapeType::mesh) {
    const Floats x = Abs(p.x - broadcast(node.centre[0]));
    const Floats y = Abs(p.y - broadcast(node.centre[1]));
    const Floats z = Abs(p.z - broadcast(node.centre[2]));
    const Floats to_centre = MulAdd(x, x, MulAdd(y, y, z * z));
    const Floats bx = Max(x - broadcast(node.half[0]), zero);
    const Floats by = Max(y - broadcast(node.half[1]), zero);
    const Floats bz = Max(z - broadcast(node.half[2]), zero);
    const float outer = outer_radius + node.radius;
    const float inner = depth + node.depth;
    return {below(MulAdd(bx, bx, MulAdd(by, by, bz * bz)), broadcast(outer_radius * outer_radius)) &
                below(to_centre, broadcast(outer * outer)),
            below(to_centre, broadcast(inner * std::abs(inner)))};
  } else {
    const bool round = type == ShapeType::cylinder;
    const Floats x =
        (round ? Sqrt(MulAdd(p.x, p.x, p.y * p.y)) : Abs(p.x)) - broadcast(node.half[0]);
    const Floats z = Abs(p.z) - broadcast(node.half[2]);
    const Floats y = round ? z : Abs(p.y) - broadcast(node.half[1]);
    const Floats bx = Max(x, zero);
    const Floats by = round ? zero : Max(y, zero);
    const Floats bz = Max(z, zero);
    const Floats outside = MulAdd(bx, bx, MulAdd(by, by, bz * bz));
    return {below(outside, broadcast(outer_radius * outer_radius)),
            depth > 0 ? below(outside, broadcast(depth * depth))
                      : below(Max(x, Max(y, z)), broadcast(depth))};
  }
}

/// The lanes in which a point set may be within `radius` of a point. Both are in the field's cells,
/// from the low corner of its region.
HWY_INLINE LaneSet near_members(const DistanceField& field, const Points& p, float radius) {
  const hn::RebindToSigned<Tag> whole;
  Floats spare = broadcast(radius * radius);
  const auto offset = [&](Floats along, std::size_t axis) HWY_ATTR {
    // The cell is that of the nearest point of the cores' box, or the gap would count twice.
    const Floats inside =
        Min(Max(along, broadcast(field.cores_low[axis])), broadcast(field.cores_high[axis]));
    const Floats gap = along - inside;
    spare = NegMulAdd(gap, gap, spare);
    return Mul(ConvertTo(whole, Min(Max(inside, Zero(Tag())),
                                    broadcast(static_cast<float>(field.last[axis])))),
               Set(whole, field.stride[axis]));
  };
  alignas(64) std::array<std::int32_t, BroadPhaseResult::most_states> offsets;
  alignas(64) std::array<std::int32_t, BroadPhaseResult::most_states> limits;
  Store(Add(offset(p.x, 0), Add(offset(p.y, 1), offset(p.z, 2))), whole, offsets.data());
  Store(ConvertTo(whole, Min(Max(spare, Zero(Tag())), broadcast(255.0F))), whole, limits.data());
  const std::uint8_t* const squares = &field.squares[field.first];
  LaneSet near = 0;
  HWY_UNROLL(16)
  for (std::size_t lane = 0; lane < Lanes(Tag()); ++lane)
    near |= LaneSet{squares[offsets[lane]] <= limits[lane]} << lane;
  return near & below(Zero(Tag()), spare);
}

/// A separating axis test on the six face normals of two nodes' boxes. Returns the lanes in which
/// no axis separates them by `margin`. It culls flat and long parts, which spheres fit badly. Node
/// `a` is centred at `p` and rotated by `m`.
HWY_INLINE LaneSet boxes_near(const SphereNode& a, const Points& p, const Poses& m,
                              const SphereNode& b, float margin) {
  const std::array<Floats, 3> apart{p.x - broadcast(b.centre[0]), p.y - broadcast(b.centre[1]),
                                    p.z - broadcast(b.centre[2])};
  const Points in_a = rotate_back(m, apart[0], apart[1], apart[2]);
  const auto beyond = [&](Floats distance, float own, const std::array<float, 3>& other,
                          std::size_t first, std::size_t step) HWY_ATTR {
    return Abs(distance) -
           MulAdd(Abs(m[first]), broadcast(other[0]),
                  MulAdd(Abs(m[first + step]), broadcast(other[1]),
                         MulAdd(Abs(m[first + 2 * step]), broadcast(other[2]), broadcast(own))));
  };
  const Floats by_b = Max(
      beyond(apart[0], b.half[0], a.half, 0, 1),
      Max(beyond(apart[1], b.half[1], a.half, 3, 1), beyond(apart[2], b.half[2], a.half, 6, 1)));
  const Floats by_a =
      Max(beyond(in_a.x, a.half[0], b.half, 0, 3),
          Max(beyond(in_a.y, a.half[1], b.half, 1, 3), beyond(in_a.z, a.half[2], b.half, 2, 3)));
  return below(Max(by_a, by_b), broadcast(margin));
}

/// The broad phase for as many states as one SIMD vector has lanes.
class Pass {
 public:
  Pass(const Prefilter& filter, States states, std::size_t first, BroadPhaseResult& result)
      : filter_(filter),
        model_(filter.model),
        first_(first),
        result_(result),
        frames_(std::make_unique_for_overwrite<PlacedFrame[]>(model_.frames.size())) {
    const std::size_t count = std::min(Lanes(Tag()), states.count - first);
    live_ = (LaneSet{1} << count) - 1;
    place({states[first].data(), count, states.dimension});
  }

  void run(const Margins* margins) {
    seek_hits_ = margins == nullptr;
    const std::vector<PairGroup>& groups = model_.groups;
    std::size_t next = 0;
    for (std::size_t frame = model_.frames.size(); frame-- > 1 && live_ != 0;) {
      margin_ = seek_hits_ ? 0 : margins->of_frames[frame];
      test_obstacles(frame);
      for (; next < groups.size() && groups[next].frame == frame && live_ != 0; ++next) {
        margin_ = seek_hits_ ? 0 : margins->of_groups[next];
        const PairGroup& group = groups[next];
        const Part& other = model_.parts[group.b];
        if (other.frame == 0) {
          test_group(frame, group.parts, group.b, group.padding, other.float_pose);
        } else {
          test_group(frame, group.parts, group.b, group.padding,
                     compose(frames_[other.frame].pose, other.float_pose));
        }
      }
    }
  }

 private:
  struct PlacedFrame {
    Poses pose;
    /// The centre of the frame's bounding sphere, in the world.
    Points centre;
  };

  void place(States states) {
    for (std::size_t i = 0; i < 12; ++i) frames_[0].pose[i] = broadcast(filter_.origins[0][i]);
    double extent = filter_.extent;
    for (std::size_t index = 1; index < model_.frames.size(); ++index) {
      const Frame& frame = model_.frames[index];
      alignas(64) std::array<float, BroadPhaseResult::most_states> values{};
      double largest = 0;
      for (std::size_t lane = 0; lane < states.count; ++lane) {
        double value = frame.value(states[lane]);
        if (std::abs(value) > 8 && !frame.prismatic) {
          value = std::remainder(value, 2 * std::numbers::pi);
        }
        largest = std::max(largest, std::abs(value));
        values[lane] = static_cast<float>(value);
      }
      // Spare lanes repeat a state, so that they do not widen the search for obstacles.
      std::fill(values.begin() + static_cast<std::ptrdiff_t>(states.count), values.end(),
                values[0]);
      const Floats value = Load(Tag(), values.data());
      Poses& pose = frames_[index].pose;
      pose = compose(frames_[frame.parent].pose, filter_.origins[index]);
      if (frame.prismatic) {
        extent += largest;
        for (std::size_t row = 0; row < 3; ++row) pose[9 + row] += pose[3 * row + 2] * value;
      } else {
        const Floats c = hn::Cos(Tag(), value);
        const Floats s = hn::Sin(Tag(), value);
        for (std::size_t row = 0; row < 9; row += 3) {
          const Floats x = pose[row];
          pose[row] = MulAdd(c, x, s * pose[row + 1]);
          pose[row + 1] = NegMulAdd(s, x, c * pose[row + 1]);
        }
      }
      std::array<float, 3> centre{};
      std::ranges::copy(frame.bounding_sphere.centre, centre.begin());
      frames_[index].centre = move_point(pose, centre);
    }
    // See "Float error" in docs/motion-proof.md.
    error_ = 2 * contact_tolerance + 4e-6 * static_cast<double>(model_.frames.size()) * extent;
  }

  void test_obstacles(std::size_t index) {
    const Frame& frame = model_.frames[index];
    if (frame.parts.empty()) return;
    const auto& [x, y, z] = frames_[index].centre;
    const Box centres{{lowest(x), lowest(y), lowest(z)}, {highest(x), highest(y), highest(z)}};
    model_.obstacles.find(
        centres.grown(frame.bounding_sphere.radius + frame.padding + margin_ + error_),
        result_.nearby_obstacles);
    for (const std::uint32_t b : result_.nearby_obstacles) {
      if (live_ != 0) test_group(index, frame.parts, b, frame.padding, model_.parts[b].float_pose);
    }
  }

  /// Tests some parts of a frame against the part `b`, whose world pose is `target`.
  template <class Pose>
  HWY_INLINE void test_group(std::size_t frame, std::span<const std::uint32_t> parts,
                             std::uint32_t b, double widest_padding, const Pose& target) {
    const Part& other = model_.parts[b];
    const Points centre = move_back(target, frames_[frame].centre);
    const auto outer_radius =
        static_cast<float>(model_.frames[frame].bounding_sphere.radius + widest_padding + margin_ +
                           error_ + other.float_error);
    const LaneSet near =
        live_ & overlap<ShapeType::mesh>(centre, outer_radius, 0, other.shape->spheres[0]).near;
    if (near == 0) return;
    const Poses relative = relative_to(target, frames_[frame].pose);
    for (const std::uint32_t a : parts) {
      // The robot's own groups hold no allowed pairs.
      if (other.kind != Part::Kind::obstacle || !model_.may_touch({a, b}))
        test_pair({a, b}, relative, near);
    }
  }

  void test_pair(const Pair& pair, const Poses& frame, LaneSet near) {
    const Part& own = model_.parts[pair.a];
    const Part& other = model_.parts[pair.b];
    const double padding = model_.padding(pair);
    const double error = error_ + other.float_error;
    outer_margin_ = static_cast<float>(padding + error + margin_);
    // An overlap is no certain collision where it may be excused.
    inner_margin_ = has_rest(model_, pair) ? -1e9F : static_cast<float>(padding - error);

    const auto type_of = [](const Solid& solid) {
      return solid.is_primitive() ? solid.type() : ShapeType::mesh;
    };
    const ShapeType type = type_of(other.solid());
    const ShapeType own_type = type_of(own.solid());
    const Poses pose = compose(frame, own.float_pose);
    // The target's exact shape is used if it is a primitive, so make the primitive the target.
    // That matters most for a thin one, such as a sheet.
    const LaneSet candidates =
        other.shape->field ? descend(own.shape->spheres, pose, *other.shape->field, near & live_)
        : type == ShapeType::mesh && own_type != ShapeType::mesh
            ? descend(own_type, other.shape->spheres, inverse(pose), own.shape->spheres, near)
            : descend(type, own.shape->spheres, pose, other.shape->spheres, near);

    if ((candidates & live_) != 0) result_.candidates.push_back({pair, candidates << first_});
  }

  LaneSet descend(ShapeType type, const SphereTree& moving, const Poses& pose,
                  const SphereTree& target, LaneSet lanes) {
    if (type == ShapeType::box) return descend<ShapeType::box>(moving, pose, target, lanes);
    if (type == ShapeType::cylinder)
      return descend<ShapeType::cylinder>(moving, pose, target, lanes);
    // The tree of a sphere is its root, which is exact.
    return descend<ShapeType::mesh>(moving, pose, target, lanes);
  }

  /// Traverses a tree against a point set's field. Returns the lanes in which a leaf may overlap a
  /// member.
  LaneSet descend(const SphereTree& moving, Poses pose, const DistanceField& field,
                  LaneSet lanes) const {
    const auto scale = static_cast<float>(1 / field.cell);
    for (std::size_t axis = 0; axis < 3; ++axis)
      pose[9 + axis] -= broadcast(static_cast<float>(field.region.low[axis]));
    for (Floats& element : pose) element *= broadcast(scale);
    const float margin = outer_margin_ + static_cast<float>(field.member_radius);
    struct Task {
      std::uint32_t index;
      LaneSet near;
    };
    std::array<Task, 128> stack;
    std::size_t size = 0;
    stack[size++] = {0, lanes};
    LaneSet candidates = 0;
    while (size > 0 && candidates != lanes) {
      auto [index, near] = stack[--size];
      near &= ~candidates;
      if (near == 0) continue;
      const SphereNode& node = moving[index];
      near &= near_members(field, move_point(pose, node.centre), (node.radius + margin) * scale);
      if (near == 0) continue;
      if (node.children == 0 || size + 2 > stack.size()) {
        candidates |= near;
        continue;
      }
      stack[size++] = {node.children, near};
      stack[size++] = {node.children + 1, near};
    }
    return candidates;
  }

  /// Traverses both trees. Returns the lanes in which two leaves may overlap.
  template <ShapeType type>
  LaneSet descend(const SphereTree& moving, const Poses& pose, const SphereTree& target,
                  LaneSet lanes) {
    struct Task {
      std::uint32_t a, b;
      LaneSet lanes;
    };
    // Enough for trees of the usual depth. If it fills up, the pair is reported as a candidate.
    std::array<Task, 128> stack;
    std::size_t size = 0;
    stack[size++] = {0, 0, lanes};
    LaneSet candidates = 0;
    // Tests against a primitive are cheap, so keep searching for a certain collision even in lanes
    // where the pair is already a candidate.
    const LaneSet keep_searching = seek_hits_ && type != ShapeType::mesh ? ~LaneSet{0} : 0;
    while (size > 0) {
      Task task = stack[--size];
      task.lanes &= live_ & (keep_searching | ~candidates);
      if (task.lanes == 0) continue;
      const SphereNode& a = moving[task.a];
      const SphereNode& b = target[task.b];
      const Points centre = move_point(pose, a.centre);
      const auto [near, hit] =
          overlap<type>(centre, a.radius + outer_margin_, a.depth + inner_margin_, b);
      if ((hit & live_) != 0) {
        const int lane = std::countr_zero(hit & live_);
        result_.first_hit = first_ + static_cast<std::size_t>(lane);
        live_ = (LaneSet{1} << lane) - 1;
      }
      task.lanes &= near;
      if (task.lanes != 0) task.lanes &= boxes_near(a, centre, pose, b, outer_margin_);
      if (task.lanes == 0) continue;
      const bool split_b =
          type == ShapeType::mesh && b.children != 0 && (a.children == 0 || b.radius > a.radius);
      if ((!split_b && a.children == 0) || size + 2 > stack.size()) {
        candidates |= task.lanes;
        continue;
      }
      std::uint32_t& child = split_b ? task.b : task.a;
      child = (split_b ? b : a).children;
      stack[size++] = task;
      ++child;
      stack[size++] = task;
    }
    return candidates;
  }

  const Prefilter& filter_;
  const Model& model_;
  std::size_t first_;
  BroadPhaseResult& result_;
  std::unique_ptr<PlacedFrame[]> frames_;
  /// The lanes before the first certain collision. Only these still need testing.
  LaneSet live_ = 0;
  bool seek_hits_ = true;
  /// Bound on the forward kinematics error, in metres.
  double error_ = 0;
  /// The caller's margin for the pairs being tested, in metres.
  double margin_ = 0;
  /// What the current pair adds to each node's radius and to its depth, in metres.
  float outer_margin_ = 0;
  float inner_margin_ = 0;
};

std::size_t count_lanes() { return Lanes(Tag()); }

void run_broad_phase(const Prefilter& filter, States states, const Margins* margins,
                     BroadPhaseResult& result) {
  for (std::size_t first = 0; first < result.first_hit; first += Lanes(Tag())) {
    Pass(filter, states, first, result).run(margins);
  }
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::collision {

HWY_EXPORT(count_lanes);
HWY_EXPORT(run_broad_phase);

std::size_t Prefilter::lanes() { return HWY_DYNAMIC_DISPATCH(count_lanes)(); }

Prefilter::Prefilter(const Model& whole) : model(whole) {
  for (const Frame& frame : model.frames) {
    origins.push_back(to_float(frame.origin));
    if (frame.parent == 0) extent = std::max(extent, norm(frame.origin.translation) + model.reach);
  }
  for (std::size_t frame = 1; frame < model.frames.size(); ++frame) {
    for (const std::uint32_t part : model.frames[frame].parts)
      extent = std::max(extent, model.parts[part].extent());
  }
}

void Prefilter::broad_phase(States states, const Margins* margins, BroadPhaseResult& result) const {
  result.first_hit = states.count;
  result.candidates.clear();
  HWY_DYNAMIC_DISPATCH(run_broad_phase)(*this, states, margins, result);
}

}  // namespace vernier::collision
#endif
