#include "checkers/fcl/model.hpp"

namespace vernier::collision {

FloatPose to_float(const Transform& transform) {
  FloatPose pose{};
  std::ranges::copy(transform.translation, std::ranges::copy(transform.rotation, pose.begin()).out);
  return pose;
}

Transform Frame::in_parent(StateView state) const {
  const double amount = value(state);
  if (prismatic) return {origin.rotation, origin * Vector3{0, 0, amount}};
  const double c = std::cos(amount);
  const double s = std::sin(amount);
  const auto& r = origin.rotation;
  return {{c * r[0] + s * r[1], c * r[1] - s * r[0], r[2],  //
           c * r[3] + s * r[4], c * r[4] - s * r[3], r[5],  //
           c * r[6] + s * r[7], c * r[7] - s * r[6], r[8]},
          origin.translation};
}

void Model::forward_kinematics(StateView state, std::vector<Transform>& poses) const {
  poses.resize(frames.size());
  for (std::size_t i = 1; i < frames.size(); ++i) {
    poses[i] = poses[frames[i].parent] * frames[i].in_parent(state);
  }
}

Placement Model::placement(const Pair& pair, const std::vector<Transform>& poses) const {
  const Part& a = parts[pair.a];
  const Part& b = parts[pair.b];
  return {a.solid(), b.solid(), (poses[b.frame] * b.pose).inverse() * (poses[a.frame] * a.pose)};
}

bool Model::may_touch(const Pair& pair) const {
  const BodyRules& a = *parts[pair.a].body;
  const BodyRules& b = *parts[pair.b].body;
  if (a.may_touch_all || b.may_touch_all) return true;
  if (a.link >= 0 && b.link >= 0) return links_may_touch[a.link][b.link];
  return std::ranges::binary_search(a.may_touch, b.name) ||
         std::ranges::binary_search(b.may_touch, a.name);
}

std::size_t Model::common_frame(std::size_t a, std::size_t b) const {
  while (a != b) {
    std::size_t& later = a > b ? a : b;
    later = frames[later].parent;
  }
  return a;
}

Margins Model::even_margins(double margin) const {
  return {std::vector(frames.size(), margin), std::vector(groups.size(), margin)};
}

std::vector<Pair> Model::pairs_near(const std::vector<Transform>& poses,
                                    const Margins& margins) const {
  std::vector<Pair> pairs;
  std::vector<std::uint32_t> nearby;
  std::size_t next_group = 0;
  for (std::size_t index = frames.size(); index-- > 1;) {
    const Frame& frame = frames[index];
    const Vector3 centre = poses[index] * frame.bounding_sphere.centre;
    const double radius = frame.bounding_sphere.radius + contact_tolerance;
    const auto add = [&](const std::vector<std::uint32_t>& own, std::uint32_t b, double distance) {
      const Vector3 in_b = (poses[parts[b].frame] * parts[b].pose).inverse() * centre;
      if (parts[b].solid().box().distance(in_b) > radius + distance) return;
      for (const std::uint32_t a : own) {
        if (!may_touch({a, b})) pairs.push_back({a, b});
      }
    };
    const double distance = frame.padding + margins.of_frames[index];
    obstacles.find(Box{centre, centre}.grown(radius + distance), nearby);
    std::ranges::sort(nearby, std::greater());
    for (const std::uint32_t b : nearby) add(frame.parts, b, distance);
    for (; next_group < groups.size() && groups[next_group].frame == index; ++next_group) {
      const PairGroup& group = groups[next_group];
      add(group.parts, group.b, group.padding + margins.of_groups[next_group]);
    }
  }
  return pairs;
}

}  // namespace vernier::collision
