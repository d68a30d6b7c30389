// Landmarks stores some of a tree's nodes, laid out so that one quick scan finds the nearest.
#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <vernier/robot.hpp>

#include "planners/lazy_grid/node_table.hpp"

namespace vernier::lazy_grid {

class Landmarks {
 public:
  /// States are kept in single precision, as weighted offsets from `origin`. Both must outlive it.
  Landmarks(const Space& space, StateView origin) : space_(&space), origin_(origin) {}

  void add(NodeId node, StateView state) {
    const std::size_t place = nodes_.size() % width;
    nodes_.push_back(node);
    if (place == 0) rows_.resize(rows_.size() + state.size());
    for (std::size_t j = 0; j < state.size(); ++j) {
      // The spare places of a block repeat its latest landmark.
      Row& row = rows_[rows_.size() - state.size() + j];
      std::fill(row.begin() + static_cast<std::ptrdiff_t>(place), row.end(), offset(state, j));
    }
  }

  /// There must be at least one landmark.
  NodeId nearest(StateView state) {
    here_.resize(state.size());
    for (std::size_t j = 0; j < state.size(); ++j) {
      const Joint& joint = space_->joints[j];
      const double turn = joint.wraps ? joint.weight * (joint.upper - joint.lower) : 0;
      here_[j] = {offset(state, j), static_cast<float>(turn)};
    }
    float least = std::numeric_limits<float>::infinity();
    std::size_t best = 0;
    const Row* row = rows_.data();
    for (std::size_t first = 0; first < nodes_.size(); first += width) {
      Row squares{};
      for (const auto [value, turn] : here_) {
        Row apart = *row++;
        for (float& each : apart) each = std::abs(each - value);
        if (turn > 0) {
          for (float& each : apart) each = std::min(each, turn - each);
        }
        for (std::size_t k = 0; k < width; ++k) squares[k] += apart[k] * apart[k];
      }
      for (std::size_t k = 0; k < width; ++k) {
        if (squares[k] >= least) continue;
        least = squares[k];
        best = first + k;
      }
    }
    return nodes_[std::min(best, nodes_.size() - 1)];
  }

 private:
  static constexpr std::size_t width = 8;
  /// A Row holds one joint's values for a block of landmarks.
  using Row = std::array<float, width>;

  struct JointValue {
    float value;
    /// This is the weighted length of a full turn, or zero if the joint does not wrap.
    float turn;
  };

  float offset(StateView state, std::size_t j) const {
    const Joint& joint = space_->joints[j];
    const double change = state[j] - origin_[j];
    return static_cast<float>(
        joint.weight * (joint.wraps ? std::remainder(change, joint.upper - joint.lower) : change));
  }

  const Space* space_;
  StateView origin_;
  std::vector<NodeId> nodes_;
  /// Rows are ordered by block, and then by joint.
  std::vector<Row> rows_;
  /// `nearest` reuses this memory.
  std::vector<JointValue> here_;
};

}  // namespace vernier::lazy_grid
