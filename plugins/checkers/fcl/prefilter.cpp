#include "checkers/fcl/prefilter.hpp"

#include <bit>
#include <numbers>

#include "checkers/fcl/resting.hpp"
#include "lib/base/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "checkers/fcl/prefilter.cpp"
#include <hwy/foreach_target.h>
// The headers for each instruction set must follow the one above.
#include <hwy/contrib/math/math-inl.h>

#include "checkers/fcl/overlap-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {

static_assert(most_lanes == BroadPhaseResult::most_states);

/// The broad phase for as many states as one SIMD vector has lanes.
class Pass {
 public:
  Pass(const Prefilter& filter, States states, std::size_t first, const BroadPhaseOptions& options,
       BroadPhaseResult& result)
      : filter_(filter),
        model_(filter.model),
        options_(options),
        margins_(options.margins),
        first_(first),
        result_(result) {
    frames_ = few_frames_.data();
    if (model_.frames.size() > few_frames_.size()) {
      many_frames_ = std::make_unique_for_overwrite<PlacedFrame[]>(model_.frames.size());
      frames_ = many_frames_.get();
    }
    const std::size_t count = std::min(Lanes(Tag()), states.count - first);
    live_ = (LaneSet{1} << count) - 1;
    place({states[first].data(), count, states.dimension});
  }

  void run() {
    for (std::size_t frame = model_.frames.size(); frame-- > 1 && live_ != 0;) {
      margin_ = margins_ == nullptr ? 0 : margins_->of_frames[frame];
      test_obstacles(frame);
    }
    for (std::size_t i = 0; i < model_.groups.size() && live_ != 0; ++i) {
      margin_ = margins_ == nullptr ? 0 : margins_->of_groups[i];
      if (margin_ > -infinity) test_own_part(model_.groups[i]);
    }
  }

 private:
  struct PlacedFrame {
    Poses pose;
    /// The centre of the frame's bounding sphere, in the world.
    Points centre;
    alignas(64) std::array<float, most_lanes> joint_values;
  };

  /// Fills in the frames' joint values. Returns the most that the prismatic joints add to a chain.
  double load_joint_values(States states) {
    double extension = 0;
    for (std::size_t index = 1; index < model_.frames.size(); ++index) {
      const Frame& frame = model_.frames[index];
      float* const values = frames_[index].joint_values.data();
      const double* const column = states.values + frame.variable;
      const double multiplier = frame.multiplier;
      const double offset = frame.offset;
      double largest = 0;
      for (std::size_t lane = 0; lane < states.count; ++lane) {
        const double value = multiplier * column[lane * states.dimension] + offset;
        largest = std::max(largest, std::abs(value));
        values[lane] = static_cast<float>(value);
      }
      if (frame.prismatic) {
        extension += largest;
      } else if (largest > 8) {
        for (std::size_t lane = 0; lane < states.count; ++lane) {
          if (const double value = frame.value(states[lane]); std::abs(value) > 8)
            values[lane] = static_cast<float>(std::remainder(value, 2 * std::numbers::pi));
        }
      }
      // Spare lanes repeat a state, so that they do not widen the search for obstacles.
      std::fill(values + states.count, values + Lanes(Tag()), values[0]);
    }
    return extension;
  }

  void place(States states) {
    const double extent = filter_.extent + load_joint_values(states);
    // See "Float error" in docs/motion-proof.md.
    error_ = 2 * contact_tolerance + 4e-6 * static_cast<double>(model_.frames.size()) * extent;

    for (std::size_t i = 0; i < 12; ++i) frames_[0].pose[i] = broadcast(filter_.origins[0][i]);
    for (std::size_t index = 1; index < model_.frames.size(); ++index) {
      const Frame& frame = model_.frames[index];
      const Floats value = Load(Tag(), frames_[index].joint_values.data());
      Poses pose = compose(frames_[frame.parent].pose, filter_.origins[index]);
      if (frame.prismatic) {
        for (std::size_t row = 0; row < 3; ++row) pose[9 + row] += pose[3 * row + 2] * value;
      } else {
        const Floats c = hn::Cos(Tag(), value);
        const Floats s = hn::Sin(Tag(), value);
        HWY_UNROLL(3)
        for (std::size_t row = 0; row < 9; row += 3) {
          const Floats x = pose[row];
          pose[row] = MulAdd(c, x, s * pose[row + 1]);
          pose[row + 1] = NegMulAdd(s, x, c * pose[row + 1]);
        }
      }
      frames_[index].pose = pose;
      frames_[index].centre = move_point(pose, broadcast(frame.bounding_sphere.centre));
    }
  }

  void test_obstacles(std::size_t index) {
    const Frame& frame = model_.frames[index];
    if (frame.parts.empty() || model_.obstacles.empty()) return;
    const auto& [x, y, z] = frames_[index].centre;
    const Box centres{{lowest(x), lowest(y), lowest(z)}, {highest(x), highest(y), highest(z)}};
    const Box range =
        centres.grown(frame.bounding_sphere.radius + frame.padding + margin_ + error_);
    const auto test = [&](std::uint32_t b) HWY_ATTR {
      if (live_ != 0) test_group(index, frame.parts, b, frame.padding, model_.parts[b].float_pose);
    };
    if (filter_.few_obstacles.empty()) {
      model_.obstacles.find(range, result_.nearby_obstacles);
      for (const std::uint32_t b : result_.nearby_obstacles) test(b);
    }
    for (const ObstacleBlock& block : filter_.few_obstacles) {
      for (std::size_t first = 0; first < most_lanes; first += Lanes(Tag())) {
        const auto overlaps = [&](std::size_t axis) HWY_ATTR {
          return below(Load(Tag(), &block.low[axis][first]),
                       broadcast(static_cast<float>(range.high[axis]))) &
                 below(broadcast(static_cast<float>(range.low[axis])),
                       Load(Tag(), &block.high[axis][first]));
        };
        for (LaneSet near = overlaps(0) & overlaps(1) & overlaps(2); near != 0; near &= near - 1)
          test(block.parts[first + static_cast<std::size_t>(std::countr_zero(near))]);
      }
    }
  }

  void test_own_part(const PairGroup& group) {
    const Part& other = model_.parts[group.b];
    if (other.frame == 0)
      return test_group(group.frame, group.parts, group.b, group.padding, other.float_pose);
    const Points apart =
        minus(frames_[group.frame].centre,
              move_point(frames_[other.frame].pose, broadcast(other.float_centre)));
    const auto range = static_cast<float>(model_.frames[group.frame].bounding_sphere.radius +
                                          other.shape->spheres[0].radius + group.padding + margin_ +
                                          error_ + other.float_error);
    if ((live_ & below(dot(apart, apart), broadcast(range * range))) == 0) return;
    test_group(group.frame, group.parts, group.b, group.padding,
               compose(frames_[other.frame].pose, other.float_pose));
  }

  /// Tests some parts of a frame against the part `b`, whose world pose is `target`.
  template <class Pose>
  HWY_INLINE void test_group(std::size_t frame, std::span<const std::uint32_t> parts,
                             std::uint32_t b, double widest_padding, const Pose& target) {
    const Part& other = model_.parts[b];
    const SphereNode& root = other.shape->spheres[0];
    const auto margin = static_cast<float>(widest_padding + margin_ + error_ + other.float_error);
    const auto near_root = [&](const Points& centre, double radius) HWY_ATTR {
      return overlap<ShapeType::mesh>(centre, static_cast<float>(radius) + margin, 0, root).near;
    };
    const LaneSet near = live_ & near_root(move_back(target, frames_[frame].centre),
                                           model_.frames[frame].bounding_sphere.radius);
    if (near == 0) return;
    const Poses relative = relative_to(target, frames_[frame].pose);
    for (const std::uint32_t a : parts) {
      const Part& own = model_.parts[a];
      const Points centre = move_point(relative, broadcast(own.float_centre));
      const LaneSet lanes = near & live_ & near_root(centre, own.shape->spheres[0].radius);
      if (lanes != 0) test_pair({a, b}, relative, centre, lanes);
    }
  }

  /// `frame` is the pose of the first part's frame, and `centre` that of its root sphere, in the
  /// coordinates of the second part.
  void test_pair(const Pair& pair, const Poses& frame, const Points& centre, LaneSet near) {
    const Part& own = model_.parts[pair.a];
    const Part& other = model_.parts[pair.b];
    const double padding = model_.padding(pair);
    const double error = error_ + other.float_error;
    outer_margin_ = static_cast<float>(padding + error + margin_);
    const Poses pose = compose(frame, own.float_pose);
    near &= boxes_near(own.shape->spheres[0], centre, pose, other.shape->spheres[0], outer_margin_);
    // The robot's own groups hold no allowed pairs.
    if (near == 0 || (other.kind == Part::Kind::obstacle && model_.may_touch(pair))) return;

    // An overlap is no certain collision where it may be excused.
    const bool may_rest = has_rest(model_, pair);
    inner_margin_ = may_rest ? -1e9F : static_cast<float>(padding - error);
    if (own.shape->hull && other.shape->hull) {
      near = pieces_near(*own.shape, pose, *other.shape, outer_margin_, near);
      if (near == 0) return;
      if (options_.takes_hulls_as_solid && !may_rest && own.fits_pieces() && other.fits_pieces())
        return report_hits(near);
    }

    const auto type_of = [](const Solid& solid) {
      return solid.is_primitive() ? solid.type() : ShapeType::mesh;
    };
    const ShapeType type = type_of(other.solid());
    const ShapeType own_type = type_of(own.solid());
    // The target's exact shape is used if it is a primitive, so make the primitive the target.
    // That matters most for a thin one, such as a sheet.
    const LaneSet candidates =
        other.shape->field ? descend(own.shape->spheres, pose, *other.shape->field, near & live_)
        : type == ShapeType::mesh && own_type != ShapeType::mesh
            ? descend(own_type, other.shape->spheres, inverse(pose), own.shape->spheres, near)
            : descend(type, own.shape->spheres, pose, other.shape->spheres, near);

    if ((candidates & live_) != 0) result_.candidates.push_back({pair, candidates << first_});
  }

  void report_hits(LaneSet lanes) {
    if ((lanes & live_) == 0) return;
    const int lane = std::countr_zero(lanes & live_);
    result_.first_hit = first_ + static_cast<std::size_t>(lane);
    live_ = options_.stops_at_any_hit ? 0 : (LaneSet{1} << lane) - 1;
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
      near &= near_members(field, move_point(pose, broadcast(node.centre)),
                           (node.radius + margin) * scale);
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
    const LaneSet keep_searching = margins_ == nullptr && type != ShapeType::mesh ? ~LaneSet{0} : 0;
    while (size > 0) {
      Task task = stack[--size];
      task.lanes &= live_ & (keep_searching | ~candidates);
      if (task.lanes == 0) continue;
      const SphereNode& a = moving[task.a];
      const SphereNode& b = target[task.b];
      const Points centre = move_point(pose, broadcast(a.centre));
      const auto [near, hit] =
          overlap<type>(centre, a.radius + outer_margin_, a.depth + inner_margin_, b);
      report_hits(hit);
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
  const BroadPhaseOptions& options_;
  const Margins* margins_;
  std::size_t first_;
  BroadPhaseResult& result_;
  /// Points into one of the next two, so that most robots need no memory from the heap.
  PlacedFrame* frames_;
  std::array<PlacedFrame, 16> few_frames_;
  std::unique_ptr<PlacedFrame[]> many_frames_;
  /// The lanes that still need testing: those before the first hit.
  LaneSet live_ = 0;
  /// Bound on the forward kinematics error, in metres.
  double error_ = 0;
  /// The caller's margin for the pairs being tested, in metres.
  double margin_ = 0;
  /// What the current pair adds to each node's radius and to its depth, in metres.
  float outer_margin_ = 0;
  float inner_margin_ = 0;
};

std::size_t count_lanes() { return Lanes(Tag()); }

void run_broad_phase(const Prefilter& filter, States states, const BroadPhaseOptions& options,
                     BroadPhaseResult& result) {
  for (std::size_t first = 0; first < result.first_hit; first += Lanes(Tag())) {
    Pass(filter, states, first, options, result).run();
  }
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::collision {
namespace {

/// Empty if there are so many obstacles that their index is faster.
std::vector<ObstacleBlock> obstacle_blocks(const Model& model) {
  constexpr std::size_t most = 128;
  constexpr std::size_t per_block = BroadPhaseResult::most_states;
  if (model.obstacles.size() > most) return {};
  std::vector<std::uint32_t> parts;
  model.obstacles.find(Box{{}, {}}.grown(infinity), parts);
  std::ranges::sort(parts);
  std::vector<ObstacleBlock> blocks((parts.size() + per_block - 1) / per_block);
  for (std::size_t i = 0; i < blocks.size() * per_block; ++i) {
    ObstacleBlock& block = blocks[i / per_block];
    Box box;
    if (i < parts.size()) {
      const Part& part = model.parts[block.parts[i % per_block] = parts[i]];
      box = part.solid().box().moved(part.pose).grown(contact_tolerance + part.float_error);
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
      block.low[axis][i % per_block] = static_cast<float>(box.low[axis]);
      block.high[axis][i % per_block] = static_cast<float>(box.high[axis]);
    }
  }
  return blocks;
}

}  // namespace

std::size_t Prefilter::lanes() { return VERNIER_DISPATCH(count_lanes)(); }

Prefilter::Prefilter(const Model& whole) : model(whole), few_obstacles(obstacle_blocks(whole)) {
  for (const Frame& frame : model.frames) {
    origins.push_back(to_float(frame.origin));
    if (frame.parent == 0) extent = std::max(extent, norm(frame.origin.translation) + model.reach);
  }
  for (std::size_t frame = 1; frame < model.frames.size(); ++frame) {
    for (const std::uint32_t part : model.frames[frame].parts)
      extent = std::max(extent, model.parts[part].extent());
  }
}

void Prefilter::broad_phase(States states, const BroadPhaseOptions& options,
                            BroadPhaseResult& result) const {
  result.first_hit = states.count;
  result.candidates.clear();
  VERNIER_DISPATCH(run_broad_phase)(*this, states, options, result);
}

}  // namespace vernier::collision
#endif
