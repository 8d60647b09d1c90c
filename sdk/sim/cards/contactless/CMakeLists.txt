target_sources(acrkit-sim PRIVATE
  classic.c
  contactless_cards.c
  felica.c
  iso14443.c
  tag.c
  ultralight.c
)
