vernier_shipped_plugin(rta_star plugin.cpp rta_star.cpp trial.cpp)
