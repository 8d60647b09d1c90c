target_sources(acrkit PRIVATE
  ndef.c
  ndef_tag.c
  ndef_type2.c
  ndef_type4.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
