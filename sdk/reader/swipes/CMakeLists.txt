target_sources(acrkit PRIVATE
  stripe.c
  swipe.c
  swipe_frame.c
  track.c
  track_field.c
  track_map.c
)
