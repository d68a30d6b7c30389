// An Algorithm makes one of OMPL's planners by name, and sets its parameters.
#pragma once

#include <ompl/base/Planner.h>

#include <map>
#include <string>
#include <vernier/value.hpp>

namespace vernier::ompl_planner {

namespace ob = ompl::base;

/// Returns "RRTConnect|RRT|...", for a declaration.
std::string algorithm_names();

class Algorithm {
 public:
  /// Reads `algorithm`, and passes every parameter that is not in `ours` to OMPL. Throws InputError
  /// for a name that the algorithm lacks, or a value that it cannot work with.
  Algorithm(Value parameters, std::initializer_list<std::string_view> ours,
            const ob::SpaceInformationPtr& space);

  ob::PlannerPtr make(const ob::SpaceInformationPtr& space) const;

 private:
  std::string name_;
  std::map<std::string, std::string> settings_;
};

}  // namespace vernier::ompl_planner
