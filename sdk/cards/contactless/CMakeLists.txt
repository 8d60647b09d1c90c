target_sources(acrkit PRIVATE
  classic.c
  classic_layout.c
  classic_range.c
  classic_search.c
  classic_value.c
  felica.c
  tag.c
  ultralight.c
  ultralight_chip.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
