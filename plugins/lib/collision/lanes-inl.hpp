// Points and rigid transforms in single precision, with one in each lane of a SIMD vector.
//
// Highway includes this once for each instruction set, so it has that library's kind of guard.
#if defined(VERNIER_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VERNIER_LANES_INL
#undef VERNIER_LANES_INL
#else
#define VERNIER_LANES_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

inline constexpr std::size_t most_lanes = 16;
using Tag = hn::CappedTag<float, most_lanes>;
using Floats = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
/// A LaneSet has one bit for each lane.
using LaneSet = std::uint32_t;

HWY_INLINE LaneSet all_lanes() { return (LaneSet{1} << Lanes(Tag())) - 1; }

/// Returns the lanes before the first of a set, or every lane if the set is empty.
HWY_INLINE LaneSet before_first(LaneSet lanes) { return (lanes - 1) & ~lanes; }

HWY_INLINE Floats broadcast(float value) { return Set(Tag(), value); }
HWY_INLINE Floats broadcast(Floats value) { return value; }

HWY_INLINE float lowest(Floats values) { return GetLane(MinOfLanes(Tag(), values)); }
HWY_INLINE float highest(Floats values) { return GetLane(MaxOfLanes(Tag(), values)); }

HWY_INLINE LaneSet below(Floats a, Floats b) {
  std::array<std::uint8_t, 8> bytes{};
  StoreMaskBits(Tag(), Lt(a, b), bytes.data());
  return bytes[0] | LaneSet{bytes[1]} << 8;
}

/// This holds a point or a vector in each lane.
struct Points {
  Floats x, y, z;
};

template <class Number>
HWY_INLINE Points broadcast(const std::array<Number, 3>& point) {
  return {broadcast(static_cast<float>(point[0])), broadcast(static_cast<float>(point[1])),
          broadcast(static_cast<float>(point[2]))};
}
HWY_INLINE Points minus(const Points& a, const Points& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
HWY_INLINE Points negated(const Points& a) { return {Neg(a.x), Neg(a.y), Neg(a.z)}; }
/// Returns `a` + `factor` * `b`.
HWY_INLINE Points plus(const Points& a, Floats factor, const Points& b) {
  return {MulAdd(factor, b.x, a.x), MulAdd(factor, b.y, a.y), MulAdd(factor, b.z, a.z)};
}
HWY_INLINE Floats dot(const Points& a, const Points& b) {
  return MulAdd(a.x, b.x, MulAdd(a.y, b.y, a.z * b.z));
}
HWY_INLINE Points cross(const Points& a, const Points& b) {
  return {MulSub(a.y, b.z, a.z * b.y), MulSub(a.z, b.x, a.x * b.z), MulSub(a.x, b.y, a.y * b.x)};
}
HWY_INLINE Points least(const Points& a, const Points& b) {
  return {Min(a.x, b.x), Min(a.y, b.y), Min(a.z, b.z)};
}
HWY_INLINE Points greatest(const Points& a, const Points& b) {
  return {Max(a.x, b.x), Max(a.y, b.y), Max(a.z, b.z)};
}
HWY_INLINE Points choose(Mask mask, const Points& yes, const Points& no) {
  return {IfThenElse(mask, yes.x, no.x), IfThenElse(mask, yes.y, no.y),
          IfThenElse(mask, yes.z, no.z)};
}

/// This holds a transform in each lane: the rotation row by row, then the translation. Below, a
/// `Pose` is this, or twelve floats that stand for the same transform in every lane.
using Poses = std::array<Floats, 12>;

template <class Pose>
HWY_INLINE Points move_point(const Pose& m, const Points& p) {
  return {MulAdd(broadcast(m[0]), p.x,
                 MulAdd(broadcast(m[1]), p.y, MulAdd(broadcast(m[2]), p.z, broadcast(m[9])))),
          MulAdd(broadcast(m[3]), p.x,
                 MulAdd(broadcast(m[4]), p.y, MulAdd(broadcast(m[5]), p.z, broadcast(m[10])))),
          MulAdd(broadcast(m[6]), p.x,
                 MulAdd(broadcast(m[7]), p.y, MulAdd(broadcast(m[8]), p.z, broadcast(m[11]))))};
}

template <class Pose>
HWY_INLINE Points rotate_back(const Pose& m, const Points& p) {
  return {MulAdd(broadcast(m[0]), p.x, MulAdd(broadcast(m[3]), p.y, broadcast(m[6]) * p.z)),
          MulAdd(broadcast(m[1]), p.x, MulAdd(broadcast(m[4]), p.y, broadcast(m[7]) * p.z)),
          MulAdd(broadcast(m[2]), p.x, MulAdd(broadcast(m[5]), p.y, broadcast(m[8]) * p.z))};
}

template <class Pose>
HWY_INLINE Points translation_of(const Pose& m) {
  return {broadcast(m[9]), broadcast(m[10]), broadcast(m[11])};
}

template <class Pose>
HWY_INLINE Points move_back(const Pose& m, const Points& p) {
  return rotate_back(m, minus(p, translation_of(m)));
}

HWY_INLINE Poses compose(const Poses& m, const std::array<float, 12>& child) {
  const Points x = rotate_back(child, {m[0], m[1], m[2]});
  const Points y = rotate_back(child, {m[3], m[4], m[5]});
  const Points z = rotate_back(child, {m[6], m[7], m[8]});
  const Points t = move_point(m, translation_of(child));
  return {x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y, z.z, t.x, t.y, t.z};
}

/// Returns the cosine and the sine of angles of up to 8 rad, each to within 3 * 2^-24.
HWY_INLINE std::array<Floats, 2> cosine_and_sine(Floats angle) {
  const hn::RebindToSigned<Tag> whole;
  // The angle is some quarter turns and a rest. A quarter turn is subtracted in two parts, of which
  // the first is so short that its multiples are exact.
  const auto quarters = NearestInt(angle * broadcast(0.63661977F));
  const Floats count = ConvertTo(Tag(), quarters);
  const Floats rest = NegMulAdd(count, broadcast(-4.4544551e-6F),
                                NegMulAdd(count, broadcast(1.57080078125F), angle));
  const Floats square = rest * rest;
  const auto series = [&](float a, float b, float c, float d) HWY_ATTR {
    return MulAdd(MulAdd(MulAdd(broadcast(d), square, broadcast(c)), square, broadcast(b)), square,
                  broadcast(a));
  };
  const Floats sine =
      MulAdd(series(-1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880), square * rest, rest);
  const Floats cosine =
      MulAdd(series(-0.5F, 1.0F / 24, -1.0F / 720, 1.0F / 40320), square, broadcast(1.0F));
  const Mask is_odd = RebindMask(Tag(), TestBit(quarters, Set(whole, 1)));
  const auto sign_of = [&](auto turns) HWY_ATTR {
    return BitCast(Tag(), hn::ShiftLeft<30>(And(turns, Set(whole, 2))));
  };
  return {Xor(IfThenElse(is_odd, sine, cosine), sign_of(Add(quarters, Set(whole, 1)))),
          Xor(IfThenElse(is_odd, cosine, sine), sign_of(quarters))};
}

/// Turns each pose about its own z axis, by the angle with this cosine and sine.
HWY_INLINE void turn_about_z(Poses& m, Floats cosine, Floats sine) {
  HWY_UNROLL(3)
  for (std::size_t row = 0; row < 9; row += 3) {
    const Floats x = m[row];
    m[row] = MulAdd(cosine, x, sine * m[row + 1]);
    m[row + 1] = NegMulAdd(sine, x, cosine * m[row + 1]);
  }
}

HWY_INLINE Poses inverse(const Poses& m) {
  const Points t = rotate_back(m, negated(translation_of(m)));
  return {m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8], t.x, t.y, t.z};
}

/// Returns the pose `m` in the coordinates of `reference`.
template <class Pose>
HWY_INLINE Poses relative_to(const Pose& reference, const Poses& m) {
  const Points x = rotate_back(reference, {m[0], m[3], m[6]});
  const Points y = rotate_back(reference, {m[1], m[4], m[7]});
  const Points z = rotate_back(reference, {m[2], m[5], m[8]});
  const Points t = move_back(reference, translation_of(m));
  return {x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z, t.x, t.y, t.z};
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
