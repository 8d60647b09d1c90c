acrkit_add_tests(crypto FILES
  test_ciphers.c
  test_dukpt.c
  test_key_entry.c
)
