/* A sensor simulates range scans. A navigator is a planner that steers by scans alone. */
#pragma once

#include <vernier/abi/context.h>

#define VERNIER_SENSOR_ID "vernier.sensor/1"
#define VERNIER_NAVIGATOR_ID "vernier.navigator/1"

/* A pose is in world coordinates. The heading is in radians, and turns from +x towards +y. */
typedef struct vernier_pose {
  double x;
  double y;
  double heading;
} vernier_pose;

/* The grain gives the size, number and alignment of a simulated world's cells, as vernier_frame
 * does, but not their contents. Every member is zero unless the sensor is an ideal one. */
typedef struct vernier_grain {
  double origin_x;
  double origin_y;
  double step_x;
  double step_y;
  double yaw;
  int32_t width;
  int32_t height;
} vernier_grain;

/* Ray i leaves the robot's centre at heading + angle_min + i * angle_increment, in radians. As in
 * ROS LaserScan, a range of +infinity means that nothing is within range_max, and -infinity means
 * that something is nearer than range_min. NaN, or any other value outside those limits, means no
 * reading. Ranges and bearings are measured on the ground, even if the pose is in degrees. */
typedef struct vernier_scan {
  uint32_t size;
  vernier_pose pose;
  double angle_min;
  double angle_increment;
  double range_min;
  double range_max;
  const float* ranges;
  size_t count;
  double noise; /* the standard deviation of a return's position, as a fraction of its range */
  vernier_grain grain;
} vernier_scan;

typedef struct vernier_scan_sink {
  void* self;
  void (*put)(void* self, const vernier_scan* scan);
} vernier_scan_sink;

/* A sensor scans the setup's map, which is the true world. */
typedef struct vernier_sensor {
  uint32_t size;
  vernier_status (*scan)(void* self, const vernier_context* context, vernier_pose pose,
                         const vernier_scan_sink* scan);
} vernier_sensor;

/* A navigator sees scans, and never the map. A trip is `begin`, any number of steps, and `end`. */
typedef struct vernier_navigator {
  uint32_t size;
  vernier_status (*begin)(void* self, const vernier_context* context, double goal_x, double goal_y);
  /* Writes the pose to drive straight to, which is the goal on the last step. Returns
   * VERNIER_NO_PATH when the goal cannot be reached. A waypoint at the robot's own position asks
   * for another scan from there, at the waypoint's heading. */
  vernier_status (*step)(void* self, const vernier_context* context, const vernier_scan* scan,
                         vernier_pose* waypoint);
  /* Ends a trip, whether or not it succeeded. Save files, count and trace here. */
  vernier_status (*end)(void* self, const vernier_context* context);
  /* Moves the goal of the trip, as when a landmark shows that the pose has drifted. It may be
   * called before every step. Since ABI 1.2. */
  vernier_status (*correct_goal)(void* self, const vernier_context* context, double goal_x,
                                 double goal_y);
  /* Says why the last step returned VERNIER_NO_PATH: "goal_occupied", "no_room" for the robot where
   * it stands, "too_little_seen" or "no_way". The text lasts as long as the plugin. Since ABI 1.2.
   */
  const char* (*stop_reason)(void* self);
} vernier_navigator;
