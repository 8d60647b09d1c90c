target_sources(acrkit PRIVATE
  doctor.c
  envelope.c
  findings.c
  injections.c
  key_search.c
  plan.c
  power.c
  provision.c
  raw.c
  reader.c
  relay.c
  run.c
  saved_run.c
)

add_subdirectory(swipes)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
