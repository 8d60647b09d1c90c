acrkit_add_tests(slot FILES
  test_atr.c
  test_atr_list.c
  test_t1.c
  test_tlv.c
)
