acrkit_add_tests(sim-cards FILES
  test_stored_sizes.c
)
