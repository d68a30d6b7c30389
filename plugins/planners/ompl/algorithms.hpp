// OMPL's planners by name, and their parameters.
#pragma once

#include <ompl/base/Planner.h>

#include <map>
#include <string>
#include <vernier/value.hpp>

namespace vernier::ompl_planner {

namespace ob = ompl::base;

/// "RRTConnect|RRT|...", for a declaration.
std::string algorithm_names();

class Algorithm {
 public:
  /// Takes `algorithm` from the plugin's parameters, and as OMPL's own all but those in `ours`.
  /// Refuses a name that the algorithm lacks and a value that it cannot work with.
  Algorithm(Value parameters, std::initializer_list<std::string_view> ours,
            const ob::SpaceInformationPtr& space);

  ob::PlannerPtr make(const ob::SpaceInformationPtr& space) const;

 private:
  std::string name_;
  std::map<std::string, std::string> settings_;
};

}  // namespace vernier::ompl_planner
