acrkit_add_tests(cli FILES
  test_desfire.sh
)
