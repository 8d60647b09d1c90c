target_sources(acrkit PRIVATE
  command.c
  dump.c
  guess.c
  iso.c
  job.c
  kind_info.c
  kinds.c
  memory.c
  range.c
)

add_subdirectory(contact)
add_subdirectory(contactless)
add_subdirectory(desfire)
add_subdirectory(emv)
add_subdirectory(ndef)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
