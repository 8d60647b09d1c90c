target_sources(acrkit-sim PRIVATE
  channel.c
  unsteady.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
