vernier_benchmark(roadmap main.cpp)
