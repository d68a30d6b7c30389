#include "planners/ompl/bridge.hpp"

#include <ompl/base/spaces/RealVectorStateSpace.h>

#include <bit>

namespace vernier::ompl_planner {
namespace {

/// Seeded by itself, so that other users of OMPL in the process cannot disturb it.
class SeededSampler final : public ob::RealVectorStateSampler {
 public:
  SeededSampler(const ob::StateSpace* space, std::uint32_t seed) : RealVectorStateSampler(space) {
    rng_.setLocalSeed(seed);
  }
};

}  // namespace

std::span<double> values_of(const ob::State* state, std::size_t dimension) {
  return {state->as<ob::RealVectorStateSpace::StateType>()->values, dimension};
}

/// The robot's metric, in which a joint that wraps goes the short way round.
class Bridge::JointSpace final : public ob::RealVectorStateSpace {
 public:
  explicit JointSpace(const Space& space)
      : RealVectorStateSpace(static_cast<unsigned>(space.dimension())), joints_(space.joints) {}

  double distance(const ob::State* from, const ob::State* to) const override {
    double sum = 0;
    for (std::size_t j = 0; j < dimension_; ++j) {
      const double step = joints_[j].weight * change(from, to, j);
      sum += step * step;
    }
    return std::sqrt(sum);
  }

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
    for (std::size_t j = 0; j < dimension_; ++j) {
      values_of(state, dimension_)[j] =
          values_of(from, dimension_)[j] + fraction * change(from, to, j);
    }
  }

 private:
  double change(const ob::State* from, const ob::State* to, std::size_t j) const {
    const double direct = values_of(to, dimension_)[j] - values_of(from, dimension_)[j];
    return joints_[j].wraps ? std::remainder(direct, joints_[j].upper - joints_[j].lower) : direct;
  }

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
    const StateView start = values_of(from, dimension);
    const State end = bridge_.space_.unwrap(values_of(to, dimension), start);
    const unsigned steps = si_->getStateSpace()->validSegmentCount(from, to);
    // The far end first, and then by halves.
    std::vector<double> samples = end;
    samples.reserve((steps + 1) * dimension);
    for (unsigned spacing = std::bit_floor(steps); spacing > 0; spacing /= 2) {
      for (unsigned step = spacing; step < steps; step += 2 * spacing) {
        for (std::size_t j = 0; j < dimension; ++j) {
          samples.push_back(start[j] + (end[j] - start[j]) * step / steps);
        }
      }
    }
    const States states{samples.data(), samples.size() / dimension, dimension};
    return bridge_.first_blocked(states) == states.count &&
           (motions_ == Motions::sampled || bridge_.prove(start, end));
  }

  /// None of the planners on offer uses part of a motion, so none is claimed.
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
  if (checks_ == 0) return;
  context_.count("expansions", motions_.load());
  context_.count("collision_checks", checks_.load());
  context_.count("motion_proofs", proofs_.load());
}

ob::SpaceInformationPtr Bridge::make_space(std::initializer_list<StateView> ends, double resolution,
                                           Motions motions) {
  const std::size_t dimension = space_.dimension();
  ob::RealVectorBounds bounds(static_cast<unsigned>(dimension));
  for (std::size_t j = 0; j < dimension; ++j) {
    const Joint& joint = space_.joints[j];
    const double shift =
        joint.wraps && !std::empty(ends) ? (*ends.begin())[j] - (joint.lower + joint.upper) / 2 : 0;
    bounds.low[j] = joint.lower + shift;
    bounds.high[j] = joint.upper + shift;
    for (const StateView end : ends) {
      bounds.low[j] = std::min(bounds.low[j], end[j]);
      bounds.high[j] = std::max(bounds.high[j], end[j]);
    }
  }
  const auto joints = std::make_shared<JointSpace>(space_);
  joints->setBounds(bounds);
  joints->setLongestValidSegmentFraction(resolution);
  joints->setStateSamplerAllocator([this](const ob::StateSpace* space) {
    return std::make_shared<SeededSampler>(space, context_.seed() * 2654435761U + ++samplers_);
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
  try {
    const std::size_t index = checker_.first_blocked(states, context_);
    checks_ += std::min(index + 1, states.count);
    return index;
  } catch (...) {
    keep_failure();
    return 0;
  }
}

bool Bridge::prove(StateView from, StateView to) {
  try {
    ++proofs_;
    return checker_.is_free(from, to, context_);
  } catch (...) {
    keep_failure();
    return false;
  }
}

void Bridge::keep_failure() {
  if (!failed_.exchange(true)) failure_ = std::current_exception();
}

void Bridge::rethrow() const {
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace vernier::ompl_planner
