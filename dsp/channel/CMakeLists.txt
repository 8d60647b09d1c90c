target_sources(acrkit-sim PRIVATE
  channel.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
