acrkit_add_tests(cards FILES
  test_emv.c
  test_emv_wipes.c
)
