vernier_shipped_plugin(retime
  plugin.cpp driving.cpp even_driving.cpp jerk.cpp limits.cpp limits_file.cpp load_fitting.cpp load_limits.cpp
  pace.cpp retimer.cpp sampling.cpp spline.cpp time_shortcutter.cpp timing.cpp trajectory.cpp
  LINK vernier_message vernier_steering)
