acrkit_add_tests(cards FILES
  test_code_wipes.c
  test_memory_bytes.c
  test_memory_modem.c
)
