// Patience decides whether a robot waits one more step for something to move out of its way.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

namespace vernier::sensor_roadmap {

class Patience {
 public:
  explicit Patience(std::int64_t steps = 0) : steps_(steps) {}

  /// Spends a step on a robot that has no way on. Returns false if none are left.
  bool wait() { return spent_++ < steps_; }
  /// Does the same for a robot whose way has just got much longer. It takes a few scans to tell a
  /// person from a wall, and a few more for a person to pass.
  bool wait_before_detour() {
    constexpr int for_a_wall = 3;
    constexpr int for_a_person = 12;
    if (before_detour_ >= (has_seen_movement_ ? for_a_person : for_a_wall) || !wait()) return false;
    ++before_detour_;
    return true;
  }

  void note_movement() { has_seen_movement_ = true; }
  /// Waiting has paid if something has moved, so all the steps are then given back.
  void drive_on() {
    if (std::exchange(has_seen_movement_, false)) spent_ = 0;
    spent_ -= std::min<std::int64_t>(spent_, std::exchange(before_detour_, 0));
  }

 private:
  std::int64_t steps_;
  std::int64_t spent_ = 0;
  int before_detour_ = 0;
  bool has_seen_movement_ = false;
};

}  // namespace vernier::sensor_roadmap
