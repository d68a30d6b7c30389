vernier_shipped_plugin(blend plugin.cpp braking.cpp corner.cpp profile.cpp transition.cpp
  LINK vernier_steering)
