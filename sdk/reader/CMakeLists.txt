target_sources(acrkit PRIVATE
  doctor.c
  envelope.c
  findings.c
  injections.c
  plan.c
  power.c
  provision.c
  reader.c
  relay.c
  swipe.c
  track.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
