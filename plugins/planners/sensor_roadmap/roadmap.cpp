#include "roadmap.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <unordered_map>
#include <utility>

namespace vernier::sensor_roadmap {

struct Roadmap::Parts {
  struct Vertex {
    Place place;
    bool is_removed = false;
  };
  struct Confirmation {
    Trip trip = 0;
  };

  Frame frame;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, Vertex, Confirmation> graph{};
  std::vector<Node> removed{};
  std::unordered_map<ChunkKey, std::vector<Node>> by_chunk{};
  double largest_radius = 0;
};

Roadmap::Roadmap(const Frame& frame) : parts_(std::make_unique<Parts>(Parts{frame})) {}
Roadmap::Roadmap(Roadmap&&) noexcept = default;
Roadmap& Roadmap::operator=(Roadmap&&) noexcept = default;
Roadmap::~Roadmap() = default;

const Frame& Roadmap::frame() const { return parts_->frame; }
std::uint64_t Roadmap::number_limit() const { return boost::num_vertices(parts_->graph); }
std::size_t Roadmap::node_count() const { return number_limit() - parts_->removed.size(); }
std::size_t Roadmap::link_count() const { return boost::num_edges(parts_->graph); }
const Place& Roadmap::operator[](Node node) const { return parts_->graph[node].place; }
double Roadmap::largest_radius() const { return parts_->largest_radius; }

std::vector<Node> Roadmap::nodes() const {
  std::vector<Node> nodes;
  for (Node node = 0; node < number_limit(); ++node) {
    if (!parts_->graph[node].is_removed) nodes.push_back(node);
  }
  return nodes;
}

Node Roadmap::add(GridPoint position) {
  if (parts_->removed.empty()) parts_->removed.push_back(boost::add_vertex(parts_->graph));
  const Node node = parts_->removed.back();
  parts_->removed.pop_back();
  parts_->graph[node] = {{position}};
  parts_->by_chunk[chunk_key(site_of(position))].push_back(node);
  return node;
}

void Roadmap::remove(Node node) {
  // clear_vertex would search the list of all edges.
  for (const Link& link : links(node)) unlink(node, link.to);
  std::erase(parts_->by_chunk[chunk_key(site_of((*this)[node].position))], node);
  parts_->graph[node].is_removed = true;
  parts_->removed.push_back(node);
}

void Roadmap::set_cell(Node node, const CellOutline& cell) {
  parts_->graph[node].place.cell = cell;
  parts_->largest_radius = std::max(parts_->largest_radius, cell.radius);
}

std::vector<Node> Roadmap::near(GridPoint point, double distance, Among among) const {
  const double sites = distance / std::min(frame().cell_width(), frame().cell_height());
  const Box box = box_around(site_of(point), static_cast<int>(sites) + 1);
  std::vector<std::pair<double, Node>> found;
  for (int y = box.y0 & -word_bits; y < box.y1; y += word_bits) {
    for (int x = box.x0 & -word_bits; x < box.x1; x += word_bits) {
      const auto chunk = parts_->by_chunk.find(chunk_key({x, y}));
      if (chunk == parts_->by_chunk.end()) continue;
      for (const Node node : chunk->second) {
        if (among == Among::unvisited && (*this)[node].is_visited()) continue;
        const double length = frame().length(point, (*this)[node].position);
        if (length <= distance) found.emplace_back(length, node);
      }
    }
  }
  std::ranges::sort(found);
  std::vector<Node> nodes;
  nodes.reserve(found.size());
  for (const auto& entry : found) nodes.push_back(entry.second);
  return nodes;
}

void Roadmap::link(Node a, Node b, Trip confirmed) {
  auto [edge, exists] = boost::edge(a, b, parts_->graph);
  if (!exists) edge = boost::add_edge(a, b, parts_->graph).first;
  parts_->graph[edge].trip = confirmed;
}

void Roadmap::unlink(Node a, Node b) {
  const auto [edge, exists] = boost::edge(a, b, parts_->graph);
  if (exists) boost::remove_edge(edge, parts_->graph);
}

std::vector<Link> Roadmap::links(Node node) const {
  const auto& graph = parts_->graph;
  std::vector<Link> links;
  links.reserve(boost::out_degree(node, graph));
  for (const auto edge : boost::make_iterator_range(boost::out_edges(node, graph))) {
    const Node to = boost::target(edge, graph);
    links.push_back(
        {to, frame().length((*this)[node].position, (*this)[to].position), graph[edge].trip});
  }
  return links;
}

}  // namespace vernier::sensor_roadmap
