target_sources(acrkit PRIVATE
  clock.c
  duplex.c
  events.c
  evidence.c
  exchange.c
  handle.c
  input.c
  ledger.c
  output.c
  peer.c
  probing.c
  reach.c
  turns.c
  waiting.c
  ways.c
  wire.c
)

add_subdirectory(service)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
