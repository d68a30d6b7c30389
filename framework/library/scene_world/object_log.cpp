#include "scene_world/object_log.hpp"

#include <algorithm>

namespace vernier::host {
namespace {

bool is_same_pose(const Transform& a, const Transform& b) {
  return a.rotation == b.rotation && a.translation == b.translation;
}

bool is_same_shape(const Shape& a, const Shape& b) {
  return a.type == b.type && is_same_pose(a.pose, b.pose) && a.dimensions == b.dimensions &&
         a.vertices.data() == b.vertices.data() && a.hollow == b.hollow;
}

bool has_same_shapes(const Body& a, const Body& b) {
  return std::ranges::equal(a.shapes, b.shapes, is_same_shape);
}

bool has_same_place(const Body& a, const Body& b) {
  return a.parent == b.parent && is_same_pose(a.origin, b.origin);
}

bool has_carrier(const ObjectState& object) {
  const Body& body = object.content.bodies.front();
  return !body.parent.empty() && !body.stands;
}

/// The bodies of each name, in the order of their first, with their allowed pairs sorted.
std::vector<ObjectState> group_by_name(const Assembly& assembly) {
  std::vector<ObjectState> objects;
  std::map<std::string_view, std::size_t> indices;
  for (const Body& body : assembly.bodies) {
    const auto [entry, is_new] = indices.emplace(body.name, objects.size());
    if (is_new) objects.push_back({body.name});
    objects[entry->second].content.bodies.push_back(body);
  }
  const auto allow = [&](const std::string& name, const std::string& other) {
    if (const auto entry = indices.find(name); entry != indices.end())
      objects[entry->second].content.allowed.emplace_back(name, other);
  };
  for (const auto& [first, second] : assembly.allowed) {
    allow(first, second);
    allow(second, first);
  }
  for (ObjectState& object : objects) {
    auto& pairs = object.content.allowed;
    std::ranges::sort(pairs);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  }
  return objects;
}

ObjectState& unshared(std::shared_ptr<ObjectLog::Entry>& entry) {
  if (entry.use_count() > 1) entry = std::make_shared<ObjectLog::Entry>(*entry);
  return entry->state;
}

}  // namespace

bool is_same_assembly(const Assembly& one, const Assembly& other) {
  const auto is_same_body = [](const Body& a, const Body& b) {
    return a.name == b.name && has_same_place(a, b) && a.variable == b.variable &&
           a.offset == b.offset && a.inertia == b.inertia && has_same_shapes(a, b);
  };
  return std::ranges::equal(one.bodies, other.bodies, is_same_body) && one.allowed == other.allowed;
}

ObjectLog::ObjectLog(Assembly scene, std::set<std::string> links) : links_(std::move(links)) {
  replace(std::move(scene));
}

std::vector<const ObjectState*> ObjectLog::in_order() const {
  std::vector<const Entry*> entries;
  entries.reserve(objects_.size());
  for (const auto& [name, entry] : objects_) entries.push_back(entry.get());
  std::ranges::sort(entries, {}, &Entry::arrival);
  std::vector<const ObjectState*> objects(entries.size());
  std::ranges::transform(entries, objects.begin(),
                         [](const Entry* entry) { return &entry->state; });
  return objects;
}

ChangedObjects ObjectLog::changes(std::uint64_t since) const {
  ChangedObjects changed{.is_whole = since < logged_since_};
  if (changed.is_whole) {
    for (const ObjectState* object : in_order()) changed.objects.push_back(*object);
    return changed;
  }
  std::set<std::string_view> names;
  for (auto entry = log_.rbegin(); entry != log_.rend() && entry->first > since; ++entry) {
    if (!names.insert(entry->second).second) continue;
    const auto found = objects_.find(entry->second);
    changed.objects.push_back(found != objects_.end() ? found->second->state
                                                      : ObjectState{entry->second});
  }
  return changed;
}

const Assembly& ObjectLog::assembly() const {
  const std::scoped_lock lock(assembly_mutex_);
  if (assembly_) return *assembly_;
  Assembly& all = assembly_.emplace(Assembly{{}, {}, link_padding_});
  for (const ObjectState* object : in_order()) {
    std::ranges::copy(object->content.bodies, std::back_inserter(all.bodies));
    // A pair of two objects is in the lists of both.
    std::ranges::copy_if(object->content.allowed, std::back_inserter(all.allowed),
                         [&](const auto& pair) {
                           return pair.first < pair.second || !objects_.contains(pair.second);
                         });
  }
  return all;
}

void ObjectLog::replace(Assembly scene) {
  ++revision_;
  std::set<std::string> gone;
  for (const auto& [name, entry] : objects_) gone.insert(name);
  for (ObjectState& object : group_by_name(scene)) {
    gone.erase(object.name);
    put(std::move(object));
  }
  for (const std::string& name : gone) put({name});
  link_padding_ = scene.link_padding;
  assembly_ = std::move(scene);
}

void ObjectLog::restore(const Saved& saved) {
  ++revision_;
  assembly_.reset();
  std::vector<Entries::value_type> differing;
  std::ranges::set_symmetric_difference(objects_, saved.objects, std::back_inserter(differing));
  for (const auto& [name, entry] : differing) log(name);
  objects_ = saved.objects;
  link_padding_ = saved.link_padding;
}

void ObjectLog::apply(const EditedObjects& edited) {
  ++revision_;
  assembly_.reset();
  std::map<std::string, ObjectState> changed;
  for (const std::string& name : edited.names) changed[name] = {name};
  for (ObjectState& object : group_by_name(edited.content))
    changed[object.name] = std::move(object);
  for (auto& [name, object] : changed) {
    // The objects that did not change gain and lose their side of each pair.
    if (const auto before = objects_.find(name); before != objects_.end()) {
      for (const auto& pair : before->second->state.content.allowed) {
        if (!std::ranges::binary_search(object.content.allowed, pair))
          set_allowed(pair.second, name, false);
      }
    }
    for (const auto& [self, other] : object.content.allowed) set_allowed(other, name, true);
    put(std::move(object));
  }
}

void ObjectLog::set_allowed(const std::string& name, const std::string& other, bool is_allowed) {
  const auto entry = objects_.find(name);
  if (entry == objects_.end() || name == other) return;
  const std::pair pair{name, other};
  if (is_allowed == std::ranges::binary_search(entry->second->state.content.allowed, pair)) return;
  auto& pairs = unshared(entry->second).content.allowed;
  const auto place = std::ranges::lower_bound(pairs, pair);
  if (is_allowed) {
    pairs.insert(place, pair);
  } else {
    pairs.erase(place);
  }
  log(name);
}

void ObjectLog::put(ObjectState object) {
  const auto known = objects_.find(object.name);
  if (object.content.bodies.empty()) {
    if (known != objects_.end()) objects_.erase(known);
    return log(object.name);
  }
  if (known == objects_.end()) {
    object.shapes_version = ++serial_;
    log(object.name);
    std::shared_ptr<Entry>& entry = objects_[object.name];
    entry = std::make_shared<Entry>(Entry{std::move(object), serial_});
    return;
  }
  ObjectState& before = unshared(known->second);
  const bool keeps_shapes =
      std::ranges::equal(before.content.bodies, object.content.bodies, has_same_shapes);
  const bool stays = keeps_shapes && std::ranges::equal(before.content.bodies,
                                                        object.content.bodies, has_same_place);
  if (stays && before.content.allowed == object.content.allowed &&
      std::ranges::equal(before.content.bodies, object.content.bodies, {}, &Body::inertia,
                         &Body::inertia))
    return;
  object.shapes_version = keeps_shapes ? before.shapes_version : ++serial_;
  if (stays) {
    object.released_by = before.released_by;
  } else if (keeps_shapes && has_carrier(before) && !has_carrier(object)) {
    object.released_by = releasing_links(before);
  }
  before = std::move(object);
  log(before.name);
}

std::vector<std::string> ObjectLog::releasing_links(const ObjectState& before) const {
  std::vector<std::string> links{before.content.bodies.front().parent};
  for (const auto& [self, other] : before.content.allowed) {
    if (links_.contains(other)) links.push_back(other);
  }
  return links;
}

void ObjectLog::log(const std::string& name) {
  constexpr std::size_t most_logged = 1024;
  log_.emplace_back(revision_, name);
  if (log_.size() <= most_logged) return;
  logged_since_ = log_.front().first;
  log_.pop_front();
}

}  // namespace vernier::host
