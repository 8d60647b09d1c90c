target_sources(acrkit-commands PRIVATE
  apdu_script.c
  apdutool.c
  card_image.c
  dump_file.c
  fields.c
  flipper.c
  hex_dump.c
  json_reader.c
  json_writer.c
  key_list.c
  mct.c
  mifare_image.c
  own_image.c
  proxmark.c
  saved_swipes.c
  script_file.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
