vernier_shipped_plugin(retime
  plugin.cpp hastener.cpp jerk.cpp limits.cpp limits_file.cpp retimer.cpp sampling.cpp timing.cpp
  trajectory.cpp
  LINK vernier_message)
