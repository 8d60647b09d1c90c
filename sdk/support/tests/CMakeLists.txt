target_sources(acrkit-testing PRIVATE
  scratch.c
)

acrkit_add_tests(support FILES
  test_file.c
  test_text.c
)
if(NOT WIN32)
  acrkit_add_tests(support FILES test_file_posix.c)
endif()
