#include <vernier/vernier.hpp>

#include "rta_star.hpp"
#include "trial.hpp"

namespace vernier::rta_star {
namespace {

class RtaStarPlugin final : public GraphSearcher, public RealtimeSearcher {
 public:
  static void describe(Description& about) {
    about.name = "rta_star";
    about.summary = "Real-Time A*: one move at a time, with a look-ahead of fixed depth";
    about.integer("depth", 5, "How many edges it looks ahead before each move").between(1, 10'000);
  }

  explicit RtaStarPlugin(const Setup& setup) : agent_(static_cast<int>(setup["depth"].integer())) {}

  std::optional<std::vector<Node>> search(Graph& graph, Node start, Node goal,
                                          Context context) override {
    auto route = run_trial(agent_, graph, start, goal, context);
    context.count("expansions", agent_.take_expansions());
    return route;
  }

  void forget() noexcept override { agent_.forget(); }

  std::optional<Node> next_move(Graph& graph, Node current, Node goal, Context context) override {
    const auto next = agent_.next_move(graph, current, goal, context);
    context.count("expansions", agent_.take_expansions());
    if (!next) context.explain("every way on from here is a dead end");
    return next;
  }

 private:
  RtaStar agent_;
};

}  // namespace
}  // namespace vernier::rta_star

VERNIER_PLUGIN(vernier::rta_star::RtaStarPlugin)
