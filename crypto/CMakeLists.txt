target_sources(acrkit PRIVATE
  authentication.c
  cipher.c
  dukpt.c
  injection.c
  random.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
