target_sources(acrkit-testing PRIVATE
  testing.c
  vectors.c
)

acrkit_add_tests(base FILES
  test_base.c
)
