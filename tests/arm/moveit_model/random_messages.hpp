// Draws scene messages that mostly make sense for a model's present scene, and sometimes do not.
#pragma once

#include <random>

#include "arm/moveit_model/model.hpp"

namespace vernier::test::moveit_model {

class RandomMessages {
 public:
  RandomMessages(unsigned seed, bool with_octomaps)
      : random_(seed), with_octomaps_(with_octomaps) {}

  SceneMessage draw(const Model& model);
  /// A value for each joint of the model's robot.
  std::map<std::string, double> draw_joints();
  /// A diff that puts a small object in every frame that the model knows, and so shows where each
  /// frame is.
  SceneMessage mark_frames(const Model& model);

 private:
  bool one_in(unsigned count) { return random_() % count == 0; }
  /// From -1 to 1.
  double draw_number() { return static_cast<double>(random_() % 2001) / 1000 - 1; }
  std::string pick(const std::vector<std::string>& names);
  std::string pick_name(const std::map<std::string, Thing>& things);
  std::string pick_frame(const Model& model);

  PoseMessage draw_pose();
  ShapeMessage draw_shape(ShapeMessage::Kind kind);
  ObjectMessage draw_shapes(const Model& model, std::string id, Operation operation);
  ObjectMessage draw_object(const Model& model);
  AttachedMessage draw_attached(const Model& model);
  MatrixMessage draw_matrix();
  OctomapMessage draw_octomap(const Model& model);

  std::mt19937 random_;
  bool with_octomaps_;
  int shapes_drawn_ = 0;
};

}  // namespace vernier::test::moveit_model
