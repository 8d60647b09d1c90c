target_sources(acrkit-desktop PRIVATE
  formats.c
  frame_scan.c
  recorder.c
  sound_file.c
  source.c
  unfinished.c
  wav.c
)
