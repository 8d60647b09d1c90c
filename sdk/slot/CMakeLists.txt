target_sources(acrkit PRIVATE
  card.c
  contact.c
  contact_audio.c
  contact_options.c
  contactless.c
  follow.c
  guard.c
)

add_subdirectory(ccid)
add_subdirectory(iso7816)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
