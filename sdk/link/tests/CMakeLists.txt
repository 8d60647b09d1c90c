target_sources(acrkit-testing PRIVATE
  far_end.c
)

acrkit_add_tests(link FILES
  test_events.c
  test_exchange.c
  test_recovery.c
  test_threads.c
  test_waking.c
)
