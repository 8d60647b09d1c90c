target_sources(acrkit-desktop PRIVATE
  audio_choice.c
  audio_stream.c
  chatter.c
  child.c
  pipe.c
  sound_card.c
)
