find_package(Boost CONFIG REQUIRED)
vernier_benchmark(grid main.cpp boost_baseline.cpp coarse_to_fine.cpp costmaps.cpp measure.cpp
                  scale.cpp searchers.cpp vehicles.cpp
  live_loops.cpp parking.cpp slits.cpp
                  LINK vernier_grid_astar vernier_jps Boost::headers)
