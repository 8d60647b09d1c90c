target_sources(acrkit-testing PRIVATE
  ear.c
  senders.c
  trial.c
  wire.c
)

acrkit_add_tests(frames FILES
  test_decoder.c
  test_deframer.c
  test_doubt.c
  test_reception.c
  test_recordings.c
  test_senders.c
  test_wipes.c
)
