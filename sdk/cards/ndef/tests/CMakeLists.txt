acrkit_add_tests(cards FILES
  test_ndef.c
  test_ndef_tags.c
)
