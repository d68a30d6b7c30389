#include "planners/lazy_grid/lattice.hpp"

namespace vernier::lazy_grid {
namespace {

std::int32_t modulo(std::int32_t value, std::int32_t period) {
  return (value % period + period) % period;
}

}  // namespace

Lattice::Lattice(const Problem& problem, std::size_t planes) : problem_(problem) {
  for (std::size_t j = 0; j < problem.start.size(); ++j) {
    const Joint& joint = problem.space.joints[j];
    const double start = problem.start[j];
    const double range = joint.upper - joint.lower;
    Ruler& ruler = rulers_.emplace_back();
    if (joint.wraps) {
      ruler = {range / static_cast<double>(planes), 0, static_cast<std::int32_t>(planes) - 1, true};
    } else if (range > 0) {
      ruler.spacing = range / static_cast<double>(planes - 1);
      const double apart = std::abs(problem.goal[j] - start);
      if (apart > ruler.spacing / 2) ruler.spacing = apart / std::ceil(apart / ruler.spacing);
      ruler.lowest = std::min(0, static_cast<std::int32_t>((joint.lower - start) / ruler.spacing));
      ruler.highest = std::max(0, static_cast<std::int32_t>((joint.upper - start) / ruler.spacing));
    }
  }
  goal_ = nearest_node(problem.goal);
}

void Lattice::write_state(CoordinateView node, double* state) const {
  for (std::size_t j = 0; j < rulers_.size(); ++j) {
    state[j] = problem_.start[j] + rulers_[j].spacing * node[j];
  }
}

void Lattice::write_ray(CoordinateView node, CoordinateView move, std::span<double> states) const {
  const std::size_t dimension = rulers_.size();
  for (std::size_t j = 0; j < dimension; ++j) {
    const double start = problem_.start[j];
    const double spacing = rulers_[j].spacing;
    const double step = move[j];
    double plane = node[j];
    for (std::size_t i = j; i < states.size(); i += dimension)
      states[i] = start + spacing * (plane += step);
  }
}

std::int32_t Lattice::room(CoordinateView node, CoordinateView move, std::int32_t most) const {
  for (std::size_t j = 0; j < rulers_.size(); ++j) {
    if (move[j] == 0) continue;
    const Ruler& ruler = rulers_[j];
    const std::int32_t planes = ruler.wraps   ? ruler.highest / 2
                                : move[j] > 0 ? ruler.highest - node[j]
                                              : node[j] - ruler.lowest;
    most = std::min(most, planes / std::abs(move[j]));
  }
  return most;
}

void Lattice::advance(CoordinateView node, CoordinateView move, std::int32_t times,
                      Coordinates& end) const {
  end.resize(rulers_.size());
  for (std::size_t j = 0; j < rulers_.size(); ++j) {
    end[j] = node[j] + times * move[j];
    if (rulers_[j].wraps) end[j] = modulo(end[j], rulers_[j].highest + 1);
  }
}

void Lattice::displace(CoordinateView move, State& state) const {
  for (std::size_t j = 0; j < rulers_.size(); ++j) state[j] += rulers_[j].spacing * move[j];
}

Coordinates Lattice::nearest_node(StateView state) const {
  Coordinates node(rulers_.size());
  for (std::size_t j = 0; j < rulers_.size(); ++j) {
    const Ruler& ruler = rulers_[j];
    if (ruler.spacing == 0) continue;
    const auto plane =
        static_cast<std::int32_t>(std::lround((state[j] - problem_.start[j]) / ruler.spacing));
    node[j] = ruler.wraps ? modulo(plane, ruler.highest + 1)
                          : std::clamp(plane, ruler.lowest, ruler.highest);
  }
  return node;
}

}  // namespace vernier::lazy_grid
