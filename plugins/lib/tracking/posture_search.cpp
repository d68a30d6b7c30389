#include "lib/tracking/posture_search.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <queue>

namespace vernier::tracking {
namespace {

std::vector<std::size_t> layer_stations(const Course& course, std::size_t first, double span) {
  const auto extent = [&](std::size_t i) { return course.extent(static_cast<double>(i)); };
  const double whole = extent(course.last()) - extent(first);
  const double even = whole / std::ceil(whole / span);
  std::vector<std::size_t> stations{first};
  for (std::size_t i = first + 1; i <= course.last(); ++i) {
    const bool is_due = (extent(i) + extent(std::min(i + 1, course.last()))) / 2 >=
                            extent(stations.back()) + even &&
                        extent(course.last()) - extent(i) > even / 2;
    if (is_due || i == course.last()) stations.push_back(i);
  }
  return stations;
}

/// Lists the numbers of an offset that have some effect.
std::vector<std::size_t> usable_offsets(const Course& course) {
  const Vector3 axis = course.regions_at(0)[0].axis;
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < 3; ++i) {
    if (course.leeway().angle > 0 && std::abs(axis[i]) < 0.9) indices.push_back(3 + i);
    if (course.leeway().distance > 0) indices.push_back(i);
  }
  return indices;
}

class PostureSearch {
 public:
  PostureSearch(const Follower& follower, const SearchRequest& request, const Level& level,
                std::vector<Visited>& visited)
      : follower_(follower),
        request_(request),
        level_(level),
        dimension_(follower.arm().space().dimension()),
        stations_(layer_stations(follower.course(), request.station, level.span)),
        offsets_(level.uses_leeway ? usable_offsets(follower.course())
                                   : std::vector<std::size_t>()),
        visited_(visited) {
    visited_.resize(stations_.size(), Visited(dimension_, level.move));
  }

  Route run() {
    for (State start : request_.starts) {
      start.resize(dimension_ + offset_size);
      explore_from(std::move(start));
      if (deepest_->layer + 1 == stations_.size()) break;
    }
    Route route;
    for (const Node* node = deepest_; node != nullptr; node = node->parent) {
      route.stations.push_back(stations_[node->layer]);
      route.nodes.push_back(node->guess);
    }
    std::ranges::reverse(route.stations);
    std::ranges::reverse(route.nodes);
    return route;
  }

 private:
  /// A node covers the guesses within this share of a move, and a blocked state covers fewer.
  static constexpr double node_cover = 0.7;
  static constexpr double blocked_cover = 0.3;

  struct Node {
    State guess;
    std::size_t layer;
    /// This counts the moves on the way here that were not straight on.
    int swerves;
    const Node* parent;
  };

  /// An Option stands for edges that are still to be tried.
  struct Option {
    const Node* from;
    int swerves;
    /// These are to go straight on, to swerve in each way from `guess`, and to go to `guess`.
    enum Kind { straight, all_swerves, swerve } kind;
    State guess{};

    bool operator<(const Option& other) const {
      return std::pair(from->layer, -swerves) < std::pair(other.from->layer, -other.swerves);
    }
  };

  void explore_from(State start) {
    // With few starts to try, each can be given longer.
    constexpr std::size_t for_all_starts = 1500;
    const std::size_t patience = std::max(level_.patience, for_all_starts / request_.starts.size());
    std::priority_queue<Option> open;
    std::size_t depth = 0;
    std::size_t idle = 0;
    const auto add = [&](Node made) {
      const Node& node = nodes_.emplace_back(std::move(made));
      if (deepest_ == nullptr || node.layer > deepest_->layer) deepest_ = &node;
      idle = node.layer > depth ? 0 : idle + 1;
      depth = std::max(depth, node.layer);
      open.push({&node, node.swerves, Option::straight, node.guess});
    };
    add({std::move(start), 0, 0, nullptr});
    while (!open.empty() && depth + 1 < stations_.size() && idle < patience) {
      follower_.context().throw_if_stopped();
      const auto [from, swerves, kind, guess] = open.top();
      open.pop();
      const std::size_t layer = from->layer + 1;
      if (kind == Option::all_swerves) {
        for (State& each : swerves_of(guess)) {
          if (!visited_[layer].covers(each))
            open.push({from, swerves, Option::swerve, std::move(each)});
        }
        continue;
      }
      std::optional<State> next = node_near(follower_, stations_[layer], guess);
      if (next && largest_move(*next, from->guess, dimension_).size > level_.most_jump)
        next.reset();
      if (kind == Option::straight)
        open.push({from, swerves + 1, Option::all_swerves, next.value_or(guess)});
      if (next && can_reach(*from, *next)) add({std::move(*next), layer, swerves, from});
    }
  }

  std::vector<State> swerves_of(const State& node) const {
    std::vector<State> guesses;
    for (const State& direction : follower_.self_motions(StateView(node).first(dimension_))) {
      for (const double move : {level_.move, -level_.move}) {
        State& guess = guesses.emplace_back(node);
        for (std::size_t j = 0; j < dimension_; ++j) guess[j] += move * direction[j];
      }
    }
    for (const std::size_t index : offsets_) {
      for (const double move : {offset_move, -offset_move}) {
        if (std::abs(node[dimension_ + index] + move) <= 1)
          guesses.emplace_back(node)[dimension_ + index] += move;
      }
    }
    return guesses;
  }

  /// Tells whether a solution is a new node that an edge leads to. In the last layer, it may move
  /// the solution to the state that the route must end in.
  bool can_reach(const Node& from, State& node) {
    const std::size_t layer = from.layer + 1;
    Visited& visited = visited_[layer];
    if (layer + 1 == stations_.size() && !request_.end.empty()) {
      if (largest_move(node, request_.end, dimension_).size > level_.move) return false;
      std::ranges::copy(request_.end, node.begin());
    }
    if (visited.covers(node)) return false;
    if (!follower_.is_usable(StateView(node).first(dimension_), stations_[layer])) {
      visited.add(node, blocked_cover);
      return false;
    }
    const Route edge{{stations_[from.layer], stations_[layer]}, {from.guess, node}};
    if (request_.proves_edges && !follow_edge(follower_, edge, 0, /*is_curved=*/false))
      return false;
    visited.add(node, node_cover);
    return true;
  }

  const Follower& follower_;
  const SearchRequest& request_;
  const Level& level_;
  std::size_t dimension_;
  std::vector<std::size_t> stations_;
  std::vector<std::size_t> offsets_;
  std::vector<Visited>& visited_;
  std::deque<Node> nodes_;
  const Node* deepest_ = nullptr;
};

}  // namespace

std::optional<State> node_near(const Follower& follower, std::size_t station, State guess) {
  const std::optional<State> state = follower.solve_at(static_cast<double>(station), guess);
  if (!state) return std::nullopt;
  std::ranges::copy(*state, guess.begin());
  return guess;
}

Route search_postures(const Follower& follower, const SearchRequest& request, const Level& level,
                      std::vector<Visited>& visited) {
  return PostureSearch(follower, request, level, visited).run();
}

std::optional<Trail> follow_edge(const Follower& follower, const Route& route, std::size_t first,
                                 bool is_curved) {
  const auto extent = [&](std::size_t k) {
    return follower.course().extent(static_cast<double>(route.stations[k]));
  };
  const State& from = route.nodes[first];
  const State& to = route.nodes[first + 1];
  const double width = extent(first + 1) - extent(first);
  // A Catmull-Rom spline's slope at a node is that of the chord between the node's neighbours.
  const auto bend_at = [&](std::size_t k, std::size_t j) {
    const std::size_t before = k - (k > 0 ? 1 : 0);
    const std::size_t after = std::min(k + 1, route.nodes.size() - 1);
    return width * (route.nodes[after][j] - route.nodes[before][j]) /
               (extent(after) - extent(before)) -
           (to[j] - from[j]);
  };
  const Guide guide = [&](const Trail& /*trail*/, double next) {
    const double s = (follower.course().extent(next) - extent(first)) / width;
    State guess = interpolate(from, to, s);
    for (std::size_t j = 0; j < guess.size() && is_curved; ++j)
      guess[j] += s * (1 - s) * ((1 - s) * bend_at(first, j) - s * bend_at(first + 1, j));
    return guess;
  };
  const std::size_t dimension = follower.arm().space().dimension();
  Trail trail(StateView(from).first(dimension), route.stations[first]);
  if (!follower.advance(trail, route.stations[first + 1], guide, StateView(to).first(dimension)) ||
      !follower.is_free(trail))
    return std::nullopt;
  return trail;
}

}  // namespace vernier::tracking
