#include "robots/urdf/default_pairs.hpp"

#include <random>

#include "common/solids/proximity.hpp"

namespace vernier::models {
namespace {

class Links {
 public:
  explicit Links(const Urdf& urdf) : links_(urdf.links) {
    for (const Body& link : links_) solids_.emplace_back(link.shapes.begin(), link.shapes.end());
  }

  bool touch(std::size_t a, std::size_t b, const std::vector<Transform>& poses) const {
    for (std::size_t i = 0; i < solids_[a].size(); ++i) {
      for (std::size_t j = 0; j < solids_[b].size(); ++j) {
        const collision::Placement placement{
            solids_[a][i], solids_[b][j],
            (poses[b] * links_[b].shapes[j].pose).inverse() * poses[a] * links_[a].shapes[i].pose};
        if (meet(placement, collision::contact_tolerance) || nest(placement)) return true;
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

}  // namespace

NamePairs adjacent_pairs(const Urdf& urdf) {
  // The link itself if it has a shape, or else the nearest above it that has.
  std::map<std::string, std::string> solid_at;
  NamePairs pairs;
  for (const Body& link : urdf.links) {
    const std::string& above = solid_at[link.parent];
    solid_at[link.name] = link.shapes.empty() ? above : link.name;
    if (!link.shapes.empty() && !above.empty()) pairs.emplace_back(above, link.name);
  }
  return pairs;
}

NamePairs pairs_that_mostly_touch(const Urdf& urdf, const NamePairs& adjacent) {
  constexpr std::ptrdiff_t samples = 64;
  const Assembly robot{urdf.links};
  State state;
  for (const FreeJoint& free : urdf.joints) state.push_back(free.held);
  const std::vector<Transform> at_rest = robot.poses(state);

  std::mt19937 random(1);
  std::vector<std::vector<Transform>> elsewhere(samples);
  for (auto& poses : elsewhere) {
    for (std::size_t i = 0; i < state.size(); ++i) {
      const Joint& joint = urdf.joints[i].joint;
      state[i] = std::lerp(joint.lower, joint.upper, std::ldexp(random(), -32));
    }
    poses = robot.poses(state);
  }

  const Links links(urdf);
  const std::vector<std::size_t> groups = rigid_groups(urdf.links);
  NamePairs pairs;
  for (std::size_t b = 0; b < urdf.links.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      const auto touch = [&](const auto& poses) { return links.touch(a, b, poses); };
      if (groups[a] == groups[b] || !touch(at_rest)) continue;
      const std::pair names{urdf.links[a].name, urdf.links[b].name};
      if (std::ranges::find(adjacent, names) != adjacent.end()) continue;
      if (2 * std::ranges::count_if(elsewhere, touch) > samples) pairs.push_back(names);
    }
  }
  return pairs;
}

}  // namespace vernier::models
