target_sources(acrkit-testing PRIVATE
  square.c
)

acrkit_add_tests(dsp FILES
  test_modulator.c
  test_wake.c
)

add_subdirectory(simd)
