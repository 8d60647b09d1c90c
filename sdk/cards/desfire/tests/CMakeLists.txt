target_sources(acrkit-testing PRIVATE
  desfire_bench.c
)

acrkit_add_tests(cards FILES
  test_desfire.c
  test_desfire_faults.c
  test_desfire_sessions.c
  test_desfire_transcripts.c
  test_desfire_wipes.c
)
