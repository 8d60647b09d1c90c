target_sources(acrkit PRIVATE
  bytes.c
  explain.c
  options.c
  status.c
  system.c
  unicode.c
  wipe.c
)

add_subdirectory(files)
if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
