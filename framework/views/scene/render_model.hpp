// A robot and its scene as triangles, for drawing.
#pragma once

#include <map>
#include <vector>
#include <vernier/changing_scene.hpp>

#include "picture/picture.hpp"

namespace vernier::host {

/// Triangles in a body's frame, three corners each.
struct Surface {
  std::vector<Vector3> corners{};
  /// For a point set: they are drawn once at each of these offsets.
  std::vector<Vector3> copies{};

  /// Points that show how far it reaches.
  const std::vector<Vector3>& extent() const { return copies.empty() ? corners : copies; }
};

class RenderModel {
 public:
  enum class Role { link, carried, scenery };

  struct Part {
    /// Without its shapes, whose arrays may not last.
    Body body;
    /// An earlier part, or -1 for the world.
    int parent = -1;
    Role role = Role::scenery;
    std::shared_ptr<const std::vector<Surface>> surfaces{};
    std::uint64_t shapes_version = 0;
  };

  /// `objects` is null for a scene that never changes. `before` may be null. Otherwise it is an
  /// earlier model of the same world, and shares the parts that have not changed since.
  RenderModel(const ShownWorld& world, const ChangingScene* objects, const RenderModel* before);

  std::uint64_t revision() const { return revision_; }
  /// The robot's links come first.
  const std::vector<std::shared_ptr<const Part>>& parts() const { return parts_; }
  /// Each part's frame in the world.
  std::vector<Transform> poses(StateView state) const;
  Transform pose(std::size_t part, StateView state) const;
  /// Whether a joint of the state moves the part.
  bool moves(std::size_t part) const;
  /// For each moving chain, the tool if it has that, and otherwise the part at its end.
  std::vector<std::size_t> tips() const;

 private:
  /// `earlier` may be null, and else has the same shapes.
  void add(Body body, Role role, std::uint64_t shapes_version = 0,
           std::shared_ptr<const Part> earlier = {});
  void add_objects(const ChangingScene& objects, const RenderModel* before);

  bool hangs_from(std::size_t part, std::size_t above) const;

  std::vector<std::shared_ptr<const Part>> parts_;
  std::uint64_t revision_ = 0;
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
  /// On a tool path or an arc, this is the axis of the tracked link that is drawn along it.
  std::optional<Vector3> tool_axis{};
  /// These are as `rejected_path` gives them.
  Path rejected_path{};
  std::optional<State> blocked_at{};
};

struct Snapshot {
  std::shared_ptr<const RenderModel> model;
  Space space;
  Marks marks;
};

/// A SnapshotTaker keeps a 3-D scene as it is for one answer. Its snapshots share what has not
/// changed.
class SnapshotTaker {
 public:
  /// A job is marked by its start and by the goal of the step at which it failed.
  std::shared_ptr<const Snapshot> take(const Answer& answer, const ShownWorld& world);

 private:
  /// This holds the latest model of each world, by the world's number.
  std::map<std::uint64_t, std::weak_ptr<const RenderModel>> latest_;
};

/// A TracedTool shows one layer of a trace by the positions of the tool.
struct TracedTool {
  std::string name;
  Colour colour;
  /// If this is set, each two points are the ends of a line.
  bool is_lines = false;
  std::vector<Vector3> points{};
};

/// Leaves out the layers that are for maps, and thins those that are too large to show.
std::vector<TracedTool> trace_of_tool(const Subject& subject);

/// States spaced evenly by length along a path, with both of its ends.
std::vector<State> spaced_states(const Path& path, const Space& space, int count);

}  // namespace vernier::host
