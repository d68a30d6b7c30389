#include "maps/scene/allowed_pairs.hpp"

#include <fmt/format.h>

#include "lib/formats/models/allowed_collisions.hpp"

namespace vernier::models {
namespace {

using BodyList = std::vector<std::size_t>;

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

void set_entries(AllowedCollisionMatrix& matrix, const BodyList& firsts, const BodyList& seconds,
                 bool allowed) {
  for (const std::size_t a : firsts) {
    for (const std::size_t b : seconds) matrix.set_entry(a, b, allowed);
  }
}

AllowedCollisionMatrix granted_pairs(const std::vector<SceneObject>& objects,
                                     const NamePairs& configured, const BodyIndex& bodies) {
  AllowedCollisionMatrix matrix;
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

/// Every source of rules, in their order of precedence.
class PairRules {
 public:
  /// With a `subject`, it is right only for the pairs of the body of that name, and quicker to
  /// make.
  PairRules(const RobotModel& robot, const std::vector<SceneObject>& objects,
            const SceneDescription& scene, const NamePairs& configured,
            const std::string& subject = "")
      : bodies(robot, objects),
        link_count_(robot.links.bodies.size()),
        granted_(granted_pairs(objects, configured, bodies)) {
    const auto add = [&](AllowedCollisionMatrix& matrix, const std::string& first,
                         const std::string& second, bool allowed) {
      if (second.empty()) {
        for (const std::size_t body : bodies.find(first)) matrix.set_default(body, allowed);
      } else if (subject.empty() || first == subject || second == subject) {
        set_entries(matrix, bodies.find(first), bodies.find(second), allowed);
      }
    };
    if (scene.matrix) {
      for (const auto& [first, second, allowed] : scene.matrix->entries)
        add(by_scene_, first, second, allowed);
      for (const auto& [name, allowed] : scene.matrix->defaults) add(by_scene_, name, "", allowed);
    }
    for (const auto& [first, second] : robot.links.allowed) add(by_robot_, first, second, true);
    for (const std::string& link : robot.unchecked_links) add(unchecked_, link, "", !scene.matrix);
  }

  bool allow(std::size_t a, std::size_t b) const {
    // The robot's own pairs have already settled what its unchecked links mean among links.
    return std::max(a, b) < link_count_
               ? may_touch({&granted_, &by_scene_, &by_robot_}, a, b)
               : may_touch({&granted_, &by_scene_, &by_robot_, &unchecked_}, a, b);
  }
  bool robot_allows(std::size_t a, std::size_t b) const { return by_robot_.allows(a, b) == true; }

  const BodyIndex bodies;

 private:
  std::size_t link_count_;
  AllowedCollisionMatrix granted_;
  AllowedCollisionMatrix by_scene_;
  AllowedCollisionMatrix by_robot_;
  AllowedCollisionMatrix unchecked_;
};

}  // namespace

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

NamePairs allowed_pairs(const RobotModel& robot, const std::vector<SceneObject>& objects,
                        const SceneDescription& scene, const NamePairs& configured,
                        Context context) {
  const PairRules rules(robot, objects, scene, configured);
  const BodyIndex& bodies = rules.bodies;
  warn_of_unknown_names(configured, bodies, context);

  const std::vector<Body>& links = robot.links.bodies;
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
        scene.path, overruled.front(),
        overruled.size() > 1 ? fmt::format(", and {} more pairs", overruled.size() - 1) : ""));
  }
  return pairs;
}

NamePairs allowed_pairs_of(const SceneObject& object, std::vector<SceneObject> others,
                           const RobotModel& robot, const SceneDescription& scene,
                           const NamePairs& configured) {
  others.push_back(object);
  const PairRules rules(robot, others, scene, configured, object.name);
  const std::size_t subject = rules.bodies.names.size() - 1;
  NamePairs pairs;
  for (std::size_t body = 0; body < subject; ++body) {
    if (rules.allow(body, subject)) pairs.emplace_back(rules.bodies.names[body], object.name);
  }
  return pairs;
}

}  // namespace vernier::models
