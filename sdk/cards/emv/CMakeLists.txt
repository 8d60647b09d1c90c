target_sources(acrkit PRIVATE
  account.c
  commands.c
  directory.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
