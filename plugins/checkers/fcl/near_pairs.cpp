#include "checkers/fcl/near_pairs.hpp"

#include "checkers/fcl/state_check.hpp"
#include "lib/collision/nearest.hpp"

namespace vernier::collision {
namespace {

class NearPairFinder {
 public:
  NearPairFinder(const Model& model, const DistanceRequest& request)
      : model_(model),
        request_(request),
        // The robot's own pairs are listed below, so the broad phase need not report them.
        margins_{std::vector(model.frames.size(), request.range),
                 std::vector(model.groups.size(), -infinity)} {
    for (std::size_t frame = 1; frame < model.frames.size(); ++frame) {
      for (std::size_t earlier = 0; earlier < frame; ++earlier) {
        for (const std::uint32_t b : model.frames[earlier].parts) {
          if (request.with_self || model.parts[b].is_scenery) add_own_pairs(frame, b);
        }
      }
    }
  }

  /// Measures one state, or with a prefilter up to a batch of them. Returns how many it measured.
  std::size_t measure_from(States states, std::size_t first, const Prefilter* prefilter) {
    std::size_t count = 0;
    if (prefilter != nullptr) {
      const States batch{states[first].data(), std::min(Prefilter::lanes(), states.count - first),
                         states.dimension};
      prefilter->broad_phase(batch, {.margins = &margins_}, broad_);
      for (; count < broad_.first_hit; ++count) {
        pairs_ = own_pairs_;
        for (const auto& [pair, lanes] : broad_.candidates) {
          if ((lanes >> count & 1) != 0 && is_of_obstacle(pair)) pairs_.push_back(pair);
        }
        if (pairs_.empty()) continue;
        model_.forward_kinematics(batch[count], poses_);
        measure(first + count, states.dimension);
      }
      if (count == batch.count) return count;
    }
    // The prefilter gives up on a state that collides.
    model_.forward_kinematics(states[first + count], poses_);
    pairs_ = own_pairs_;
    std::ranges::copy_if(model_.pairs_near(poses_, margins_), std::back_inserter(pairs_),
                         [&](const Pair& pair) { return is_of_obstacle(pair); });
    measure(first + count, states.dimension);
    return count + 1;
  }

  std::vector<NearPair> take() { return std::move(answer_); }

 private:
  /// A Found holds the nearest parts of two bodies. Its points are in the frame of part `b`.
  struct Found {
    Pair pair;
    NearestPoints nearest;
  };

  /// A pair waits with a lower bound on its distance.
  struct Waiting {
    double bound;
    Pair pair;
    bool has_hull_bound = false;

    auto operator<=>(const Waiting&) const = default;
  };

  void add_own_pairs(std::size_t frame, std::uint32_t b) {
    for (const std::uint32_t a : model_.frames[frame].parts) {
      if (!model_.may_touch({a, b})) own_pairs_.push_back({a, b});
    }
  }

  bool is_of_obstacle(const Pair& pair) const {
    return model_.parts[pair.b].kind == Part::Kind::obstacle;
  }
  Transform pose_of(const Part& part) const { return poses_[part.frame] * part.pose; }

  /// Returns a lower bound on a pair's distance, from a sphere round one part and the other's box.
  double rough_distance(const Pair& pair) const {
    const Part& a = model_.parts[pair.a];
    const Part& b = model_.parts[pair.b];
    const Vector3 centre = poses_[a.frame] * (a.pose * a.solid().box().centre());
    const Transform other = pose_of(b);
    return b.solid().box().distance(other.rotate_back(centre - other.translation)) -
           norm(a.solid().box().half());
  }

  void measure(std::size_t state, std::size_t dimension) {
    // The pairs are taken best first. A pair's first turn only gives it a closer bound.
    queue_.clear();
    for (const Pair& pair : pairs_) {
      if (const double rough = rough_distance(pair); rough < request_.range)
        queue_.push_back({rough, pair});
    }
    std::ranges::make_heap(queue_, std::greater());
    found_.clear();
    while (!queue_.empty()) {
      std::ranges::pop_heap(queue_, std::greater());
      Waiting& next = queue_.back();
      const double range =
          found_.size() == request_.most ? found_.back().nearest.distance : request_.range;
      if (next.bound >= range || range == 0) break;
      if (std::exchange(next.has_hull_bound, true)) {
        measure_pair(next.pair, range, next.bound == 0);
        queue_.pop_back();
      } else {
        next.bound = hull_distance(model_.placement(next.pair, poses_), range);
        std::ranges::push_heap(queue_, std::greater());
      }
    }
    for (const Found& each : found_) answer_.push_back(describe(each, state, dimension));
  }

  /// Keeps the nearest parts of each two bodies, in the order of their distance.
  void measure_pair(const Pair& pair, double range, bool do_hulls_touch) {
    const auto known = std::ranges::find_if(found_, [&](const Found& each) {
      return model_.parts[each.pair.a].body == model_.parts[pair.a].body &&
             model_.parts[each.pair.b].body == model_.parts[pair.b].body;
    });
    const std::optional<NearestPoints> nearest =
        nearest_points(model_.placement(pair, poses_),
                       known != found_.end() ? known->nearest.distance : range, do_hulls_touch);
    if (!nearest) return;
    if (known != found_.end()) found_.erase(known);
    const auto distance = [](const Found& each) { return each.nearest.distance; };
    found_.insert(std::ranges::upper_bound(found_, nearest->distance, {}, distance),
                  {pair, *nearest});
    if (found_.size() > request_.most) found_.pop_back();
  }

  // To first order, the distance changes only by the motion of its two points along their line.
  NearPair describe(const Found& found, std::size_t state, std::size_t dimension) const {
    const Part& a = model_.parts[found.pair.a];
    const Part& b = model_.parts[found.pair.b];
    const auto& [distance, on_a, on_b] = found.nearest;
    NearPair near{state,
                  distance,
                  {a.name(), b.name()},
                  {pose_of(b) * on_a, pose_of(b) * on_b},
                  State(dimension),
                  !b.is_scenery};
    if (distance == 0) return near;
    const Vector3 away = 1 / distance * pose_of(b).rotate(on_a - on_b);
    const auto add_chain = [&](std::size_t index, const Vector3& point, double sign) {
      for (; index != 0; index = model_.frames[index].parent) {
        const Frame& frame = model_.frames[index];
        const Vector3 axis = poses_[index].rotate({0, 0, 1});
        const Vector3 velocity =
            frame.prismatic ? axis : cross(axis, point - poses_[index].translation);
        near.gradient[frame.variable] += sign * frame.multiplier * dot(away, velocity);
      }
    };
    add_chain(a.frame, near.points[0], 1);
    add_chain(b.frame, near.points[1], -1);
    return near;
  }

  const Model& model_;
  const DistanceRequest& request_;
  Margins margins_;
  std::vector<Pair> own_pairs_;
  std::vector<NearPair> answer_;
  /// The rest is scratch space for one state.
  BroadPhaseResult broad_;
  std::vector<Transform> poses_;
  std::vector<Pair> pairs_;
  std::vector<Waiting> queue_;
  std::vector<Found> found_;
};

}  // namespace

std::vector<NearPair> find_near_pairs(const Model& model, const Prefilter* prefilter, States states,
                                      const DistanceRequest& request, Context context) {
  if (count_sane(states) < states.count)
    throw Error(Status::invalid_query, "a state has a value that no joint can take");
  // Within a wide range the prefilter would cull too little to pay.
  if (request.range > model.reach / 8) prefilter = nullptr;
  NearPairFinder finder(model, request);
  for (std::size_t next = 0, calls = 1; next < states.count; ++calls) {
    if (calls % 32 == 0) context.throw_if_stopped();
    next += finder.measure_from(states, next, prefilter);
  }
  return finder.take();
}

}  // namespace vernier::collision
