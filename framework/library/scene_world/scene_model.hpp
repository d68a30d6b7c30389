// A robot and its scene as triangles, for drawing.
#pragma once

#include <vector>
#include <vernier/geometry.hpp>

#include "world/world.hpp"

namespace vernier::host {

class SceneModel {
 public:
  enum class Role { link, carried, scenery };

  struct Part {
    Body body;
    /// An earlier part, or -1 for the world.
    int parent = -1;
    Role role = Role::scenery;
    /// Three corners for each triangle, in the body's frame.
    std::vector<Vector3> corners{};
  };

  explicit SceneModel(const World& world);

  const std::vector<Part>& parts() const { return parts_; }
  /// Each part's frame in the world.
  std::vector<Transform> poses(StateView state) const;
  /// Whether a joint of the state moves the part.
  bool moves(std::size_t part) const;
  /// For each moving chain, the tool if it has that, and otherwise the part at its end.
  std::vector<std::size_t> tips() const;

 private:
  void add(const Body& body, Role role);

  bool hangs_from(std::size_t part, std::size_t above) const;

  std::vector<Part> parts_;
  std::optional<std::size_t> tool_;
};

/// What a picture shows of one answer, beside its path.
struct Marks {
  /// The ends of the path, or else of the query. Failing those, the robot stands at zero.
  Endpoints ends;
  /// The parts whose track is drawn.
  std::vector<std::size_t> tracked;
  /// The frame of each pose goal. What a goal leaves free is as at `ends.goal`.
  std::vector<Transform> goal_frames{};
};
/// `answer` may be null.
Marks marks_of(const Answer* answer, const World& world, const SceneModel& model);

/// States spaced evenly by length along a path, with both of its ends.
std::vector<State> spaced_states(const Path& path, const Space& space, int count);

}  // namespace vernier::host
