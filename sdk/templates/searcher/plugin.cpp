// Best-first search of any graph. The SDK shows grids to it as graphs, so it fits every slot.
#include <limits>
#include <queue>
#include <vernier/vernier.hpp>

class BestFirst : public vernier::GraphSearcher {
 public:
  static void describe(vernier::Description& about) {
    about.name = "@NAME@";
    about.summary = "Best-first search";
    about.optimal = true;
    about.real("greed", 1, "The weight of the estimate; above 1 is faster and not optimal")
        .at_least(0);
  }

  explicit BestFirst(const vernier::Setup& setup) : greed_(setup["greed"].real()) {}

  std::optional<std::vector<vernier::Node>> search(vernier::Graph& graph, vernier::Node start,
                                                   vernier::Node goal,
                                                   vernier::Context context) override {
    std::vector<Record> records(graph.node_count());
    using Entry = std::pair<double, vernier::Node>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    records[start].cost = 0;
    open.emplace(0, start);
    for (int expansions = 0; !open.empty() && open.top().second != goal;) {
      const vernier::Node node = open.top().second;
      open.pop();
      if (std::exchange(records[node].closed, true)) continue;
      if (++expansions % 1024 == 0) context.throw_if_stopped();
      for (const vernier::Edge& edge : graph.successors(node)) {
        const double cost = records[node].cost + edge.cost;
        if (records[edge.to].closed || cost >= records[edge.to].cost) continue;
        records[edge.to] = {cost, node};
        open.emplace(cost + greed_ * edge.estimate, edge.to);
      }
    }
    if (open.empty()) return std::nullopt;
    std::vector<vernier::Node> path{goal};
    while (path.back() != start) path.push_back(records[path.back()].parent);
    return std::vector(path.rbegin(), path.rend());
  }

 private:
  struct Record {
    double cost = std::numeric_limits<double>::infinity();
    vernier::Node parent = vernier::no_node;
    bool closed = false;
  };

  double greed_;
};

VERNIER_PLUGIN(BestFirst)
