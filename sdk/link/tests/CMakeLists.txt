target_sources(acrkit-testing PRIVATE
  far_end.c
  model.c
)

acrkit_add_tests(link FILES
  test_audio_thread.c
  test_events.c
  test_exchange.c
  test_fault_pairs.c
  test_first_contact.c
  test_listener.c
  test_recovery.c
  test_service.c
  test_threads.c
  test_waking.c
  test_wipes.c
)

if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  foreach(function malloc calloc realloc posix_memalign pthread_mutex_lock pthread_mutex_trylock pthread_cond_broadcast
                   nanosleep write)
    target_link_options(link-audio_thread PRIVATE LINKER:--wrap=${function})
  endforeach()
endif()
