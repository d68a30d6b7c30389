// A Bridge presents a robot and a checker to OMPL.
#pragma once

#include <ompl/base/SpaceInformation.h>

#include <atomic>
#include <exception>
#include <vernier/steering.hpp>

#include "lib/paths/projection.hpp"

namespace vernier::ompl_planner {

namespace ob = ompl::base;

std::span<double> values_of(const ob::State* state, std::size_t dimension);

/// A Bridge serves one query, and must outlive its spaces. Its destructor reports its counts.
class Bridge {
 public:
  enum class Motions { sampled, proved };

  /// With a constraint, samples and motions are projected onto it. With a steering, motions are its
  /// curves. Either may be null.
  Bridge(const Space& space, const Checker& checker, const PathConstraint* constraint,
         const Steering* steering, Context context)
      : space_(space),
        checker_(checker),
        constraint_(constraint),
        steering_(steering),
        context_(context) {}
  ~Bridge();

  /// Makes a space whose bounds hold all the `ends`, of which the start is the first. Samples on a
  /// motion are the fraction `resolution` of the space's extent apart.
  ob::SpaceInformationPtr make_space(const Path& ends, double resolution, Motions motions);

  /// Planners may call these on their own threads, so an exception is stored for `rethrow`.
  std::size_t first_blocked(States states);
  bool prove(const Path& motion);
  /// The motion goes the short way round.
  std::optional<Path> motion(StateView from, StateView to);
  bool project(std::span<double> state);
  /// Runs `body`, and returns `fallback` if that fails.
  template <class Value, class Body>
  Value guard(Value fallback, const Body& body) {
    try {
      return body();
    } catch (...) {
      if (!failed_.exchange(true)) failure_ = std::current_exception();
      return fallback;
    }
  }
  bool stopped() const { return failed_ || context_.stopped(); }
  void rethrow() const;

 private:
  class JointSpace;
  class Sampler;
  class Validator;

  const Space& space_;
  const Checker& checker_;
  const PathConstraint* constraint_;
  const Steering* steering_;
  Context context_;
  std::atomic<std::size_t> checks_ = 0;
  std::atomic<std::size_t> motions_ = 0;
  std::atomic<std::size_t> proofs_ = 0;
  std::atomic<std::uint32_t> samplers_ = 0;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
};

}  // namespace vernier::ompl_planner
