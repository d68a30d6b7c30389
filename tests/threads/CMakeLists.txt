vernier_tests(threads parallel_test.cpp team_test.cpp LINK Threads::Threads)

# All that the tests tagged [threads] need. ThreadSanitizer builds no more than this.
add_custom_target(vernier_thread_tests)
add_dependencies(vernier_thread_tests test_threads fixture_faulty)
foreach(name movingai disc grid astar block_astar jps grid_search cfa_star lazy_grid shortcut fallback race
             urdf scene fcl ompl retime)
  if(TARGET ${name}_plugin)
    add_dependencies(vernier_thread_tests ${name}_plugin)
  endif()
endforeach()
if(TARGET test_arm)
  add_dependencies(vernier_thread_tests test_arm)
endif()
