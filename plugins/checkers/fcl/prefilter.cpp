#include "checkers/fcl/prefilter.hpp"

#include <bit>

#include "checkers/fcl/resting.hpp"
#include "lib/base/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "checkers/fcl/prefilter.cpp"
#include <hwy/foreach_target.h>
// The headers for each instruction set must follow the one above.
#include "checkers/fcl/placed_frames-inl.hpp"
#include "checkers/fcl/sphere_descent-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vernier::collision::HWY_NAMESPACE {

static_assert(most_lanes == BroadPhaseResult::most_states);

/// The broad phase for as many states as one SIMD vector has lanes.
class Pass {
 public:
  /// `states` are those of the batch from the index `first` on.
  Pass(const Prefilter& filter, States states, std::size_t first, const BroadPhaseOptions& options,
       BroadPhaseResult& result)
      : filter_(filter),
        model_(filter.model),
        options_(options),
        first_(first),
        result_(result),
        count_(states.count),
        live_((LaneSet{1} << states.count) - 1) {
    frames_.place(filter, states);
  }

  void run() {
    const Margins* const margins = options_.margins;
    const Slices* const slices = options_.slices;
    for (const auto [frame, clearance] : filter_.exposed_frames) {
      const double margin = margins == nullptr ? 0 : margins->of_frames[frame];
      if (clearance > margin) continue;
      find_obstacles(frame, static_cast<float>(margin),
                     slices == nullptr ? infinity : slices->bows.of_frames[frame]);
      // Most hits are the tool's, and spare the search for the other frames.
      if (frame == filter_.exposed_frames.front().index) test_encounters();
      if (live_ == 0) return;
    }
    test_encounters();
    for (std::size_t i = 0; i < model_.groups.size() && live_ != 0; ++i) {
      const double margin = margins == nullptr ? 0 : margins->of_groups[i];
      if (margin > -infinity)
        find_own_part(model_.groups[i], static_cast<float>(margin),
                      slices == nullptr ? infinity : slices->bows.of_groups[i]);
    }
    test_encounters();
  }

 private:
  /// In these lanes, some parts of a frame may be within a margin of the part `b`.
  struct Encounter {
    const std::vector<std::uint32_t>* parts;
    std::uint32_t frame;
    std::uint32_t b;
    LaneSet lanes;
    /// This is the caller's margin, with the rounding error of both sides.
    float margin;
    float widest_padding;
    /// This is from Slices::bows, or infinite.
    float bow;
  };

  /// Whether the lanes are empty cannot be predicted, so this has no branch on it.
  HWY_INLINE void add(const Encounter& encounter) {
    encounters_[encounter_count_] = encounter;
    encounter_count_ += encounter.lanes != 0 ? 1 : 0;
    if (encounter_count_ == encounters_.size()) test_encounters();
  }

  HWY_INLINE static LaneSet near_root(const Points& centre, float radius, const Part& other) {
    return overlap<ShapeType::mesh>(centre, radius, 0, other.root).near;
  }

  HWY_INLINE void find_obstacles(std::uint32_t index, float margin, double bow) {
    const Frame& frame = model_.frames[index];
    const auto padding = static_cast<float>(frame.padding);
    margin += frames_.error();
    const float radius = filter_.frames[index].bounds.radius + padding + margin;
    const auto test = [&](std::uint32_t b) HWY_ATTR __attribute__((always_inline)) {
      const Part& other = model_.parts[b];
      const Points centre = move_back(other.float_pose, frames_[index].centre);
      add({&frame.parts, index, b, near_root(centre, radius + other.float_error, other),
           margin + other.float_error, padding, static_cast<float>(bow)});
    };
    const auto& [x, y, z] = frames_[index].centre;
    const std::array low{lowest(x) - radius, lowest(y) - radius, lowest(z) - radius};
    const std::array high{highest(x) + radius, highest(y) + radius, highest(z) + radius};
    std::vector<std::uint32_t>& nearby = result_.nearby_obstacles;
    if (filter_.few_obstacles.empty()) {
      model_.obstacles.find({{low[0], low[1], low[2]}, {high[0], high[1], high[2]}}, nearby);
      for (const std::uint32_t b : nearby) test(b);
    }
    for (const ObstacleBlock& block : filter_.few_obstacles) {
      for (std::size_t first = 0; first < most_lanes; first += Lanes(Tag())) {
        const auto overlaps = [&](std::size_t axis) HWY_ATTR {
          return below(Load(Tag(), &block.low[axis][first]), broadcast(high[axis])) &
                 below(broadcast(low[axis]), Load(Tag(), &block.high[axis][first]));
        };
        for (LaneSet near = overlaps(0) & overlaps(1) & overlaps(2); near != 0; near &= near - 1)
          test(block.parts[first + static_cast<std::size_t>(std::countr_zero(near))]);
      }
    }
  }

  HWY_INLINE void find_own_part(const PairGroup& group, float margin, double bow) {
    const Part& other = model_.parts[group.b];
    const auto padding = static_cast<float>(group.padding);
    margin += frames_.error() + other.float_error;
    const PlacedFrame& frame = frames_[group.frame];
    if (group.clearances && group.clearances->least > padding + margin) return;
    const Points apart =
        minus(frame.centre, move_point(frames_[other.frame].pose, broadcast(other.float_centre)));
    const float radius = filter_.frames[group.frame].bounds.radius + padding + margin;
    const float range = radius + other.root.radius;
    LaneSet lanes = below(dot(apart, apart), broadcast(range * range));
    if (lanes == 0) return;
    if (group.clearances) {
      const Floats inner = frames_[model_.frames[group.frame].parent].value();
      lanes &= below(look_up(*group.clearances, inner, frame.value()), broadcast(padding + margin));
    } else {
      lanes &=
          near_root(move_back(other.float_pose, move_back(frames_[other.frame].pose, frame.centre)),
                    radius, other);
    }
    add({&group.parts, static_cast<std::uint32_t>(group.frame), group.b, lanes, margin, padding,
         static_cast<float>(bow)});
  }

  /// Returns the pose of a frame in the coordinates of a part.
  HWY_INLINE static Poses seen_from(const Part& other, const PlacedFrames& frames,
                                    std::size_t frame) {
    if (other.frame == 0) return relative_to(other.float_pose, frames[frame].pose);
    return relative_to(compose(frames[other.frame].pose, other.float_pose), frames[frame].pose);
  }

  HWY_NOINLINE void test_encounters() {
    for (const Encounter& each : std::span(encounters_).first(std::exchange(encounter_count_, 0))) {
      if ((each.lanes & live_) == 0) continue;
      const Part& other = model_.parts[each.b];
      const Poses frame = seen_from(other, frames_, each.frame);
      const float margin = each.widest_padding + each.margin;
      LaneSet near = each.lanes;
      if (each.parts->size() > 1) {
        const SphereNode& bounds = filter_.frames[each.frame].bounds;
        near &= boxes_near(bounds, move_point(frame, broadcast(bounds.centre)), frame, other.root,
                           margin);
        if (near == 0) continue;
      }
      for (const std::uint32_t a : *each.parts) {
        const Part& own = model_.parts[a];
        const Points centre = move_point(frame, broadcast(own.float_centre));
        const LaneSet lanes = near & live_ & near_root(centre, own.root.radius + margin, other);
        if (lanes != 0) test_pair({a, each.b}, compose(frame, own.float_pose), centre, each, lanes);
      }
    }
  }

  /// `pose` is that of the first part, and `centre` that of its root sphere, in the coordinates of
  /// the second part.
  HWY_INLINE void test_pair(const Pair& pair, const Poses& pose, const Points& centre,
                            const Encounter& encounter, LaneSet near) {
    const Part& own = model_.parts[pair.a];
    const Part& other = model_.parts[pair.b];
    const auto padding = static_cast<float>(model_.padding(pair));
    near &= boxes_near(own.root, centre, pose, other.root, padding + encounter.margin);
    if (near != 0) test_shapes(pair, pose, padding, encounter, near);
  }

  HWY_NOINLINE void test_shapes(const Pair& pair, const Poses& pose, float padding,
                                const Encounter& encounter, LaneSet near) {
    const Part& own = model_.parts[pair.a];
    const Part& other = model_.parts[pair.b];
    // The robot's own groups hold no allowed pairs.
    if (other.kind == Part::Kind::obstacle && model_.may_touch(pair)) return;
    // An overlap is no certain collision where it may be excused.
    const bool may_rest = has_rest(model_, pair);
    const NodeMargins margins{padding + encounter.margin,
                              may_rest ? -1e9F : padding - frames_.error() - other.float_error};
    // With margins, the states are expected to be free.
    const bool seeks_hits = options_.margins == nullptr;
    if (seeks_hits) {
      const SphereTree& tree = own.shape->spheres;
      const ShapeType type = test_for(other.solid());
      report_hits(type == ShapeType::box
                      ? deep_hits<ShapeType::box>(tree, pose, other.root, margins.inner)
                  : type == ShapeType::cylinder
                      ? deep_hits<ShapeType::cylinder>(tree, pose, other.root, margins.inner)
                      : deep_hits<ShapeType::mesh>(tree, pose, other.root, margins.inner));
      near &= live_;
      if (near == 0) return;
    }
    if (own.shape->hull && other.shape->hull) {
      if (encounter.bow < encounter.margin) {
        const SliceEnds ends = ends_of(own, other, padding + encounter.bow);
        near = pieces_near(*own.shape, pose, &ends, *other.shape, margins.outer, near);
      } else {
        near = pieces_near(*own.shape, pose, nullptr, *other.shape, margins.outer, near);
      }
      if (near == 0) return;
      if (options_.takes_hulls_as_solid && !may_rest && own.fits_pieces() && other.fits_pieces())
        return report_hits(near);
    }
    const Overlap found = descend(*own.shape, pose, *other.shape, margins, seeks_hits, near);
    report_hits(found.hit);
    if ((found.near & live_) != 0) result_.candidates.push_back({pair, found.near << first_});
  }

  /// Most batches need no poses but those of their middles, so the ends are placed on first use.
  SliceEnds ends_of(const Part& own, const Part& other, float margin) {
    SliceEnds ends;
    float error = 0;
    for (std::size_t i = 0; i < slice_ends_.size(); ++i) {
      const States& bounds = options_.slices->bounds;
      if (!slice_ends_[i].is_placed())
        slice_ends_[i].place(filter_, {bounds[first_ + i].data(), count_, bounds.dimension});
      ends.poses[i] = compose(seen_from(other, slice_ends_[i], own.frame), own.float_pose);
      error = std::max(error, slice_ends_[i].error());
    }
    ends.margin = margin + error + other.float_error;
    return ends;
  }

  HWY_INLINE void report_hits(LaneSet lanes) {
    lanes &= live_;
    if (lanes == 0) return;
    result_.first_hit = first_ + static_cast<std::size_t>(std::countr_zero(lanes));
    live_ = options_.stops_at_any_hit ? 0 : before_first(lanes);
  }

  const Prefilter& filter_;
  const Model& model_;
  const BroadPhaseOptions& options_;
  std::size_t first_;
  BroadPhaseResult& result_;
  std::size_t count_;
  PlacedFrames frames_;
  std::array<PlacedFrames, 2> slice_ends_;
  /// The lanes that still need testing: those before the first hit.
  LaneSet live_;
  std::array<Encounter, 32> encounters_;
  std::size_t encounter_count_ = 0;
};

std::size_t count_lanes() { return Lanes(Tag()); }

void run_broad_phase(const Prefilter& filter, States states, const BroadPhaseOptions& options,
                     BroadPhaseResult& result) {
  for (std::size_t first = 0; first < result.first_hit; first += Lanes(Tag())) {
    const States lanes{states[first].data(), std::min(Lanes(Tag()), states.count - first),
                       states.dimension};
    Pass(filter, lanes, first, options, result).run();
  }
}

}  // namespace vernier::collision::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vernier::collision {
namespace {

/// `obstacles` is empty if there are too many to measure.
double clearance_of(const Frame& frame, const Model& model,
                    std::span<const std::uint32_t> obstacles) {
  if (obstacles.empty()) return 0;
  double least = infinity;
  for (const std::uint32_t index : obstacles) {
    const Part& part = model.parts[index];
    least =
        std::min(least, part.solid().box().distance(part.pose.inverse() * frame.workspace.centre));
  }
  return least - frame.workspace.radius - frame.padding - 2 * contact_tolerance;
}

std::vector<ObstacleBlock> obstacle_blocks(const Model& model,
                                           std::span<const std::uint32_t> parts) {
  constexpr std::size_t per_block = BroadPhaseResult::most_states;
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

Prefilter::Prefilter(const Model& whole) : model(whole) {
  // Among more obstacles than this, their index is faster than their blocks.
  constexpr std::size_t most = 128;
  std::vector<std::uint32_t> few;
  if (model.obstacles.size() <= most) model.obstacles.find(Box{{}, {}}.grown(infinity), few);
  std::ranges::sort(few);
  few_obstacles = obstacle_blocks(model, few);
  for (const Frame& frame : model.frames) {
    SphereNode& bounds = frames.emplace_back(FloatFrame{to_float(frame.origin), {}}).bounds;
    std::ranges::copy(frame.bounding_sphere.centre, bounds.centre.begin());
    std::ranges::copy(frame.half, bounds.half.begin());
    bounds.radius = static_cast<float>(frame.bounding_sphere.radius);
    if (frame.parent == 0) extent = std::max(extent, norm(frame.origin.translation) + model.reach);
  }
  for (auto frame = static_cast<std::uint32_t>(model.frames.size()); frame-- > 1;) {
    if (!model.frames[frame].parts.empty() && !model.obstacles.empty())
      exposed_frames.push_back({frame, clearance_of(model.frames[frame], model, few)});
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
