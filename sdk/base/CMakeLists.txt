target_sources(acrkit PRIVATE
  bytes.c
  options.c
  status.c
  unicode.c
  wipe.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
