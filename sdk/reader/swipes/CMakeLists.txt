target_sources(acrkit PRIVATE
  swipe.c
  track.c
)
