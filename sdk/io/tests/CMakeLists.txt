acrkit_add_tests(io FILES
  test_audio_choice.c
  test_recorder.c
  test_sound_file.c
)

add_subdirectory(rig)
