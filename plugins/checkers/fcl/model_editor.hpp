// Makes the model of a robot, and then follows its scene, redoing only what has changed.
#pragma once

#include <map>
#include <unordered_map>
#include <vernier/changing_scene.hpp>

#include "checkers/fcl/frame_bounds.hpp"
#include "checkers/fcl/padding.hpp"

namespace vernier::collision {

/// It throws InputError for bodies that do not fit together, beginning with `where`.
class ModelEditor {
 public:
  ModelEditor(const Assembly& robot, std::size_t dimension, Padding padding, bool with_spheres,
              std::string where);

  /// Throws Error if it is cancelled, and then leaves the model as it was.
  void apply(const ChangedObjects& changed, base::CancelCheck cancel);
  Model& model() { return model_; }

 private:
  /// A mount names the frame that carries a body, and the body's pose in it.
  struct Mount {
    std::size_t frame = 0;
    Transform pose{};
  };

  struct PlacedObject {
    std::uint64_t shapes_version = 0;
    std::vector<std::uint32_t> parts{};
  };

  /// The key is the address and size of a mesh's vertices and of its triangles, and whether it is
  /// hollow.
  using MeshKey = std::tuple<const void*, std::size_t, const void*, std::size_t, bool>;
  using LinkMeshes = std::map<MeshKey, std::shared_ptr<PreparedShape>>;

  using PreparedShapes = std::vector<std::shared_ptr<PreparedShape>>;

  [[noreturn]] void refuse(const Body& body, const std::string& cause) const;
  Mount parent_of(const Body& body) const;
  std::shared_ptr<PreparedShape> prepare(const Body& body, const Shape& shape,
                                         base::CancelCheck cancel = {}) const;
  /// Builds what the prefilter needs of a part where it is now, unless its shape has that already.
  void prepare_prefilter(Part& part) const;
  void prepare_field(const Part& part) const;
  /// Among links and primitives, convex hulls do the close work. Other objects need finer sphere
  /// trees, which take most of the time of loading, and so are built when the first one comes.
  void refine_trees();

  void read_allowed_pairs(const Assembly& robot, std::vector<BodyRules>& rules);
  static MeshKey key_of(const Shape& mesh);
  LinkMeshes prepare_meshes(const Assembly& robot) const;
  void prepare_prefilter_of_links();
  void add_link(const Body& link, BodyRules rules, std::size_t dimension, const LinkMeshes& meshes);

  std::shared_ptr<const BodyRules> rules_of(const ObjectState& object) const;
  /// Prepares each shape of the object's bodies in turn. Shapes that the object had before are used
  /// again.
  PreparedShapes prepare_shapes(const ObjectState& object, base::CancelCheck cancel) const;
  void put_object(const ObjectState& object, const PreparedShapes& shapes);
  void remove_object(const std::string& name);
  std::uint32_t add_part(Part part);
  void find_fixed_contacts(std::uint32_t index);

  void group_pairs();
  /// The group must be one of links alone. Its table is made only once. A carried object may later
  /// bring more links into the group, but only ones that cannot reach its part `b`.
  std::shared_ptr<const ClearanceTable> clearances_of(const PairGroup& group);

  Model model_;
  Padding padding_;
  bool with_spheres_;
  std::string where_;
  std::map<std::string, Mount> links_;
  std::vector<LinkBounds> link_bounds_;
  /// The key is a group's frame and its part `b`.
  std::map<std::pair<std::size_t, std::uint32_t>, std::shared_ptr<const ClearanceTable>>
      clearances_;
  /// These are the robot's allowed pairs that name something other than a link. That name is the
  /// key.
  std::multimap<std::string, std::string> allowed_by_robot_;
  /// This is the radius of the sphere trees' leaves, in metres.
  double leaf_radius_ = 0;
  std::unordered_map<std::string, PlacedObject> objects_;
  std::vector<std::uint32_t> unused_parts_;
  /// This is true if a frame has gained or lost a part since the frames were measured.
  bool carried_parts_changed_ = false;
};

}  // namespace vernier::collision
