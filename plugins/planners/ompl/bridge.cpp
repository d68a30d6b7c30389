#include "planners/ompl/bridge.hpp"

#include <ompl/base/spaces/RealVectorStateSpace.h>

#include <bit>

namespace vernier::ompl_planner {

std::span<double> values_of(const ob::State* state, std::size_t dimension) {
  return {state->as<ob::RealVectorStateSpace::StateType>()->values, dimension};
}

/// The sampler has its own seed, so that other users of OMPL in the process cannot disturb it. A
/// sample that cannot be projected stays where it is, and is refused as blocked.
class Bridge::Sampler final : public ob::RealVectorStateSampler {
 public:
  Sampler(const ob::StateSpace* space, Bridge& bridge, std::uint32_t seed)
      : RealVectorStateSampler(space), bridge_(bridge) {
    rng_.setLocalSeed(seed);
  }

  void sampleUniform(ob::State* state) override {
    RealVectorStateSampler::sampleUniform(state);
    project(state);
  }
  void sampleUniformNear(ob::State* state, const ob::State* near, double distance) override {
    RealVectorStateSampler::sampleUniformNear(state, near, distance);
    project(state);
  }

 private:
  void project(ob::State* state) { bridge_.project(values_of(state, space_->getDimension())); }

  Bridge& bridge_;
};

/// Uses the robot's metric, in which a joint that wraps goes the short way round. For a robot that
/// steers it is the length of its curve, as in OMPL's Dubins and Reeds-Shepp spaces.
class Bridge::JointSpace final : public ob::RealVectorStateSpace {
 public:
  explicit JointSpace(Bridge& bridge)
      : RealVectorStateSpace(static_cast<unsigned>(bridge.space_.dimension())),
        bridge_(bridge),
        joints_(bridge.space_.joints) {}

  double distance(const ob::State* from, const ob::State* to) const override {
    if (bridge_.steering_ != nullptr)
      return bridge_.steering_->distance(values_of(from, dimension_), values_of(to, dimension_));
    double sum = 0;
    for (std::size_t j = 0; j < dimension_; ++j) {
      const double step = joints_[j].weight * change(from, to, j);
      sum += step * step;
    }
    return std::sqrt(sum);
  }

  bool isMetricSpace() const override { return steering_has(VERNIER_STEERING_METRIC); }
  bool hasSymmetricInterpolate() const override { return hasSymmetricDistance(); }
  bool hasSymmetricDistance() const override { return steering_has(VERNIER_STEERING_SYMMETRIC); }

  /// OMPL's default range and sampling step are shares of this, so it must be in the same metric.
  double getMaximumExtent() const override {
    double sum = 0;
    for (std::size_t j = 0; j < dimension_; ++j) {
      const double side = joints_[j].weight * (bounds_.high[j] - bounds_.low[j]);
      sum += side * side;
    }
    return std::sqrt(sum);
  }

  void interpolate(const ob::State* from, const ob::State* to, double fraction,
                   ob::State* state) const override {
    if (bridge_.steering_ != nullptr) {
      std::ranges::copy(bridge_.steering_->interpolate(values_of(from, dimension_),
                                                       values_of(to, dimension_), fraction),
                        values_of(state, dimension_).begin());
      return;
    }
    if (bridge_.constraint_ != nullptr) return interpolate_projected(from, to, fraction, state);
    for (std::size_t j = 0; j < dimension_; ++j) {
      values_of(state, dimension_)[j] =
          values_of(from, dimension_)[j] + fraction * change(from, to, j);
    }
  }

 private:
  bool steering_has(std::uint32_t flag) const {
    return bridge_.steering_ == nullptr || (bridge_.steering_->flags() & flag) != 0;
  }

  /// A step that the projection undoes stays at `from`. Planners step towards a state until they
  /// reach it or are stuck, and must not creep for ever.
  void interpolate_projected(const ob::State* from, const ob::State* to, double fraction,
                             ob::State* state) const {
    const Space& space = bridge_.space_;
    const StateView start = values_of(from, dimension_);
    const State end = space.unwrap(values_of(to, dimension_), start);
    State step = vernier::interpolate(start, end, fraction);
    if (!bridge_.project(step) ||
        space.distance(step, end) > (1 - fraction / 4) * space.distance(start, end)) {
      step.assign(start.begin(), start.end());
    }
    std::ranges::copy(step, values_of(state, dimension_).begin());
  }

  double change(const ob::State* from, const ob::State* to, std::size_t j) const {
    const double direct = values_of(to, dimension_)[j] - values_of(from, dimension_)[j];
    return joints_[j].wraps ? std::remainder(direct, joints_[j].upper - joints_[j].lower) : direct;
  }

  Bridge& bridge_;
  const std::vector<Joint>& joints_;
};

/// Takes the samples of OMPL's DiscreteMotionValidator, but hands them to the checker together.
class Bridge::Validator final : public ob::MotionValidator {
 public:
  Validator(ob::SpaceInformation* space, Bridge& bridge, Motions motions)
      : MotionValidator(space), bridge_(bridge), motions_(motions) {}

  bool checkMotion(const ob::State* from, const ob::State* to) const override {
    // RRTConnect and BiTRRT extend a tree until a motion fails, without checking the time limit.
    if (bridge_.stopped()) return false;
    ++bridge_.motions_;
    const std::size_t dimension = bridge_.space_.dimension();
    const std::optional<Path> motion =
        bridge_.motion(values_of(from, dimension), values_of(to, dimension));
    if (!motion) return false;
    // A footprint's proof goes by clearance, and is quicker than samples.
    if (bridge_.steering_ != nullptr) return bridge_.prove(*motion);
    const unsigned steps = si_->getStateSpace()->validSegmentCount(from, to);
    // Sample the far end first, and then at ever finer spacings.
    std::vector<double> samples(motion->back().begin(), motion->back().end());
    samples.reserve((steps + 1) * dimension);
    for (unsigned spacing = std::bit_floor(steps); spacing > 0; spacing /= 2) {
      for (unsigned step = spacing; step < steps; step += 2 * spacing) {
        samples.resize(samples.size() + dimension);
        paths::write_state_at(*motion, static_cast<double>(step) / steps,
                              &samples[samples.size() - dimension]);
      }
    }
    const States states{samples.data(), samples.size() / dimension, dimension};
    return bridge_.first_blocked(states) == states.count &&
           (motions_ == Motions::sampled || bridge_.prove(*motion));
  }

  /// None of the offered planners uses part of a motion, so no part is reported as valid.
  bool checkMotion(const ob::State* from, const ob::State* to,
                   std::pair<ob::State*, double>& last_valid) const override {
    if (checkMotion(from, to)) return true;
    if (last_valid.first != nullptr) si_->copyState(last_valid.first, from);
    last_valid.second = 0;
    return false;
  }

 private:
  Bridge& bridge_;
  Motions motions_;
};

Bridge::~Bridge() {
  if (checks_ == 0 && proofs_ == 0) return;
  context_.count("expansions", motions_.load());
  context_.count("collision_checks", checks_.load());
  context_.count("motion_proofs", proofs_.load());
}

ob::SpaceInformationPtr Bridge::make_space(const Path& ends, double resolution, Motions motions) {
  const std::size_t dimension = space_.dimension();
  ob::RealVectorBounds bounds(static_cast<unsigned>(dimension));
  for (std::size_t j = 0; j < dimension; ++j) {
    const Joint& joint = space_.joints[j];
    const double shift =
        joint.wraps && !ends.empty() ? ends.front()[j] - (joint.lower + joint.upper) / 2 : 0;
    bounds.low[j] = joint.lower + shift;
    bounds.high[j] = joint.upper + shift;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      bounds.low[j] = std::min(bounds.low[j], ends[i][j]);
      bounds.high[j] = std::max(bounds.high[j], ends[i][j]);
    }
  }
  const auto joints = std::make_shared<JointSpace>(*this);
  joints->setBounds(bounds);
  joints->setLongestValidSegmentFraction(resolution);
  joints->setStateSamplerAllocator([this](const ob::StateSpace* space) {
    return std::make_shared<Sampler>(space, *this, context_.seed() * 2654435761U + ++samplers_);
  });

  auto space = std::make_shared<ob::SpaceInformation>(joints);
  space->setStateValidityChecker([this, dimension](const ob::State* state) {
    return first_blocked({values_of(state, dimension).data(), 1, dimension}) == 1;
  });
  space->setMotionValidator(std::make_shared<Validator>(space.get(), *this, motions));
  space->setup();
  return space;
}

std::size_t Bridge::first_blocked(States states) {
  return guard(std::size_t{0}, [&] {
    const std::size_t index = checker_.first_blocked(states, context_);
    checks_ += std::min(index + 1, states.count);
    return index;
  });
}

bool Bridge::prove(const Path& motion) {
  ++proofs_;
  return guard(false, [&] { return !checker_.check_path(motion.states(), context_); });
}

std::optional<Path> Bridge::motion(StateView from, StateView to) {
  if (steering_ != nullptr) {
    Path path = steering_->connect(from, to);
    bool is_usable = !path.empty() && path.dimension == from.size();
    for (std::size_t i = 1; i < path.size() && is_usable; ++i)
      is_usable = space_.joint_past_limit(path[i]) == nullptr;
    return is_usable ? std::optional(std::move(path)) : std::nullopt;
  }
  return guard(std::optional<Path>(), [&] {
    return paths::ProjectedMotions(space_, constraint_)
        .between(from, space_.unwrap(to, from), context_);
  });
}

bool Bridge::project(std::span<double> state) {
  return constraint_ == nullptr ||
         guard(false, [&] { return constraint_->project(state, context_); });
}

void Bridge::rethrow() const {
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace vernier::ompl_planner
