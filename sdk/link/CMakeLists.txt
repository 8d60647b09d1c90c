target_sources(acrkit PRIVATE
  clock.c
  duplex.c
  events.c
  exchange.c
  handle.c
  input.c
  output.c
  peer.c
  turns.c
  waiting.c
  wire.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
