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
)

add_subdirectory(swipes)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
