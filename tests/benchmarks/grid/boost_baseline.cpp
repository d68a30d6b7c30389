#include <boost/graph/astar_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <numbers>
#include <vernier/grid_graph.hpp>

#include "measure.hpp"

namespace vernier::grid_bench {
namespace {

/// boost::astar_search with the octile heuristic, on a compressed sparse row graph of the free
/// cells alone. Its property maps are allocated once, and it stops at the goal.
class BoostBaseline {
 public:
  explicit BoostBaseline(const Grid& grid) : frame_(grid.frame()), vertices_(frame_.cell_count()) {
    GridGraph moves(grid, {});
    for (Node node = 0; node < moves.node_count(); ++node) {
      vertices_[node] = static_cast<Vertex>(cells_.size());
      if (grid.costs()[node] < blocked) cells_.push_back(moves.cell(node));
    }
    std::vector<std::pair<Vertex, Vertex>> edges;
    std::vector<Arc> arcs;
    for (const Cell cell : cells_) {
      for (const Edge& edge : moves.successors(moves.node(cell))) {
        edges.emplace_back(vertices_[moves.node(cell)], vertices_[edge.to]);
        arcs.push_back({edge.cost});
      }
    }
    graph_ = Csr(boost::edges_are_sorted, edges.begin(), edges.end(), arcs.begin(), cells_.size());
    costs_.resize(cells_.size());
    ranks_.resize(cells_.size());
    parents_.resize(cells_.size());
    colours_.resize(cells_.size());
  }

  std::optional<double> operator()(const Problem& problem) {
    const Cell goal = cell_at(problem.query.goal);
    const Vertex last = vertices_[frame_.index(goal)];
    const double side = frame_.cell_width();
    const auto octile = [&](Vertex vertex) {
      const int dx = std::abs(cells_[vertex].x - goal.x);
      const int dy = std::abs(cells_[vertex].y - goal.y);
      return side * (std::max(dx, dy) + (std::numbers::sqrt2 - 1) * std::min(dx, dy));
    };
    try {
      boost::astar_search(graph_, vertices_[frame_.index(cell_at(problem.query.start))], octile,
                          StopAt{{}, last}, parents_.data(), ranks_.data(), costs_.data(),
                          get(&Arc::cost, graph_), get(boost::vertex_index, graph_),
                          colours_.data(), std::less<>(), std::plus<>(), double{blocked}, 0.0);
    } catch (const Arrived&) {
      return costs_[last];
    }
    return std::nullopt;
  }

 private:
  using Vertex = std::uint32_t;
  struct Arc {
    double cost;
  };
  using Csr = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Arc,
                                                 boost::no_property, Vertex, Vertex>;
  struct Arrived : std::exception {};
  struct StopAt : boost::default_astar_visitor {
    void examine_vertex(Vertex vertex, const Csr& /*graph*/) const {
      if (vertex == goal) throw Arrived();
    }
    Vertex goal;
  };

  Cell cell_at(const host::Endpoint& end) const {
    const GridPoint at = frame_.to_grid(to_point(std::get<State>(end)));
    return {static_cast<int>(at.x), static_cast<int>(at.y)};
  }

  Frame frame_;
  std::vector<Vertex> vertices_;
  std::vector<Cell> cells_;
  Csr graph_;
  std::vector<double> costs_;
  std::vector<double> ranks_;
  std::vector<Vertex> parents_;
  std::vector<boost::default_color_type> colours_;
};

}  // namespace

Solver boost_solver(const Grid& grid) { return BoostBaseline(grid); }

}  // namespace vernier::grid_bench
