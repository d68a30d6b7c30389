#include "lib/collision/tree_builder.hpp"

#include <cstring>

namespace vernier::collision {

Solid::TreeBuilder::TreeBuilder(Solid& solid, const Shape& shape, base::CancelCheck cancel)
    : solid_(solid), cancel_(cancel), mesh_(weld(shape.vertices, shape.triangles)) {
  cancel_.step(mesh_.triangles.size() / 3);
  if (!shape.hollow) roles_ = seal_shells(mesh_);
  cancel_.step(roles_.size());
  counted_in_.resize(mesh_.vertices.size() / 3);
}

void Solid::TreeBuilder::build() {
  std::vector<Item> items = items_by_component();
  // A leaf holds about eight triangles.
  solid_.facets_.reserve(items.size());
  solid_.blocks_.reserve(items.size() / 6);
  solid_.nodes_.reserve(items.size() / 3);
  add_node(items, true);
  solid_.has_inside_ = std::ranges::any_of(roles_, &ShellRole::encloses);
  solid_.vertices_ = std::move(mesh_.vertices);
}

std::vector<Solid::TreeBuilder::Item> Solid::TreeBuilder::items_by_component() {
  const std::vector<std::uint32_t> components = connected_components(mesh_);
  std::vector<Item> items(components.size());
  std::vector<Box> boxes;
  is_representative_.resize(items.size());
  for (std::uint32_t i = 0; i < items.size(); ++i) {
    items[i].triangle = i;
    if (components[i] == boxes.size()) {
      is_representative_[i] = true;
      boxes.emplace_back();
    }
    for (const std::uint32_t vertex : corners_of(items[i]))
      boxes[components[i]].add(vertex_at(mesh_.vertices, vertex));
  }
  for (Item& item : items) {
    const auto [x, y, z] = boxes[components[item.triangle]].centre();
    item.centre = {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z)};
  }
  return items;
}

void Solid::TreeBuilder::use_centroids(std::span<Item> items) const {
  for (Item& item : items) {
    Vector3 sum{};
    for (const std::uint32_t vertex : corners_of(item))
      sum = sum + vertex_at(mesh_.vertices, vertex);
    const auto [x, y, z] = 1.0 / 3 * sum;
    item.centre = {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z)};
  }
}

/// Reorders the items about the middle of their widest axis, and returns how many are below it.
/// That is none if all their centres coincide.
std::size_t Solid::TreeBuilder::halve(std::span<Item> items) {
  auto [low_x, low_y, low_z] = items[0].centre;
  auto [high_x, high_y, high_z] = items[0].centre;
  for (const Item& item : items) {
    const auto [x, y, z] = item.centre;
    low_x = std::min(low_x, x);
    low_y = std::min(low_y, y);
    low_z = std::min(low_z, z);
    high_x = std::max(high_x, x);
    high_y = std::max(high_y, y);
    high_z = std::max(high_z, z);
  }
  const Box box{{low_x, low_y, low_z}, {high_x, high_y, high_z}};
  const std::size_t axis = box.longest_axis();
  const double middle = box.centre()[axis];
  // Swapping always is several times as fast as std::partition, whose branches cannot be predicted.
  std::size_t below = 0;
  for (Item& item : items) {
    const bool is_below = item.centre[axis] < middle;
    // Whole copies, since a read of parts that were just written separately stalls the processor.
    std::array<std::byte, sizeof(Item)> held;
    std::memcpy(&held, &item, sizeof(Item));
    std::memmove(&item, &items[below], sizeof(Item));
    std::memcpy(&items[below], &held, sizeof(Item));
    below += is_below ? 1 : 0;
  }
  return below < items.size() ? below : 0;
}

/// Connected components stay whole for as long as there are several, since each tends to be convex.
void Solid::TreeBuilder::add_node(std::span<Item> items, bool by_component) {
  cancel_.step(items.size());
  std::vector<Node>& nodes = solid_.nodes_;
  const std::size_t index = nodes.size();
  nodes.emplace_back();
  Node node;
  node.first = static_cast<std::uint32_t>(solid_.facets_.size());
  node.first_block = static_cast<std::uint32_t>(solid_.blocks_.size());
  node.first_representative = static_cast<std::uint32_t>(solid_.representatives_.size());
  if (!make_leaf(items, node)) {
    std::size_t count = halve(items);
    if (count == 0 && by_component) {
      by_component = false;
      use_centroids(items);
      count = halve(items);
    }
    if (count == 0) count = items.size() / 2;
    node.by_component = by_component;
    add_node(items.first(count), by_component);
    node.second_child = static_cast<std::uint32_t>(nodes.size());
    add_node(items.subspan(count), by_component);
    for (const Node* child : {&nodes[index + 1], &nodes[node.second_child]}) {
      node.box.add(child->box.low);
      node.box.add(child->box.high);
    }
  }
  node.last = static_cast<std::uint32_t>(solid_.facets_.size());
  node.last_block = static_cast<std::uint32_t>(solid_.blocks_.size());
  node.last_representative = static_cast<std::uint32_t>(solid_.representatives_.size());
  nodes[index] = node;
}

/// Succeeds when the vertices of the items fit in one block.
bool Solid::TreeBuilder::make_leaf(std::span<const Item> items, Node& node) {
  if (items.size() > PointBlock::capacity) return false;
  std::array<std::uint32_t, 3 * PointBlock::capacity + 1> used;
  std::size_t count = 0;
  ++attempts_;
  for (const Item& item : items) {
    for (const std::uint32_t vertex : corners_of(item)) {
      used[count] = vertex;
      count += std::exchange(counted_in_[vertex], attempts_) != attempts_ ? 1 : 0;
    }
  }
  if (count > PointBlock::capacity) return false;

  PointBlock& block = solid_.blocks_.emplace_back();
  Box box;
  for (std::size_t i = 0; i < PointBlock::capacity; ++i) {
    const Vector3 point = vertex_at(mesh_.vertices, used[std::min(i, count - 1)]);
    box.add(point);
    block.x[i] = static_cast<float>(point[0]);
    block.y[i] = static_cast<float>(point[1]);
    block.z[i] = static_cast<float>(point[2]);
  }
  node.box = box;
  for (const Item& item : items) {
    const auto corners = corners_of(item);
    const ShellRole role = roles_.empty() ? ShellRole{} : roles_[item.triangle];
    solid_.facets_.push_back({{corners[0], corners[1], corners[2]}, role.oriented, role.label});
    if (is_representative_[item.triangle])
      solid_.representatives_.push_back(vertex_at(mesh_.vertices, corners[0]));
  }
  return true;
}

}  // namespace vernier::collision
