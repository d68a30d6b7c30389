vernier_shipped_plugin(retime
  plugin.cpp driving.cpp jerk.cpp limits.cpp limits_file.cpp retimer.cpp sampling.cpp
  spline.cpp time_shortcutter.cpp timing.cpp trajectory.cpp
  LINK vernier_message vernier_steering)
