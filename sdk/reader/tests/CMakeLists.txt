target_sources(acrkit-testing PRIVATE
  keyring.c
  server_bench.c
)

acrkit_add_tests(reader FILES
  test_doctor.c
  test_key_held.c
  test_provision.c
  test_requests.c
  test_run_wipes.c
  test_saved_run.c
  test_server.c
  test_stripe.c
  test_swipe.c
  test_swipe_wipes.c
  test_track.c
)

if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(reader-run_wipes PRIVATE LINKER:--wrap=acr_system_fill_random)
endif()
