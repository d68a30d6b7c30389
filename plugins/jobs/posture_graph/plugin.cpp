#include <vernier/job.hpp>
#include <vernier/plugin.hpp>

#include "jobs/posture_graph/search.hpp"

namespace vernier::posture_graph {

class PostureGraph final : public JobPlanner {
 public:
  static void describe(Description& about) {
    about.name = "posture_graph";
    about.summary =
        "Lazy search of a layered graph of postures, for the quickest way through a job";
    about.integer("postures", 24, "Postures that are compared at the end of each step")
        .between(1, 1000);
    about
        .integer("look_ahead", 4,
                 "Free moves that are compared together, each with the lines that follow it. The "
                 "search goes further back if it must")
        .between(2, 1000);
  }

  explicit PostureGraph(const Setup& setup)
      : options_{static_cast<std::size_t>(setup["postures"].integer()),
                 static_cast<std::size_t>(setup["look_ahead"].integer())} {}

  std::optional<std::vector<std::size_t>> plan_job(Job& job, StateView start,
                                                   Context context) override {
    return search(job, start, options_, context);
  }

 private:
  Options options_;
};

}  // namespace vernier::posture_graph

VERNIER_PLUGIN(vernier::posture_graph::PostureGraph)
