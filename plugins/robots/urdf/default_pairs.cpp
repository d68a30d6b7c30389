#include "robots/urdf/default_pairs.hpp"

#include <fmt/format.h>

#include <map>
#include <random>

#include "lib/collision/proximity.hpp"

namespace vernier::models {
namespace {

class Links {
 public:
  explicit Links(const std::vector<Body>& links) : links_(links) {
    for (const Body& link : links_) solids_.emplace_back(link.shapes.begin(), link.shapes.end());
  }

  bool touch(std::size_t a, std::size_t b, const std::vector<Transform>& poses) const {
    for (std::size_t i = 0; i < solids_[a].size(); ++i) {
      for (std::size_t j = 0; j < solids_[b].size(); ++j) {
        const collision::Placement placement{
            solids_[a][i], solids_[b][j],
            (poses[b] * links_[b].shapes[j].pose).inverse() * poses[a] * links_[a].shapes[i].pose};
        if (surfaces_within(placement, collision::contact_tolerance) || either_contains(placement))
          return true;
      }
    }
    return false;
  }

 private:
  const std::vector<Body>& links_;
  std::vector<std::vector<collision::Solid>> solids_;
};

/// For each link, the first link of those that it is fixed to.
std::vector<std::size_t> rigid_groups(const std::vector<Body>& links) {
  std::map<std::string, std::size_t> group_of{{"", 0}};
  std::vector<std::size_t> groups;
  for (const Body& link : links) {
    groups.push_back(link.variable < 0 ? group_of[link.parent] : groups.size());
    group_of[link.name] = groups.back();
  }
  return groups;
}

AllowedCollisionMatrix adjacent_pairs(const std::vector<Body>& links) {
  // The link itself if it has a shape, or else the nearest above it that has.
  std::map<std::string, std::optional<std::size_t>> solid_at;
  AllowedCollisionMatrix matrix;
  for (std::size_t i = 0; i < links.size(); ++i) {
    const std::optional<std::size_t> above = solid_at[links[i].parent];
    solid_at[links[i].name] = links[i].shapes.empty() ? above : i;
    if (!links[i].shapes.empty() && above) matrix.set_entry(*above, i, true);
  }
  return matrix;
}

/// The poses of the links in each of some random states.
std::vector<std::vector<Transform>> random_poses(const RobotModel& robot) {
  constexpr std::size_t samples = 64;
  std::mt19937 random(1);
  std::vector<std::vector<Transform>> all(samples);
  for (auto& poses : all) {
    State state;
    for (const Joint& joint : robot.space.joints) {
      state.push_back(std::lerp(joint.lower, joint.upper, std::ldexp(random(), -32)));
    }
    poses = robot.links.poses(state);
  }
  return all;
}

}  // namespace

AllowedCollisionMatrix default_pairs(const RobotModel& robot, const std::string& urdf,
                                     Context context) {
  const std::vector<Body>& bodies = robot.links.bodies;
  const std::vector<Transform> at_rest = robot.links.poses(robot.rest);
  const auto elsewhere = random_poses(robot);
  const Links links(bodies);
  const std::vector<std::size_t> groups = rigid_groups(bodies);

  AllowedCollisionMatrix matrix = adjacent_pairs(bodies);
  for (std::size_t b = 0; b < bodies.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      const auto touch = [&](const auto& poses) { return links.touch(a, b, poses); };
      if (groups[a] == groups[b] || matrix.allows(a, b) || !touch(at_rest)) continue;
      if (2 * std::ranges::count_if(elsewhere, touch) <= std::ssize(elsewhere)) continue;
      matrix.set_entry(a, b, true);
      context.warn(
          fmt::format("{}: '{}' and '{}' touch in most poses, so they are not checked "
                      "against each other; an SRDF can settle which pairs are",
                      urdf, bodies[a].name, bodies[b].name));
    }
  }
  return matrix;
}

}  // namespace vernier::models
