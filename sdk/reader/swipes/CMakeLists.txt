target_sources(acrkit PRIVATE
  swipe.c
  swipe_frame.c
  track.c
  track_field.c
)
