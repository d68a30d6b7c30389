// A PlanningScene's layout depends on the robot in it. The contracts are in abi/planning_scene.h.
#pragma once

#include <vernier/abi/planning_scene.h>

#include <optional>
#include <string>
#include <vernier/robot_model.hpp>

namespace vernier {

/// This is the state in which a MoveIt request starts.
struct StartState {
  /// `message` is a moveit_msgs/RobotState as YAML, and `file` is the file that it came from.
  std::string message;
  std::string file;
  /// Holds a value for each joint of the robot's model.
  State joints;

  bool operator==(const StartState&) const = default;
};

class PlanningScene {
 public:
  virtual ~PlanningScene() = default;
  /// Returns the value that the scene gives to a joint, if it gives any. It must not throw.
  virtual std::optional<double> joint_position(const std::string& joint) const = 0;
  /// Returns the scene's bodies, which are valid until the next call. Throws InputError if the
  /// scene does not fit the robot or the start state.
  virtual const Assembly& lay_out(const Articulated& robot, const std::optional<StartState>& start,
                                  Context context) = 0;
  /// Returns the pose of a named frame in the layout that `lay_out` gives. Throws InputError if the
  /// frame is unknown, or moves with the robot.
  virtual Transform locate(const Articulated& robot, const std::optional<StartState>& start,
                           const std::string& frame, Context context) = 0;
};

namespace detail {

inline std::optional<StartState> from_raw(const vernier_start_state* raw) {
  if (raw == nullptr) return std::nullopt;
  return StartState{raw->message, raw->file, State(raw->joints, raw->joints + raw->joint_count)};
}

inline vernier_start_state to_raw(const std::optional<StartState>& start) {
  if (!start) return {};
  return {sizeof(vernier_start_state), start->message.c_str(), start->file.c_str(),
          start->joints.data(), start->joints.size()};
}

template <class Lazy>
struct Bridge<PlanningScene, Lazy> {
  static constexpr const char* id = VERNIER_PLANNING_SCENE_ID;
  static constexpr const char* kind = "map";
  static constexpr vernier_planning_scene table{
      sizeof(vernier_planning_scene),
      [](void* self, const char* joint, double* value) noexcept -> std::int32_t {
        const auto position = as<PlanningScene>(self).joint_position(joint);
        if (position) *value = *position;
        return position ? 1 : 0;
      },
      [](void* self, const vernier_context* context, vernier_interface robot,
         const vernier_start_state* raw, const vernier_geometry_sink* sink) noexcept {
        return guarded(context, [&] {
          put_assembly(sink, as<PlanningScene>(self).lay_out(Bridge<Articulated>::Proxy(robot),
                                                             from_raw(raw), Context(context)));
        });
      },
      [](void* self, const vernier_context* context, vernier_interface robot,
         const vernier_start_state* raw, const char* frame, vernier_transform* pose) noexcept {
        return guarded(context, [&] {
          *pose = std::bit_cast<vernier_transform>(as<PlanningScene>(self).locate(
              Bridge<Articulated>::Proxy(robot), from_raw(raw), frame, Context(context)));
        });
      }};

  class Proxy final : public PlanningScene, Remote<vernier_planning_scene> {
   public:
    using Remote::Remote;
    std::optional<double> joint_position(const std::string& joint) const override {
      double value = 0;
      if (table_->joint_position(self_, joint.c_str(), &value) == 0) return std::nullopt;
      return value;
    }
    const Assembly& lay_out(const Articulated& robot, const std::optional<StartState>& start,
                            Context context) override {
      const vernier_start_state raw = to_raw(start);
      layout_ = {};
      const vernier_geometry_sink sink = assembly_sink(layout_, /*takes_point_sets=*/true);
      raise(table_->lay_out(self_, context.raw(), lend(robot), start ? &raw : nullptr, &sink));
      return layout_;
    }
    Transform locate(const Articulated& robot, const std::optional<StartState>& start,
                     const std::string& frame, Context context) override {
      const vernier_start_state raw = to_raw(start);
      vernier_transform pose{};
      raise(table_->locate(self_, context.raw(), lend(robot), start ? &raw : nullptr, frame.c_str(),
                           &pose));
      return std::bit_cast<Transform>(pose);
    }

   private:
    Assembly layout_;
  };
};

}  // namespace detail
}  // namespace vernier
