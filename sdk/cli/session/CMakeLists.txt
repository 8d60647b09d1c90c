target_sources(acrkit-commands PRIVATE
  card_power.c
  connect.c
  failure.c
  settings.c
)
