vernier_benchmark(roadmap main.cpp scanners.cpp)
