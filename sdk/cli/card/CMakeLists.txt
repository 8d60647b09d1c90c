target_sources(acrkit-commands PRIVATE
  card_bank.c
  card_errors.c
  card_info.c
  card_keys.c
  card_ndef.c
  card_range.c
  card_security.c
  card_session.c
  card_show.c
  card_transfer.c
  card_value.c
  ndef_options.c
)

add_subdirectory(backup)
if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
