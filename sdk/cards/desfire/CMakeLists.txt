target_sources(acrkit PRIVATE
  applications.c
  authenticate.c
  contents.c
  files.c
  frames.c
  keys.c
  raw.c
  request.c
  secure.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
