target_sources(acrkit PRIVATE
  decoder.c
  deframer.c
  doubt.c
  frame.c
  messages.c
  referee.c
  sender.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
