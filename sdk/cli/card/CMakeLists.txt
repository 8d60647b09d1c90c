target_sources(acrkit-commands PRIVATE
  card_backup.c
  card_bank.c
  card_errors.c
  card_info.c
  card_ndef.c
  card_range.c
  card_security.c
  card_session.c
  card_value.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
