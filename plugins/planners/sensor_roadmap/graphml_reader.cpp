#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "graphml.hpp"
#include "lib/formats/xml/elements.hpp"
#include "text/text.hpp"

namespace vernier::sensor_roadmap {
namespace {

using xml::children;
using xml::Element;

constexpr double largest_number = 1e15;
constexpr double least_length = 1e-15;
constexpr int widest_lattice = 1 << 30;
/// These limits are far above what the planner makes. They bound the time spent on a damaged file.
constexpr double widest_cell_in_sites = 1024;
constexpr std::size_t most_links_of_a_node = 1024;

/// Returns the start of a word from the file, to quote in a message.
std::string_view excerpt(std::string_view word) { return word.substr(0, 40); }

class GraphmlReader {
 public:
  explicit GraphmlReader(std::string path) : path_(std::move(path)) {}

  StoredRoadmap read(std::string_view text, const std::function<void(double)>& check_sites) {
    const Element& graph = parse(text);
    check_version(graph);
    StoredRoadmap stored{
        path_, number(graph, "robot_radius", 0.0, largest_number), Roadmap(read_frame(graph)), {}};
    read_obstacles(graph, stored, check_sites);
    for (const Element* node : children(graph, "node")) read_node(*node, stored.roadmap);
    link_counts_.resize(nodes_.size());
    for (const Element* edge : children(graph, "edge")) read_edge(*edge, stored.roadmap);
    return stored;
  }

 private:
  [[noreturn]] void refuse(int line, const std::string& cause) const {
    throw InputError(fmt::format("{}:{}: {}", path_, std::max(line, 1), cause));
  }
  [[noreturn]] void refuse(const Element& at, const std::string& cause) const {
    refuse(at.GetLineNum(), cause);
  }

  const Element& parse(std::string_view text) {
    if (text::trimmed(text).empty())
      refuse(1, "the roadmap file is empty; delete it to start afresh");
    if (text.find('\0') != std::string_view::npos) refuse(1, "the roadmap file holds NUL bytes");
    if (document_.Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS) {
      refuse(document_.ErrorLineNum(),
             fmt::format("the roadmap is cut short, or is not well-formed XML ({})",
                         document_.ErrorName()));
    }
    const Element* root = document_.RootElement();
    if (root == nullptr || std::string_view(root->Name()) != "graphml") {
      refuse(1, "not a roadmap: the file has no <graphml> element");
    }
    if (const Element* extra = root->NextSiblingElement()) {
      refuse(*extra, "the file goes on after </graphml>");
    }
    allow_only(*root, {"desc", "key", "data", "graph"});
    for (const Element* key : children(*root, "key")) {
      key_names_[required_attribute(*key, "id")] = xml::attribute(*key, "attr.name");
    }
    const auto graphs = children(*root, "graph");
    if (graphs.size() != 1) {
      refuse(*root, fmt::format("a roadmap has one <graph>, and this file has {}", graphs.size()));
    }
    return *graphs.front();
  }

  void check_version(const Element& graph) const {
    const int version = number(graph, "format_version", 1, std::numeric_limits<int>::max());
    if (version > format_version) {
      refuse(
          data(graph, "format_version"),
          fmt::format("the roadmap has format version {}, and this release reads up to version {}",
                      version, format_version));
    }
    allow_only(graph, {"desc", "data", "node", "edge"});
    if (required_attribute(graph, "edgedefault") != "undirected") {
      refuse(graph, "a roadmap's edgedefault is \"undirected\"");
    }
  }

  void allow_only(const Element& parent, std::initializer_list<std::string_view> names) const {
    for (const Element* child : children(parent)) {
      if (std::ranges::count(names, child->Name()) > 0) continue;
      refuse(*child, fmt::format("<{}> has no place in a roadmap's <{}>", excerpt(child->Name()),
                                 parent.Name()));
    }
  }

  std::string_view required_attribute(const Element& element, const char* name) const {
    const char* value = element.Attribute(name);
    if (value == nullptr) refuse(element, fmt::format("<{}> has no '{}'", element.Name(), name));
    return value;
  }

  /// Keys are known by their attr.name, because other programs give them new ids.
  const Element& data(const Element& owner, std::string_view name) const {
    const Element* found = nullptr;
    for (const Element* entry : children(owner, "data")) {
      const std::string_view id = required_attribute(*entry, "key");
      const auto key = key_names_.find(id);
      if (key == key_names_.end())
        refuse(*entry, fmt::format("no <key> declares '{}'", excerpt(id)));
      if (key->second != name) continue;
      if (found != nullptr) refuse(*entry, fmt::format("{} is given twice", name));
      found = entry;
    }
    if (found == nullptr)
      refuse(owner, fmt::format("the roadmap's <{}> has no {}", owner.Name(), name));
    return *found;
  }

  template <class Number>
  std::vector<Number> numbers(const Element& owner, std::string_view name, Number least,
                              Number most) const {
    const Element& entry = data(owner, name);
    if (entry.FirstChild() != entry.LastChild() || entry.FirstChildElement() != nullptr) {
      refuse(entry, fmt::format("{} must hold nothing but numbers", name));
    }
    std::vector<Number> values;
    std::string_view rest = entry.GetText() == nullptr ? "" : entry.GetText();
    for (auto word = text::take_word(rest); !word.empty(); word = text::take_word(rest)) {
      const auto value = text::parse<double>(word);
      if (!value || !(*value >= least && *value <= most) || static_cast<Number>(*value) != *value) {
        refuse(entry,
               fmt::format("{}: '{}' is not a {} from {} to {}", name, excerpt(word),
                           std::is_integral_v<Number> ? "whole number" : "number", least, most));
      }
      values.push_back(static_cast<Number>(*value));
    }
    return values;
  }

  template <class Number>
  Number number(const Element& owner, std::string_view name, Number least, Number most) const {
    const std::vector<Number> values = numbers(owner, name, least, most);
    if (values.size() != 1) refuse(data(owner, name), fmt::format("{} must be one number", name));
    return values.front();
  }
  double coordinate(const Element& owner, std::string_view name) const {
    return number(owner, name, -largest_number, largest_number);
  }

  Frame read_frame(const Element& graph) const {
    const auto length = [&](std::string_view name) {
      return number(graph, name, least_length, largest_number);
    };
    const Frame frame{number(graph, "width", 1, widest_lattice),
                      number(graph, "height", 1, widest_lattice),
                      {coordinate(graph, "origin_x"), coordinate(graph, "origin_y")},
                      length("step_x"),
                      length("step_y"),
                      coordinate(graph, "yaw"),
                      length("unit_x"),
                      length("unit_y")};
    if (!has_usable_sites(frame)) refuse(data(graph, "step_y"), "the sites are far from square");
    return frame;
  }

  void read_obstacles(const Element& graph, StoredRoadmap& stored,
                      const std::function<void(double)>& check_sites) const {
    const Element& entry = data(graph, "obstacles");
    const std::vector<int> runs = numbers(graph, "obstacles", 0, widest_lattice - 1);
    if (runs.size() % 3 != 0) refuse(entry, "obstacles must be triples of x, y and count");
    std::unordered_set<ChunkKey> chunks;
    for (std::size_t i = 0; i < runs.size(); i += 3) {
      const Site first{runs[i], runs[i + 1]};
      const Site last{first.x + runs[i + 2] - 1, first.y};
      if (runs[i + 2] < 1 || runs[i + 2] > word_bits || !stored.roadmap.frame().contains(last)) {
        refuse(entry,
               fmt::format("obstacles: '{} {} {}' is not a run of 1 to {} sites of the lattice",
                           first.x, first.y, runs[i + 2], word_bits));
      }
      chunks.insert({chunk_key(first), chunk_key(last)});
    }
    check_sites(static_cast<double>(chunks.size()) * word_bits * word_bits);
    for (std::size_t i = 0; i < runs.size(); i += 3) {
      for (int x = runs[i]; x < runs[i] + runs[i + 2]; ++x) stored.obstacles.set({x, runs[i + 1]});
    }
  }

  void read_node(const Element& element, Roadmap& roadmap) {
    allow_only(element, {"desc", "data"});
    const std::string_view id = required_attribute(element, "id");
    const Frame& frame = roadmap.frame();
    const GridPoint position = frame.to_grid({coordinate(element, "x"), coordinate(element, "y")});
    if (!frame.contains(position)) {
      refuse(element, fmt::format("the node '{}' lies outside the lattice", excerpt(id)));
    }
    const Node node = roadmap.add(position);
    if (!nodes_.emplace(id, node).second) {
      refuse(element, fmt::format("two nodes have the id '{}'", excerpt(id)));
    }

    const double step = std::min(frame.cell_width(), frame.cell_height());
    CellOutline cell{number(element, "radius", 0.0, widest_cell_in_sites * step)};
    if (cell.radius == 0) return;
    const std::vector<int> percent = numbers(element, "outline", 0, 100);
    if (percent.size() != cell.percent.size()) {
      refuse(element, fmt::format("an outline has {} numbers, and this one has {}",
                                  cell.percent.size(), percent.size()));
    }
    std::ranges::copy(percent, cell.percent.begin());
    roadmap.set_cell(node, cell);
  }

  void read_edge(const Element& element, Roadmap& roadmap) {
    const auto end = [&](const char* name) {
      const std::string_view id = required_attribute(element, name);
      const auto found = nodes_.find(id);
      if (found == nodes_.end()) {
        refuse(element, fmt::format("the edge's {} '{}' is not a node", name, excerpt(id)));
      }
      if (++link_counts_[found->second] > most_links_of_a_node) {
        refuse(element, fmt::format("the node '{}' has more than {} links", excerpt(id),
                                    most_links_of_a_node));
      }
      return found->second;
    };
    const Node source = end("source");
    const Node target = end("target");
    if (source == target) refuse(element, "the edge joins a node to itself");
    if (element.BoolAttribute("directed")) refuse(element, "a roadmap's edges are undirected");
    roadmap.link(source, target, 0);
  }

  std::string path_;
  tinyxml2::XMLDocument document_;
  std::map<std::string_view, std::string> key_names_;
  std::unordered_map<std::string_view, Node> nodes_;
  std::vector<std::size_t> link_counts_;
};

}  // namespace

StoredRoadmap from_graphml(std::string_view text, const std::string& path,
                           const std::function<void(double)>& check_sites) {
  return GraphmlReader(path).read(text, check_sites);
}

}  // namespace vernier::sensor_roadmap
