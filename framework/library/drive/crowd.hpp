// What moves in the simulated world besides the robot: people who walk, and doors.
#pragma once

#include <random>
#include <vernier/sensor.hpp>

#include "world/world.hpp"

namespace vernier::host {

/// Throws InputError for a door in [drive] that could never be in the robot's way.
void require_sound_doors(Value options, const Frame& map);

/// People walk as fast as the robot drives, and stay near it. They never step into it or into the
/// stretch that it is driving, but take no other care.
class Crowd {
 public:
  /// `options` is the config's [drive]. The world must outlive the crowd.
  Crowd(const World& world, Value options, Point robot, Point goal, Context context);

  /// Shortens the rays that meet a person or a shut door, and notes whom they have met.
  void obstruct(Scan& scan);

  enum class Meeting { nothing, unseen, seen };
  /// Says what a straight move would run into, by whether the last scan showed it.
  Meeting meeting(Point from, Point to) const;
  /// Lets one step pass, in which the robot drives between two points.
  void pass_step(Point from, Point to, Context context);

  void show_in(Trace::Moment& moment) const;

 private:
  /// A Body is all that lies within a radius of a segment. A person's segment has no length.
  struct Body {
    Point from;
    Point to;
    double radius;
    bool is_solid = true;
    bool is_seen = false;
  };
  struct Person {
    Body body;
    double heading;
  };
  struct Door {
    Body body;
    std::int64_t shuts;
    std::int64_t opens;
  };

  bool can_walk(Point from, Point to, const Body& robot, Context context) const;
  void walk(Person& person, const Body& robot, Context context);
  void swing_doors(Point robot);
  template <class Self, class Visit>
  static void for_each_body(Self& self, Visit visit);

  const World& world_;
  double robot_radius_;
  std::mt19937_64 random_;
  std::vector<Person> people_;
  std::vector<Door> doors_;
  std::int64_t step_ = 0;
};

}  // namespace vernier::host
