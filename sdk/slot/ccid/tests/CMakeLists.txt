acrkit_add_tests(slot FILES
  test_ccid.c
  test_ccid_models.c
)
