target_sources(acrkit-sim PRIVATE
  endpoints.c
  models.c
  reader.c
  t1_card.c
  transfer.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
