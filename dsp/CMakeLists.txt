set(dsp_sources
  conditioner.c
  edges.c
  hunter.c
  lane.c
  line.c
  meter.c
  modulator.c
  notch.c
  receiver.c
  resampler.c
  runs.c
  tracker.c
  uart.c
  wake.c
)
target_sources(acrkit PRIVATE ${dsp_sources})

if(ACRKIT_SIM)
  add_subdirectory(channel)
endif()
if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
