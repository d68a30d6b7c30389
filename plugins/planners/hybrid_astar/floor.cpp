#include "planners/hybrid_astar/floor.hpp"

namespace vernier::hybrid_astar {

double Floor::cost(Pose from, std::span<const Segment> segments, int arriving, int leaving,
                   double most) const {
  double sum = 0;
  double mean = 1;
  for (const Segment& segment : segments) {
    mean = cells.along(from, segment);
    sum += mean * steering.cost(segment, arriving);
    if (!(sum <= most)) return infinity;
  }
  return sum + mean * steering.cost({}, arriving, leaving);
}

bool Floor::is_free(const Pose& from, std::span<const Segment> segments) {
  ++proofs;
  scratch.values = {from.position.x, from.position.y, from.yaw};
  for (const Segment& segment : segments) append_segment(scratch, segment);
  return !checker.check_path(scratch.states(), context);
}

}  // namespace vernier::hybrid_astar
