#include "checkers/fcl/prefilter.hpp"

#include <bit>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "checkers/fcl/prefilter.cpp"
#include <hwy/foreach_target.h>
// Highway's other headers must follow the one above.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, Screening::most_states>;
using Floats = hn::Vec<Tag>;
/// One bit for each lane.
using LaneSet = std::uint32_t;

HWY_INLINE Floats all(float value) { return Set(Tag(), value); }
HWY_INLINE Floats all(Floats value) { return value; }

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
  return {MulAdd(all(m[0]), x, MulAdd(all(m[1]), y, MulAdd(all(m[2]), z, all(m[9])))),
          MulAdd(all(m[3]), x, MulAdd(all(m[4]), y, MulAdd(all(m[5]), z, all(m[10])))),
          MulAdd(all(m[6]), x, MulAdd(all(m[7]), y, MulAdd(all(m[8]), z, all(m[11]))))};
}

HWY_INLINE Points move_point(const Poses& m, const std::array<float, 3>& point) {
  return move_point(m, all(point[0]), all(point[1]), all(point[2]));
}

template <class Pose>
HWY_INLINE Points rotate_back(const Pose& m, Floats x, Floats y, Floats z) {
  return {MulAdd(all(m[0]), x, MulAdd(all(m[3]), y, all(m[6]) * z)),
          MulAdd(all(m[1]), x, MulAdd(all(m[4]), y, all(m[7]) * z)),
          MulAdd(all(m[2]), x, MulAdd(all(m[5]), y, all(m[8]) * z))};
}

template <class Pose>
HWY_INLINE Points move_back(const Pose& m, const Points& p) {
  return rotate_back(m, p.x - all(m[9]), p.y - all(m[10]), p.z - all(m[11]));
}

HWY_INLINE Poses compose(const Poses& m, const Prefilter::Pose& child) {
  const Points x = rotate_back(child, m[0], m[1], m[2]);
  const Points y = rotate_back(child, m[3], m[4], m[5]);
  const Points z = rotate_back(child, m[6], m[7], m[8]);
  const Points t = move_point(m, all(child[9]), all(child[10]), all(child[11]));
  return {x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y, z.z, t.x, t.y, t.z};
}

HWY_INLINE Poses inverse(const Poses& m) {
  const Points t = rotate_back(m, Neg(m[9]), Neg(m[10]), Neg(m[11]));
  return {m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8], t.x, t.y, t.z};
}

/// The pose `m` as seen from `viewer`.
template <class Pose>
HWY_INLINE Poses seen_from(const Pose& viewer, const Poses& m) {
  const Points x = rotate_back(viewer, m[0], m[3], m[6]);
  const Points y = rotate_back(viewer, m[1], m[4], m[7]);
  const Points z = rotate_back(viewer, m[2], m[5], m[8]);
  const Points t = move_back(viewer, {m[9], m[10], m[11]});
  return {x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z, t.x, t.y, t.z};
}

/// The lanes in which a ball may come near a node, and those in which it surely collides.
struct Overlap {
  LaneSet near;
  LaneSet hit;
};

/// A ball at `p` is near within `reach`, and hits within `core`, which may be negative.
template <ShapeType type>
HWY_INLINE Overlap overlap(const Points& p, float reach, float core, const Sphere& node) {
  const Floats zero = Zero(Tag());
  if constexpr (type == ShapeType::mesh) {
    const Floats x = Abs(p.x - all(node.centre[0]));
    const Floats y = Abs(p.y - all(node.centre[1]));
    const Floats z = Abs(p.z - all(node.centre[2]));
    const Floats to_centre = MulAdd(x, x, MulAdd(y, y, z * z));
    const Floats bx = Max(x - all(node.half[0]), zero);
    const Floats by = Max(y - all(node.half[1]), zero);
    const Floats bz = Max(z - all(node.half[2]), zero);
    const float outer = reach + node.radius;
    const float inner = core + node.core;
    return {below(MulAdd(bx, bx, MulAdd(by, by, bz * bz)), all(reach * reach)) &
                below(to_centre, all(outer * outer)),
            below(to_centre, all(inner * std::abs(inner)))};
  } else {
    const bool round = type == ShapeType::cylinder;
    const Floats x = (round ? Sqrt(MulAdd(p.x, p.x, p.y * p.y)) : Abs(p.x)) - all(node.half[0]);
    const Floats z = Abs(p.z) - all(node.half[2]);
    const Floats y = round ? z : Abs(p.y) - all(node.half[1]);
    const Floats bx = Max(x, zero);
    const Floats by = round ? zero : Max(y, zero);
    const Floats bz = Max(z, zero);
    const Floats outside = MulAdd(bx, bx, MulAdd(by, by, bz * bz));
    return {below(outside, all(reach * reach)),
            core > 0 ? below(outside, all(core * core)) : below(Max(x, Max(y, z)), all(core))};
  }
}

/// The lanes in which no face of either node's box keeps them `margin` apart. This is what settles
/// flat and long parts, which spheres fit badly. The first node is at `p`, turned by `m`.
HWY_INLINE LaneSet boxes_near(const Sphere& a, const Points& p, const Poses& m, const Sphere& b,
                              float margin) {
  const std::array<Floats, 3> apart{p.x - all(b.centre[0]), p.y - all(b.centre[1]),
                                    p.z - all(b.centre[2])};
  const Points in_a = rotate_back(m, apart[0], apart[1], apart[2]);
  const auto beyond = [&](Floats distance, float own, const std::array<float, 3>& other,
                          std::size_t first, std::size_t step) HWY_ATTR {
    return Abs(distance) -
           MulAdd(Abs(m[first]), all(other[0]),
                  MulAdd(Abs(m[first + step]), all(other[1]),
                         MulAdd(Abs(m[first + 2 * step]), all(other[2]), all(own))));
  };
  const Floats by_b = Max(
      beyond(apart[0], b.half[0], a.half, 0, 1),
      Max(beyond(apart[1], b.half[1], a.half, 3, 1), beyond(apart[2], b.half[2], a.half, 6, 1)));
  const Floats by_a =
      Max(beyond(in_a.x, a.half[0], b.half, 0, 3),
          Max(beyond(in_a.y, a.half[1], b.half, 1, 3), beyond(in_a.z, a.half[2], b.half, 2, 3)));
  return below(Max(by_a, by_b), all(margin));
}

/// One vector's worth of states.
class Pass {
 public:
  Pass(const Prefilter& filter, States states, std::size_t first, Screening& result)
      : filter_(filter),
        model_(filter.model),
        first_(first),
        result_(result),
        frames_(std::make_unique_for_overwrite<Placed[]>(model_.frames.size())) {
    const std::size_t count = std::min(Lanes(Tag()), states.count - first);
    live_ = (LaneSet{1} << count) - 1;
    place({states[first].data(), count, states.dimension});
  }

  void run(std::span<const double> margins) {
    seek_hits_ = margins.empty();
    for (std::size_t i = 0; i < model_.bundles.size() && live_ != 0; ++i) {
      const Bundle& bundle = model_.bundles[i];
      const Part& part = model_.parts[bundle.b];
      const Prefilter::Shell& shell = filter_.shells[bundle.b];
      const double error = error_ + shell.error;
      outer_ = static_cast<float>(bundle.padding + error + (margins.empty() ? 0 : margins[i]));
      inner_ = static_cast<float>(bundle.padding - error);
      if (part.frame == 0) {
        screen(bundle, shell.pose);
      } else {
        screen(bundle, compose(frames_[part.frame].pose, shell.pose));
      }
    }
  }

 private:
  struct Placed {
    Poses pose;
    /// Of the frame's bounds.
    Points centre;
  };

  void place(States states) {
    for (std::size_t i = 0; i < 12; ++i) frames_[0].pose[i] = all(filter_.origins[0][i]);
    double extent = filter_.extent;
    for (std::size_t index = 1; index < model_.frames.size(); ++index) {
      const Frame& frame = model_.frames[index];
      alignas(64) std::array<float, Screening::most_states> values{};
      double largest = 0;
      for (std::size_t lane = 0; lane < states.count; ++lane) {
        double value = frame.value(states[lane]);
        if (std::abs(value) > 8 && !frame.slides) {
          value = std::remainder(value, 2 * std::numbers::pi);
        }
        largest = std::max(largest, std::abs(value));
        values[lane] = static_cast<float>(value);
      }
      const Floats value = Load(Tag(), values.data());
      Poses& pose = frames_[index].pose;
      pose = compose(frames_[frame.parent].pose, filter_.origins[index]);
      if (frame.slides) {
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
      std::ranges::copy(frame.bounds.centre, centre.begin());
      frames_[index].centre = move_point(pose, centre);
    }
    // Each joint adds under a microradian, and both sides of a pair move.
    error_ = 2 * contact_tolerance + 4e-6 * static_cast<double>(model_.frames.size()) * extent;
  }

  template <class Pose>
  HWY_INLINE void screen(const Bundle& bundle, const Pose& target) {
    const Points centre = move_back(target, frames_[bundle.frame].centre);
    const float reach = static_cast<float>(model_.frames[bundle.frame].bounds.radius) + outer_;
    const Sphere& root = filter_.shells[bundle.b].spheres[0];
    const LaneSet near = live_ & overlap<ShapeType::mesh>(centre, reach, 0, root).near;
    if (near != 0) screen_pairs(bundle, seen_from(target, frames_[bundle.frame].pose), near);
  }

  void screen_pairs(const Bundle& bundle, const Poses& frame, LaneSet near) {
    const ShapeType type = model_.parts[bundle.b].solid.type();
    const SphereTree& other = filter_.shells[bundle.b].spheres;
    for (std::uint32_t pair = bundle.first_pair; pair < bundle.last_pair; ++pair) {
      const Prefilter::Shell& shell = filter_.shells[model_.pairs[pair].a];
      const ShapeType own_type = model_.parts[model_.pairs[pair].a].solid.type();
      const Poses pose = compose(frame, shell.pose);
      // A primitive is exact as a target, which matters most for a thin one such as a sheet.
      const LaneSet doubts = type == ShapeType::mesh && own_type != ShapeType::mesh
                                 ? descend(own_type, other, inverse(pose), shell.spheres, near)
                                 : descend(type, shell.spheres, pose, other, near);
      if ((doubts & live_) != 0) result_.doubts.push_back({pair, doubts << first_});
    }
  }

  LaneSet descend(ShapeType type, const SphereTree& moving, const Poses& pose,
                  const SphereTree& target, LaneSet lanes) {
    if (type == ShapeType::box) return descend<ShapeType::box>(moving, pose, target, lanes);
    if (type == ShapeType::cylinder)
      return descend<ShapeType::cylinder>(moving, pose, target, lanes);
    // The tree of a sphere is its root, which is exact.
    return descend<ShapeType::mesh>(moving, pose, target, lanes);
  }

  /// Returns the lanes in which leaves come near.
  template <ShapeType type>
  LaneSet descend(const SphereTree& moving, const Poses& pose, const SphereTree& target,
                  LaneSet lanes) {
    struct Task {
      std::uint32_t a, b;
      LaneSet lanes;
    };
    // A tree is no deeper than it has leaves, but halving keeps it far shallower than this.
    std::array<Task, 128> stack;
    std::size_t size = 0;
    stack[size++] = {0, 0, lanes};
    LaneSet doubts = 0;
    // Against a primitive, a sure hit is cheap enough to go on looking for in a lane in doubt.
    const LaneSet persist = seek_hits_ && type != ShapeType::mesh ? ~LaneSet{0} : 0;
    while (size > 0) {
      Task task = stack[--size];
      task.lanes &= live_ & (persist | ~doubts);
      if (task.lanes == 0) continue;
      const Sphere& a = moving[task.a];
      const Sphere& b = target[task.b];
      const Points centre = move_point(pose, a.centre);
      const auto [near, hit] = overlap<type>(centre, a.radius + outer_, a.core + inner_, b);
      if ((hit & live_) != 0) {
        const int lane = std::countr_zero(hit & live_);
        result_.first_hit = first_ + static_cast<std::size_t>(lane);
        live_ = (LaneSet{1} << lane) - 1;
      }
      task.lanes &= near;
      if (task.lanes != 0) task.lanes &= boxes_near(a, centre, pose, b, outer_);
      if (task.lanes == 0) continue;
      const bool split_b =
          type == ShapeType::mesh && b.children != 0 && (a.children == 0 || b.radius > a.radius);
      if ((!split_b && a.children == 0) || size + 2 > stack.size()) {
        doubts |= task.lanes;
        continue;
      }
      std::uint32_t& child = split_b ? task.b : task.a;
      child = (split_b ? b : a).children;
      stack[size++] = task;
      ++child;
      stack[size++] = task;
    }
    return doubts;
  }

  const Prefilter& filter_;
  const Model& model_;
  std::size_t first_;
  Screening& result_;
  std::unique_ptr<Placed[]> frames_;
  /// The lanes before the first sure hit.
  LaneSet live_ = 0;
  bool seek_hits_ = true;
  double error_ = 0;
  /// What the present bundle adds to each radius and each core.
  float outer_ = 0;
  float inner_ = 0;
};

void screen_states(const Prefilter& filter, States states, std::span<const double> margins,
                   Screening& result) {
  for (std::size_t first = 0; first < result.first_hit; first += Lanes(Tag())) {
    Pass(filter, states, first, result).run(margins);
  }
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::collision {
namespace {

Prefilter::Pose narrowed(const Transform& transform) {
  Prefilter::Pose pose{};
  std::ranges::copy(transform.translation, std::ranges::copy(transform.rotation, pose.begin()).out);
  return pose;
}

}  // namespace

HWY_EXPORT(screen_states);

Prefilter::Prefilter(const Model& whole) : model(whole) {
  for (const Frame& frame : model.frames) {
    origins.push_back(narrowed(frame.origin));
    if (frame.parent == 0) extent = std::max(extent, norm(frame.origin.translation) + model.reach);
  }
  // Finer trees take longer to build and to descend than the doubts that they would settle.
  const double leaf_radius = model.reach / 60;
  constexpr std::size_t most_leaves = 128;

  for (const Part& part : model.parts) {
    const Box& box = part.solid.box();
    const bool root_is_exact = part.frame == 0 && part.solid.type() != ShapeType::mesh;
    const double size = norm(part.pose.translation) + norm(box.centre()) + norm(box.half());
    shells.push_back({build_sphere_tree(part.solid, leaf_radius, root_is_exact ? 1 : most_leaves),
                      narrowed(part.pose), static_cast<float>(2e-6 * size)});
    if (part.frame != 0) extent = std::max(extent, size);
  }
}

void Prefilter::screen(States states, std::span<const double> margins, Screening& result) const {
  result.first_hit = states.count;
  result.doubts.clear();
  HWY_DYNAMIC_DISPATCH(screen_states)(*this, states, margins, result);
}

}  // namespace vernier::collision
#endif
