# The benchmarks, which `make bench` runs. They share their signal sources with the tests.
add_executable(acrkit-bench
  bench.c
  false_frames.c
  faults.c
  link.c
  main.c
  senders.c
  sensitivity.c
  speed.c
  waiting.c
  waking.c
)
target_link_libraries(acrkit-bench PRIVATE acrkit-testing)

if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_subdirectory(footprint)
endif()
