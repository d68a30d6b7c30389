// A Roadmap is the graph of nodes and links that the robot builds.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>
#include <vernier/searcher.hpp>

#include "cell.hpp"

namespace vernier::sensor_roadmap {

/// Counts trips from 1. Zero is the time before the first.
using Trip = std::uint32_t;

struct Place {
  GridPoint position;
  CellOutline cell{};

  bool is_visited() const { return cell.radius > 0; }
};

struct Link {
  Node to = no_node;
  double length = 0;
  /// This is the last trip on which a scan showed the link clear.
  Trip confirmed = 0;
};

enum class Among { all, unvisited };

/// The graph is undirected. Only `nodes` takes time in proportion to the graph's size.
class Roadmap {
 public:
  explicit Roadmap(const Frame& frame);
  Roadmap(Roadmap&&) noexcept;
  Roadmap& operator=(Roadmap&&) noexcept;
  ~Roadmap();

  const Frame& frame() const;
  /// Every node's number is below this. The number of a removed node is used again.
  std::uint64_t number_limit() const;
  std::vector<Node> nodes() const;
  std::size_t node_count() const;
  std::size_t link_count() const;

  Node add(GridPoint position);
  /// Removes the node's links too.
  void remove(Node node);
  const Place& operator[](Node node) const;
  void set_cell(Node node, const CellOutline& cell);
  /// Returns the largest radius that a cell has had.
  double largest_radius() const;
  /// Returns the nodes within a distance, nearest first.
  std::vector<Node> near(GridPoint point, double distance, Among among = Among::all) const;

  /// Adds the link, or sets when it was confirmed.
  void link(Node a, Node b, Trip confirmed);
  void unlink(Node a, Node b);
  std::vector<Link> links(Node node) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace vernier::sensor_roadmap
