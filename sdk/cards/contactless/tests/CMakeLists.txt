acrkit_add_tests(cards FILES
  test_classic.c
  test_classic_bytes.c
  test_classic_keys.c
  test_classic_wipes.c
  test_felica.c
  test_iso14443.c
  test_ultralight.c
  test_ultralight_chips.c
)
