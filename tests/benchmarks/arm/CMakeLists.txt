if(NOT VERNIER_WITH_ARMS)
  return()
endif()

vernier_benchmark(arm main.cpp checker.cpp scale.cpp speed.cpp table1.cpp
  LINK vernier_arm_support vernier_lazy_grid)
