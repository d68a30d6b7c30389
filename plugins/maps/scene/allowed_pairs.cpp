#include "maps/scene/allowed_pairs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "lib/formats/models/allowed_collisions.hpp"

namespace vernier::scene {
namespace {

using BodyList = std::vector<std::size_t>;

/// Returns the name that each object goes by as a body.
std::vector<std::string> distinct_names(const RobotModel& robot,
                                        const std::vector<SceneObject>& objects) {
  std::set<std::string> links;
  for (const Body& link : robot.links.bodies) links.insert(link.name);
  // For each name that is taken, the link that carries the objects with that name.
  std::map<std::string, std::string> carriers;
  std::vector<std::string> names;
  names.reserve(objects.size());
  for (const SceneObject& object : objects) {
    std::string name = object.name;
    while (links.contains(name) ||
           carriers.emplace(name, object.link).first->second != object.link) {
      name += object.link.empty() ? " (object)" : " (attached)";
    }
    names.push_back(std::move(name));
  }
  return names;
}

/// Numbers the links and then the objects, and finds those that a name means.
class BodyIndex {
 public:
  BodyIndex(const RobotModel& robot, const std::vector<SceneObject>& objects) {
    for (const Body& link : robot.links.bodies) {
      links_[link.name].push_back(names.size());
      names.push_back(link.name);
    }
    const std::vector<std::string> distinct = distinct_names(robot, objects);
    for (std::size_t i = 0; i < objects.size(); ++i) {
      for (const std::string& name : std::set{objects[i].name, distinct[i]}) {
        objects_[name].push_back(names.size());
      }
      names.push_back(distinct[i]);
    }
  }

  bool is_link(const std::string& name) const { return links_.contains(name); }
  bool is_object(const std::string& name) const { return objects_.contains(name); }
  /// A name that a link shares with an object means the link, unless `prefer_object`.
  BodyList find(const std::string& name, bool prefer_object = false) const {
    const auto& among = is_link(name) && !(prefer_object && is_object(name)) ? links_ : objects_;
    const auto found = among.find(name);
    return found == among.end() ? BodyList() : found->second;
  }

  std::vector<std::string> names;

 private:
  std::map<std::string, BodyList> links_;
  std::map<std::string, BodyList> objects_;
};

void set_entries(models::AllowedCollisionMatrix& matrix, const BodyList& firsts,
                 const BodyList& seconds, bool allowed) {
  for (const std::size_t a : firsts) {
    for (const std::size_t b : seconds) matrix.set_entry(a, b, allowed);
  }
}

models::AllowedCollisionMatrix granted_pairs(const std::vector<SceneObject>& objects,
                                             const NamePairs& configured, const BodyIndex& bodies) {
  models::AllowedCollisionMatrix matrix;
  // A name that could be either is read so that the pair is of an object and a link.
  for (const auto& [first, second] : configured) {
    const bool first_is_object =
        bodies.is_object(first) && (!bodies.is_link(first) || bodies.is_link(second));
    set_entries(matrix, bodies.find(first, first_is_object), bodies.find(second, !first_is_object),
                true);
  }
  const std::size_t links = bodies.names.size() - objects.size();
  for (std::size_t i = 0; i < objects.size(); ++i) {
    for (const std::string& name : objects[i].touch_links) {
      // As in MoveIt, a touch link may be another attached object, but not an obstacle.
      BodyList touched = bodies.find(name);
      std::erase_if(touched,
                    [&](std::size_t b) { return b >= links && objects[b - links].link.empty(); });
      set_entries(matrix, {links + i}, touched, true);
    }
  }
  return matrix;
}

void warn_of_unknown_names(const NamePairs& configured, const BodyIndex& bodies, Context context) {
  std::set<std::string> unknown;
  for (const auto& [first, second] : configured) {
    for (const std::string& name : {first, second}) {
      if (bodies.find(name).empty()) unknown.insert(name);
    }
  }
  if (unknown.empty()) return;
  context.warn(
      fmt::format("map.allow: there is no link or object named '{}', unless a change adds it",
                  fmt::join(unknown, "', '")));
}

/// Holds every source of rules, in their order of precedence.
class PairRules {
 public:
  /// With a `subject`, the rules are quicker to make, but right only for that body's pairs.
  PairRules(const Scene& scene, const std::vector<SceneObject>& objects,
            const std::string& subject = "")
      : bodies(scene.robot(), objects),
        link_count_(scene.robot().links.bodies.size()),
        granted_(granted_pairs(objects, scene.allowed(), bodies)) {
    const RobotModel& robot = scene.robot();
    const auto add = [&](models::AllowedCollisionMatrix& matrix, const std::string& first,
                         const std::string& second, bool allowed) {
      if (second.empty()) {
        for (const std::size_t body : bodies.find(first)) matrix.set_default(body, allowed);
      } else if (subject.empty() || first == subject || second == subject) {
        set_entries(matrix, bodies.find(first), bodies.find(second), allowed);
      }
    };
    if (scene.matrix()) {
      for (const auto& [first, second, allowed] : scene.matrix()->entries)
        add(by_scene_, first, second, allowed);
      for (const auto& [name, allowed] : scene.matrix()->defaults)
        add(by_scene_, name, "", allowed);
    }
    for (const auto& [first, second] : robot.links.allowed) add(by_robot_, first, second, true);
    for (const std::string& link : robot.unchecked_links)
      add(unchecked_, link, "", !scene.matrix());
  }

  bool allow(std::size_t a, std::size_t b) const {
    // The robot's own pairs have already settled what its unchecked links mean among links.
    return std::max(a, b) < link_count_
               ? models::may_touch({&granted_, &by_scene_, &by_robot_}, a, b)
               : models::may_touch({&granted_, &by_scene_, &by_robot_, &unchecked_}, a, b);
  }
  bool robot_allows(std::size_t a, std::size_t b) const { return by_robot_.allows(a, b) == true; }

  const BodyIndex bodies;

 private:
  std::size_t link_count_;
  models::AllowedCollisionMatrix granted_;
  models::AllowedCollisionMatrix by_scene_;
  models::AllowedCollisionMatrix by_robot_;
  models::AllowedCollisionMatrix unchecked_;
};

/// Returns the other objects that an object may be allowed to touch. Two obstacles are never
/// tested.
std::vector<SceneObject> partners_of(const SceneObject& object, const Scene& scene) {
  std::vector<SceneObject> partners = scene.attached();
  if (!object.link.empty()) {
    std::set<std::string> names;
    const auto note = [&](const std::string& first, const std::string& second) {
      if (first == object.name) names.insert(second);
      if (second == object.name || second.empty()) names.insert(first);
    };
    if (const auto& matrix = scene.matrix()) {
      for (const MatrixEntry& entry : matrix->entries) note(entry.first, entry.second);
      for (const auto& [name, allowed] : matrix->defaults) note(name, "");
    }
    for (const NamePairs* pairs : {&scene.allowed(), &scene.robot().links.allowed}) {
      for (const auto& [first, second] : *pairs) note(first, second);
    }
    // An entry with no second name is a default, which holds for every obstacle.
    if (names.contains("")) {
      partners = scene.objects();
    } else {
      for (const std::string& name : names) {
        if (auto obstacle = scene.obstacle(name)) partners.push_back(std::move(*obstacle));
      }
    }
  }
  std::erase_if(partners, [&](const SceneObject& each) { return each.name == object.name; });
  return partners;
}

NamePairs allowed_pairs(const PairRules& rules, const Scene& scene,
                        const std::vector<SceneObject>& objects, Context context) {
  const BodyIndex& bodies = rules.bodies;
  const std::vector<Body>& links = scene.robot().links.bodies;
  const auto is_obstacle = [&](std::size_t body) {
    return body >= links.size() && objects[body - links.size()].link.empty();
  };
  NamePairs pairs;
  std::vector<std::string> overruled;
  for (std::size_t a = 0; a < bodies.names.size(); ++a) {
    if (is_obstacle(a)) continue;
    for (std::size_t b = 0; b < bodies.names.size(); ++b) {
      if (b <= a && !is_obstacle(b)) continue;
      if (rules.allow(a, b)) {
        pairs.emplace_back(bodies.names[a], bodies.names[b]);
      } else if (b < links.size() && rules.robot_allows(a, b) && !links[a].shapes.empty() &&
                 !links[b].shapes.empty()) {
        overruled.push_back(fmt::format("'{}' and '{}'", bodies.names[a], bodies.names[b]));
      }
    }
  }
  if (!overruled.empty()) {
    context.warn(fmt::format(
        "{}: its allowed_collision_matrix keeps apart {}{}, which could touch "
        "without it; as in MoveIt, the scene decides",
        scene.matrix()->path, overruled.front(),
        overruled.size() > 1 ? fmt::format(", and {} more pairs", overruled.size() - 1) : ""));
  }
  return pairs;
}

}  // namespace

Assembly assembly_of(const Scene& scene, Context context) {
  const std::vector<SceneObject> objects = scene.objects();
  const PairRules rules(scene, objects);
  warn_of_unknown_names(scene.allowed(), rules.bodies, context);
  Assembly assembly{{}, allowed_pairs(rules, scene, objects, context), scene.link_padding()};
  std::erase_if(assembly.link_padding, [](const auto& link) { return link.second == 0; });
  auto name = rules.bodies.names.end() - std::ssize(objects);
  for (const SceneObject& object : objects) {
    Body& body = assembly.bodies.emplace_back(object.body());
    body.name = *name++;
    if (body.name == object.name) continue;
    context.warn(fmt::format("{}: two bodies are named '{}', so the object goes by '{}'",
                             scene.where(), object.name, body.name));
  }
  return assembly;
}

NamePairs allowed_pairs_of(const SceneObject& object, const Scene& scene) {
  std::vector<SceneObject> objects = partners_of(object, scene);
  objects.push_back(object);
  const PairRules rules(scene, objects, object.name);
  const std::size_t subject = rules.bodies.names.size() - 1;
  NamePairs pairs;
  for (std::size_t body = 0; body < subject; ++body) {
    if (rules.allow(body, subject)) pairs.emplace_back(rules.bodies.names[body], object.name);
  }
  return pairs;
}

}  // namespace vernier::scene
