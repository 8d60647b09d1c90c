target_sources(acrkit-testing PRIVATE
  scratch.c
)

acrkit_add_tests(support FILES
  test_file.c
  test_text.c
)
