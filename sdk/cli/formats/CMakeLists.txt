target_sources(acrkit-commands PRIVATE
  apdu_script.c
  card_image.c
  hex_dump.c
  saved_swipes.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
