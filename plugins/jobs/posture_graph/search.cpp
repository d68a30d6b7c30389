#include "jobs/posture_graph/search.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/dag_shortest_paths.hpp>
#include <boost/property_map/function_property_map.hpp>
#include <chrono>

#include "jobs/posture_graph/graph.hpp"

namespace vernier::posture_graph {
namespace {

/// A route holds the node before each of some steps, and then the node after the last of them.
using Route = std::vector<Node*>;

/// The chosen nodes of some layers, and the edges between them.
class Window {
 public:
  /// `layers[0]` holds only the root, which is the node before step `first`.
  Window(Graph& graph, std::size_t first, const std::vector<std::vector<Node*>>& layers)
      : graph_(graph) {
    for (std::size_t k = 0; k < layers.size(); ++k) {
      const std::size_t parents = std::exchange(last_layer_, num_vertices(dag_));
      for (Node* node : layers[k]) {
        const Vertex vertex = add_vertex({node, first + k}, dag_);
        for (Vertex parent = parents; parent < last_layer_; ++parent) {
          if (graph.has_edge(first + k - 1, *dag_[parent].node, *node))
            add_edge(parent, vertex, dag_);
        }
      }
    }
  }

  /// Returns the shortest route by the weights as they are now, or an empty route.
  Route shortest_route() const {
    const auto weight = [&](Dag::edge_descriptor edge) {
      const Place& from = dag_[source(edge, dag_)];
      return graph_.weight(from.next_step, *from.node, *dag_[target(edge, dag_)].node);
    };
    std::vector<double> distances(num_vertices(dag_));
    std::vector<Vertex> before(distances.size());
    std::vector<boost::default_color_type> colours(distances.size());
    boost::dag_shortest_paths(dag_, 0, distances.data(),
                              boost::make_function_property_map<Dag::edge_descriptor>(weight),
                              colours.data(), before.data(), boost::default_dijkstra_visitor(),
                              std::less<>(), std::plus<>(), unbounded, 0.0);
    Vertex vertex = last_layer_;
    for (Vertex each = last_layer_; each < distances.size(); ++each) {
      if (distances[each] < distances[vertex]) vertex = each;
    }
    if (distances[vertex] == unbounded) return {};
    Route route{dag_[vertex].node};
    while (vertex != 0) route.push_back(dag_[vertex = before[vertex]].node);
    std::ranges::reverse(route);
    return route;
  }

 private:
  struct Place {
    Node* node = nullptr;
    std::size_t next_step = 0;
  };
  using Dag = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, Place>;
  using Vertex = Dag::vertex_descriptor;

  Graph& graph_;
  Dag dag_;
  /// The vertices of the last layer begin here.
  Vertex last_layer_ = 0;
};

class Search {
 public:
  Search(Job& job, StateView start, const Options& options, Context context)
      : job_(job), options_(options), graph_(job, start, options.width, context) {}

  std::optional<std::vector<std::size_t>> run() {
    // The search aims past the last step. If it fails, it aims for the step that stopped it. Once
    // it gets there, planning that step as a single query gives the cause, or else a way on.
    const std::size_t count = job_.step_count();
    std::size_t passed = 0;
    for (std::size_t aim = count; route_.size() <= count;) {
      if (!extend_route(aim)) {
        aim = std::clamp(graph_.last_failed_step(), passed, aim - 1);
      } else if (aim < count) {
        Node* const next = graph_.plan_open(aim, *route_.back());
        if (next == nullptr) return std::nullopt;
        route_.push_back(next);
        passed = std::exchange(aim, count) + 1;
      }
    }
    std::vector<std::size_t> legs(count);
    for (std::size_t step = 0; step < count; ++step)
      legs[step] = graph_.outcome(step, *route_[step], *route_[step + 1])->leg.value();
    return legs;
  }

 private:
  /// Goes on from step `first` until it has passed `count` free steps, and returns the next free
  /// step, or `aim` if that comes sooner.
  std::size_t past_free_steps(std::size_t first, std::size_t count, std::size_t aim) const {
    for (; first < aim; ++first) {
      if (job_.step_kind(first) == StepKind::free && count-- == 0) break;
    }
    return first;
  }

  /// Makes the route end just before step `aim`, and returns whether it could.
  bool extend_route(std::size_t aim) {
    graph_.start_afresh();
    route_.resize(std::min(route_.size(), aim + 1));
    while (route_.size() <= aim) {
      const std::size_t reached = route_.size() - 1;
      const std::size_t last = past_free_steps(reached, options_.look_ahead, aim);
      begin_trying();
      std::size_t first = reached;
      Route found;
      while ((found = search_window(first, last)).empty()) {
        if (has_tried_too_long()) return false;
        if (graph_.refine(first, std::clamp(graph_.last_failed_step() + 1, first, last))) continue;
        if (first == 0) return false;
        first -= std::min(first, last - first);
      }
      // The later half of a window has not been looked beyond, so it is chosen again.
      const std::size_t kept =
          last == aim ? aim : past_free_steps(reached, options_.look_ahead / 2, aim);
      route_.resize(first);
      route_.insert(route_.end(), found.begin(),
                    found.begin() + static_cast<std::ptrdiff_t>(kept - first + 1));
    }
    return true;
  }

  /// Chooses the nodes after each step from `first` to before `last`. Returns none if the root
  /// leads nowhere.
  std::vector<std::vector<Node*>> choose_layers(std::size_t first, std::size_t last) {
    std::vector<std::vector<Node*>> layers{{route_[first]}};
    route_[first]->distance = 0;
    const auto is_live = [&](const Node* node) { return graph_.is_live(*node); };
    while (!layers.empty() && first + layers.size() <= last) {
      if (has_tried_too_long()) return {};
      const std::size_t step = first + layers.size() - 1;
      std::vector<Node*> chosen;
      if (!layers.back().empty() && std::ranges::all_of(layers.back(), is_live))
        chosen = graph_.choose_nodes(step, layers.back());
      // A dead node makes room for another in its layer, which is then chosen again.
      if (!std::ranges::all_of(layers.back(), is_live) || layers.back().empty()) {
        layers.pop_back();
      } else if (std::ranges::any_of(chosen, &Node::is_unknown)) {
        plan_towards(step, **std::ranges::find_if(chosen, &Node::is_unknown));
        layers.resize(1);
      } else {
        layers.push_back(std::move(chosen));
      }
    }
    return layers;
  }

  /// Plans the first leg that is still unplanned on the way to a node that a motion leads to.
  void plan_towards(std::size_t step, Node& node) {
    Node* next = &node;
    for (; next->leader->is_predicted; next = next->leader) --step;
    graph_.plan_edge(step, *next->leader, *next);
  }

  /// Returns the shortest route through some steps, with every leg planned, or else an empty route.
  Route search_window(std::size_t first, std::size_t last) {
    for (;;) {
      const std::vector<std::vector<Node*>> layers = choose_layers(first, last);
      if (layers.empty()) return {};
      const Window window(graph_, first, layers);
      for (bool is_current = true; is_current;) {
        Route route = window.shortest_route();
        if (route.empty()) return {};
        const std::vector<std::size_t> steps = steps_to_plan(first, route);
        if (steps.empty()) return route;
        is_current = std::ranges::all_of(steps, [&](std::size_t step) {
          return graph_.plan_edge(step, *route[step - first], *route[step - first + 1]);
        });
      }
    }
  }

  /// Motions that lead the robot are quick to plan and likeliest to fail, and they settle where the
  /// free steps begin. So they all come first, and then the free steps one at a time.
  std::vector<std::size_t> steps_to_plan(std::size_t first, const Route& route) const {
    std::vector<std::size_t> led;
    std::vector<std::size_t> free;
    for (std::size_t k = 1; k < route.size(); ++k) {
      if (graph_.outcome(first + k - 1, *route[k - 1], *route[k]) == nullptr)
        (route[k]->leader != nullptr ? led : free).push_back(first + k - 1);
    }
    free.resize(std::min<std::size_t>(free.size(), 1));
    return led.empty() ? free : led;
  }

  void begin_trying() {
    began_ = std::chrono::steady_clock::now();
    well_spent_before_ = graph_.seconds_well_spent();
  }

  /// Failures and sampling may take as long as the time limit of the step that is in the way.
  bool has_tried_too_long() const {
    const std::chrono::duration<double> tried = std::chrono::steady_clock::now() - began_;
    return tried.count() - (graph_.seconds_well_spent() - well_spent_before_) > graph_.patience();
  }

  const Job& job_;
  Options options_;
  Graph graph_;
  /// This is the part of the job that is settled, from its start.
  Route route_{&graph_.start()};
  std::chrono::steady_clock::time_point began_;
  double well_spent_before_ = 0;
};

}  // namespace

std::optional<std::vector<std::size_t>> search(Job& job, StateView start, const Options& options,
                                               Context context) {
  return Search(job, start, options, context).run();
}

}  // namespace vernier::posture_graph
