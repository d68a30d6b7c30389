#include "planners/ompl/algorithms.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <ompl/geometric/planners/est/BiEST.h>
#include <ompl/geometric/planners/informedtrees/BITstar.h>
#include <ompl/geometric/planners/prm/LazyPRM.h>
#include <ompl/geometric/planners/prm/PRM.h>
#include <ompl/geometric/planners/rrt/BiTRRT.h>
#include <ompl/geometric/planners/rrt/RRT.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>
#include <ompl/geometric/planners/rrt/RRTstar.h>
#include <ompl/tools/config/SelfConfig.h>

#include <array>
#include <limits>

#include "text/text.hpp"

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

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// Limits holds the values of a numeric parameter that OMPL can work with.
struct Limits {
  std::string_view name;
  double least = -unbounded;
  double most = unbounded;
  bool whole = false;
};

// OMPL's own ranges are only suggestions for a GUI, and most of its setters check nothing.
constexpr std::array<Limits, 10> known_limits{{
    // Zero lets OMPL choose.
    {"range", 0},
    // These are probabilities and fractions.
    {"goal_bias", 0, 1},
    {"prune_threshold", 0, 1},
    {"prune_threshold_as_fractional_cost_change", 0, 1},
    // OMPL takes its exponential, which must stay finite and must not lower the temperature.
    {"temp_change_factor", 0, 700},
    // It scales a number of neighbours, which must be positive and fit an unsigned int.
    {"rewire_factor", 1e-3, 1e3},
    // OMPL reserves memory for this many.
    {"max_nearest_neighbors", 1, 1e7, true},
    // OMPL draws this many samples without checking the time limit, and keeps those of a batch.
    {"number_sampling_attempts", 1, 1e7, true},
    {"ordering_batch_size", 1, 1e6, true},
    {"samples_per_batch", 1, 1e6, true},
}};

Limits limits_of(const ob::GenericParam& parameter) {
  const auto known = std::ranges::find(known_limits, parameter.getName(), &Limits::name);
  if (known != known_limits.end()) return *known;
  // OMPL writes the suggested range of a count with no decimal point, as in "1:10:1000".
  const std::string& suggestion = parameter.getRangeSuggestion();
  const bool is_count = !suggestion.empty() && suggestion.find('.') == std::string::npos;
  return is_count ? Limits{{}, 0, std::numeric_limits<int>::max(), true} : Limits{};
}

/// Checks and respells a value, since OMPL takes any word as true and any prefix as a number.
std::string checked(Value value, const ob::GenericParam& parameter) {
  std::string written = value.text();
  if (parameter.getRangeSuggestion() == "0,1") {
    if (written == "true" || written == "1") return "1";
    if (written == "false" || written == "0") return "0";
    value.refuse(fmt::format("expected true or false, not '{}'", written));
  }
  const auto number = text::parse<double>(written);
  if (!number || !std::isfinite(*number)) {
    value.refuse(fmt::format("expected a number, not '{}'", written));
  }
  const Limits limits = limits_of(parameter);
  if (*number < limits.least || *number > limits.most ||
      (limits.whole && *number != std::floor(*number))) {
    value.refuse(fmt::format(
        "expected a {}number from {} {}, not {}", limits.whole ? "whole " : "", limits.least,
        limits.most == unbounded ? "up" : fmt::format("to {}", limits.most), written));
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
  // LazyPRM forgets its number of neighbours when its range is set, and copies the range when that
  // number is set. So the range must be final first, even if OMPL is to choose it.
  const auto neighbours = settings_.find("max_nearest_neighbors");
  if (name_ == "LazyPRM" && neighbours != settings_.end()) {
    auto* const lazy_prm = planner->as<og::LazyPRM>();
    double range = lazy_prm->getRange();
    ompl::tools::SelfConfig(space).configurePlannerRange(range);
    lazy_prm->setRange(range);
    planner->params().setParam(neighbours->first, neighbours->second);
  }
  // In OMPL 1.5, LazyPRM's destructor does not free its roadmap.
  if (name_ == "LazyPRM") return {planner.get(), [planner](ob::Planner*) { planner->clear(); }};
  return planner;
}

}  // namespace vernier::ompl_planner
