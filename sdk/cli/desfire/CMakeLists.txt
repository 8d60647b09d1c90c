target_sources(acrkit-commands PRIVATE
  contents.c
  layout.c
  session.c
  survey.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
