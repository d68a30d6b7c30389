#include "planners/ompl/algorithms.hpp"

#include <fmt/format.h>
#include <ompl/geometric/planners/est/BiEST.h>
#include <ompl/geometric/planners/informedtrees/BITstar.h>
#include <ompl/geometric/planners/prm/LazyPRM.h>
#include <ompl/geometric/planners/prm/PRM.h>
#include <ompl/geometric/planners/rrt/BiTRRT.h>
#include <ompl/geometric/planners/rrt/RRT.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>
#include <ompl/geometric/planners/rrt/RRTstar.h>

#include <array>

#include "common/text/text.hpp"

namespace vernier::ompl_planner {
namespace {

namespace og = ompl::geometric;

struct Maker {
  std::string_view name;
  ob::PlannerPtr (*make)(const ob::SpaceInformationPtr&);
};

template <class Type>
ob::PlannerPtr construct(const ob::SpaceInformationPtr& space) {
  return std::make_shared<Type>(space);
}

constexpr std::array<Maker, 8> makers{{{"RRTConnect", construct<og::RRTConnect>},
                                       {"RRT", construct<og::RRT>},
                                       {"BiTRRT", construct<og::BiTRRT>},
                                       {"BiEST", construct<og::BiEST>},
                                       {"LazyPRM", construct<og::LazyPRM>},
                                       {"PRM", construct<og::PRM>},
                                       {"RRTstar", construct<og::RRTstar>},
                                       {"BITstar", construct<og::BITstar>}}};

/// The value as OMPL spells it. OMPL itself takes any word as true and any prefix as a number.
std::string checked(Value value, const ob::GenericParam& parameter) {
  std::string written = value.text();
  // "0,1" for a boolean, or "first:last" or "first:step:last", with points unless it is whole.
  const std::string_view range = parameter.getRangeSuggestion();
  if (range == "0,1") {
    if (written == "true" || written == "1") return "1";
    if (written == "false" || written == "0") return "0";
    value.refuse(fmt::format("expected true or false, not '{}'", written));
  }
  const auto number = text::parse<double>(written);
  if (!number || !std::isfinite(*number)) {
    value.refuse(fmt::format("expected a number, not '{}'", written));
  }
  const auto first = text::parse<double>(range.substr(0, range.find(':')));
  const auto last = text::parse<double>(range.substr(range.rfind(':') + 1));
  if (!first || !last) return written;
  const bool whole = range.find('.') == std::string_view::npos;
  if (*number < *first || *number > *last || (whole && *number != std::floor(*number))) {
    value.refuse(fmt::format("expected a {}number from {} to {}, not {}", whole ? "whole " : "",
                             *first, *last, written));
  }
  return fmt::format("{}", *number);
}

}  // namespace

std::string algorithm_names() {
  std::string names;
  for (const Maker& maker : makers) names.append(names.empty() ? "" : "|").append(maker.name);
  return names;
}

Algorithm::Algorithm(Value parameters, std::initializer_list<std::string_view> ours,
                     const ob::SpaceInformationPtr& space)
    : name_(parameters["algorithm"].text()) {
  const ob::PlannerPtr planner = make(space);
  ob::ParamSet& known = planner->params();
  for (const Value& value : parameters.items()) {
    if (value.key() == "algorithm" || std::ranges::find(ours, value.key()) != ours.end()) continue;
    if (!known.hasParam(value.key())) {
      std::vector<std::string> names;
      known.getParamNames(names);
      value.refuse(
          fmt::format("{} has no such parameter; it has {}", name_, fmt::join(names, ", ")));
    }
    settings_[value.key()] = checked(value, known[value.key()]);
    try {
      if (!known.setParam(value.key(), settings_[value.key()])) value.refuse("OMPL refuses it");
    } catch (const std::runtime_error& error) {
      value.refuse(fmt::format("OMPL refuses it: {}", error.what()));
    }
  }
}

ob::PlannerPtr Algorithm::make(const ob::SpaceInformationPtr& space) const {
  ob::PlannerPtr planner = std::ranges::find(makers, name_, &Maker::name)->make(space);
  planner->params().setParams(settings_);
  return planner;
}

}  // namespace vernier::ompl_planner
