target_sources(acrkit-testing PRIVATE
  far_end.c
  model.c
)

acrkit_add_tests(link FILES
  test_events.c
  test_exchange.c
  test_fault_pairs.c
  test_first_contact.c
  test_recovery.c
  test_threads.c
  test_waking.c
)
