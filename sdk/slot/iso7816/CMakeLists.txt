target_sources(acrkit PRIVATE
  atr.c
  iso7816.c
  rate.c
  t0.c
  t1.c
  t1_block.c
  tlv.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
