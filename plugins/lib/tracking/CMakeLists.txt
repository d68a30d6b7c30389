vernier_plugin_library(tracking
  course.cpp follower.cpp goal_tracks.cpp ironing.cpp posture_search.cpp smoothing.cpp tracker.cpp
  LINK vernier_kinematics)
