#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <iterator>
#include <vector>

#include "graphml.hpp"

namespace vernier::sensor_roadmap {
namespace {

class GraphmlText {
 public:
  template <class... Argument>
  void add(fmt::format_string<Argument...> format, Argument&&... arguments) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Argument>(arguments)...);
  }
  void declare(const char* domain, const char* type, std::initializer_list<const char*> names) {
    for (const char* name : names) {
      add("  <key id=\"{0}\" for=\"{1}\" attr.name=\"{0}\" attr.type=\"{2}\"/>\n", name, domain,
          type);
    }
  }
  template <class Value>
  void data(const char* key, const Value& value) {
    add("<data key=\"{}\">{}</data>", key, value);
  }
  template <class Value>
  void graph_data(const char* key, const Value& value) {
    add("    ");
    data(key, value);
    add("\n");
  }
  std::string take() { return std::move(text_); }

 private:
  std::string text_;
};

/// Writes "x y count" for each run of members along a row, with a line for each chunk.
std::string runs_of(const Layer& layer) {
  GraphmlText text;
  for (const Box box : layer.chunk_boxes()) {
    const Bitmap chunk = layer.read(box);
    const char* separator = "\n      ";
    for (int y = box.y0; y < box.y1; ++y) {
      for (Word left = chunk.word({box.x0, y}); left != 0; left &= left + (left & -left)) {
        const int first = std::countr_zero(left);
        text.add("{}{} {} {}", separator, box.x0 + first, y, std::countr_one(left >> first));
        separator = " ";
      }
    }
  }
  return text.take();
}

void write_graph_data(GraphmlText& text, const Frame& frame, const Layer& obstacles,
                      double radius) {
  text.graph_data("format_version", format_version);
  text.graph_data("robot_radius", radius);
  text.graph_data("width", frame.width);
  text.graph_data("height", frame.height);
  text.graph_data("origin_x", frame.origin.x);
  text.graph_data("origin_y", frame.origin.y);
  text.graph_data("step_x", frame.step_x);
  text.graph_data("step_y", frame.step_y);
  text.graph_data("yaw", frame.yaw);
  text.graph_data("unit_x", frame.unit_x);
  text.graph_data("unit_y", frame.unit_y);
  text.graph_data("obstacles", runs_of(obstacles));
}

void write_node(GraphmlText& text, const Roadmap& roadmap, Node node) {
  const Place& place = roadmap[node];
  const Point position = roadmap.frame().to_world(place.position);
  text.add("    <node id=\"n{}\">", node);
  text.data("x", position.x);
  text.data("y", position.y);
  text.data("radius", place.cell.radius);
  if (place.is_visited()) text.data("outline", fmt::to_string(fmt::join(place.cell.percent, " ")));
  text.add("</node>\n");
}

}  // namespace

std::string to_graphml(const Roadmap& roadmap, const Layer& obstacles, double robot_radius) {
  GraphmlText text;
  text.add("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  text.add("<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  text.declare("graph", "int", {"format_version", "width", "height"});
  text.declare(
      "graph", "double",
      {"robot_radius", "origin_x", "origin_y", "step_x", "step_y", "yaw", "unit_x", "unit_y"});
  text.declare("graph", "string", {"obstacles"});
  text.declare("node", "double", {"x", "y", "radius"});
  text.declare("node", "string", {"outline"});
  text.declare("edge", "double", {"length"});
  text.add("  <graph id=\"sensor_roadmap\" edgedefault=\"undirected\">\n");
  write_graph_data(text, roadmap.frame(), obstacles, robot_radius);

  const std::vector<Node> nodes = roadmap.nodes();
  for (const Node node : nodes) write_node(text, roadmap, node);
  for (const Node node : nodes) {
    for (const Link& link : roadmap.links(node)) {
      if (link.to < node) continue;
      text.add("    <edge source=\"n{}\" target=\"n{}\">", node, link.to);
      text.data("length", link.length);
      text.add("</edge>\n");
    }
  }
  text.add("  </graph>\n</graphml>\n");
  return text.take();
}

}  // namespace vernier::sensor_roadmap
