// What MoveIt 2.14 makes of a PlanningScene message, step for step and with its oddities. It is the
// judge of the scene plugin, and so shares no code with it.
#pragma once

#include <Eigen/Geometry>
#include <optional>
#include <set>

#include "arm/moveit_model/messages.hpp"

namespace vernier::test::moveit_model {

using Frame = Eigen::Isometry3d;

/// The model's robot. 'arm' turns about z on 'base', 'hand' slides along the arm, and 'probe'
/// slides along the y axis of 'base', which is the planning frame.
extern const char* const robot_urdf;
inline const std::vector<std::string> link_names{"base", "arm", "hand", "probe"};
inline const std::vector<std::string> joint_names{"turn", "reach", "slide"};
inline const std::string octomap_name = "<octomap>";

struct Piece {
  ShapeMessage shape;
  /// In the frame of the piece's object.
  Frame pose;
};

struct Thing {
  /// In the planning frame, or in the frame of `link` for an attached body.
  Frame pose = Frame::Identity();
  std::vector<Piece> pieces{};
  std::map<std::string, Frame> subframes{};
  std::string link{};
  std::set<std::string> touch_links{};
};

class Model {
 public:
  /// Takes a message in. Returns false if MoveIt would complain of a part of it, which it then
  /// skips, or places as if its frame were the planning frame.
  bool use(const SceneMessage& message);

  /// Where a link, an object, a subframe or a fixed frame is.
  std::optional<Frame> find_frame(std::string name) const;
  Frame link_frame(const std::string& link) const;
  /// Whether the allowed collision matrix lets two names touch.
  bool matrix_allows(const std::string& first, const std::string& second) const;

  std::map<std::string, double> joints{{"turn", 0}, {"reach", 0}, {"slide", 0}};
  std::map<std::string, Thing> world;
  std::map<std::string, Thing> attached;
  std::map<std::string, Frame> fixed_frames;
  std::map<std::string, double> link_padding;
  /// How many times each rule of the model has been applied, by a name for the rule.
  std::map<std::string, int> applied;

 private:
  void set_state(const RobotStateMessage& state);
  void attach(const AttachedMessage& message);
  void detach(const AttachedMessage& message);
  void add(const ObjectMessage& message);
  void remove(const std::string& id);
  void move(const ObjectMessage& message);
  void set_octomap(const OctomapMessage& message);
  void set_matrix(const MatrixMessage& message);
  bool defaults_allow(const std::string& first, const std::string& second) const;
  std::optional<Thing> unpack(const ObjectMessage& message);
  Frame frame_or_identity(const std::string& name);
  void complain(const std::string& rule);

  std::map<std::set<std::string>, bool> entries_;
  std::map<std::string, bool> defaults_;
  bool content_ = true;
};

}  // namespace vernier::test::moveit_model
