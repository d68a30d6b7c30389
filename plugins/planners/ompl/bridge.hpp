// A robot and a checker, as OMPL sees them.
#pragma once

#include <ompl/base/SpaceInformation.h>

#include <atomic>
#include <exception>
#include <vernier/planner.hpp>
#include <vernier/robot.hpp>

namespace vernier::ompl_planner {

namespace ob = ompl::base;

std::span<double> values_of(const ob::State* state, std::size_t dimension);

/// For one query. It must outlive the spaces that it makes, and reports its tally when it ends.
class Bridge {
 public:
  enum class Motions { sampled, proved };

  Bridge(const Space& space, const Checker& checker, Context context)
      : space_(space), checker_(checker), context_(context) {}
  ~Bridge();

  /// Its bounds are stretched to hold the `ends`. Samples are `resolution` of its extent apart.
  ob::SpaceInformationPtr make_space(std::initializer_list<StateView> ends, double resolution,
                                     Motions motions);

  /// Some planners call these two from threads of their own, so they keep a failure for `rethrow`.
  std::size_t first_blocked(States states);
  bool prove(StateView from, StateView to);
  bool stopped() const { return failed_ || context_.stopped(); }
  void rethrow() const;

 private:
  class JointSpace;
  class Validator;

  void keep_failure();

  const Space& space_;
  const Checker& checker_;
  Context context_;
  std::atomic<std::size_t> checks_ = 0;
  std::atomic<std::size_t> motions_ = 0;
  std::atomic<std::size_t> proofs_ = 0;
  std::atomic<std::uint32_t> samplers_ = 0;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
};

}  // namespace vernier::ompl_planner
