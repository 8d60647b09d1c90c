target_sources(acrkit PRIVATE
  classic_format.c
  classic_tag.c
  content.c
  mad.c
  ndef_tag.c
  record.c
  tlv_area.c
  type2.c
  type3.c
  type4.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
