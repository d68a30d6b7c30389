vernier_benchmark(host main.cpp)
