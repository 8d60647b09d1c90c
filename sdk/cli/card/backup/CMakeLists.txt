target_sources(acrkit-commands PRIVATE
  card_dump.c
  card_files.c
  card_match.c
  card_restore.c
)
